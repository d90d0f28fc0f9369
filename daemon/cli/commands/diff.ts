import type { Command } from "commander";
import { UserError } from "../../../language/source/user-error";
import { grouped } from "../../../language/source/counting";
import { anchorInputs, carryInputs } from "../../stream/diff/carry";
import { compare, type Contender } from "../../stream/diff/compare";
import type { Difference } from "../../stream/diff/difference";
import { firstOddInput } from "../../stream/diff/inputs";
import { perform } from "../../stream/task";
import { Timeline } from "../../stream/timeline";
import { examples, fail, print, printJson, shown, tell, tellProblems, wholeNumber } from "../kit";
import { rebuild } from "../rebuild";
import { openStream, streamCommand, type StreamOptions } from "../streams";

interface Options extends StreamOptions {
  readonly otherBranch: number;
  readonly json?: boolean;
}

export function addDiffCommand(program: Command): void {
  streamCommand(program, "diff")
    .description("find the first moment at which a run differs from a recorded one")
    .argument("<other>", "another stream, or a design, which is run with the first stream's inputs")
    .argument("[stimulus]", "for a design; by default the one that the stream was run with")
    .option("--other-branch <n>", "the branch of the other stream", wholeNumber, 0)
    .option("--json", "print the difference as JSON")
    .addHelpText(
      "after",
      examples(
        [
          "tarragon diff counter.tgs counter.thy",
          "What has the edit changed since counter.tgs was recorded?",
        ],
        ["tarragon diff race.tgs race.tgs --other-branch 1", "Where do two branches of one stream part?"],
      ),
    )
    .action(diff);
}

async function diff(
  path: string,
  otherPath: string,
  stimulus: string | undefined,
  options: Options,
): Promise<void> {
  const before = await recorded(path, options);
  const isStream = /\.tgs$/i.test(otherPath);
  const now = isStream
    ? await recorded(otherPath, { ...options, branch: options.otherBranch })
    : built(otherPath, stimulus, before);
  if (!now) return;
  const [oldKind, newKind] = [before, now].map(({ timeline }) => timeline.blueprint.kind.name);
  if (oldKind !== newKind)
    throw new UserError(`${path} and ${otherPath} are different machines: ${oldKind} and ${newKind}`);
  const unapplied = isStream
    ? []
    : await perform(carryInputs(now.timeline, await perform(anchorInputs(before.timeline, before.branch))));
  const difference =
    (await perform(compare(before, now))) ??
    (isStream ? firstOddInput(before.branch, now.branch) : undefined);
  if (difference) fail();
  if (options.json)
    return printJson({
      same: !difference,
      moment: difference?.moment ?? null,
      difference: difference ?? null,
      unapplied,
    });
  for (const message of unapplied) tell(`tarragon: ${message}`);
  await print(difference ? describe(difference) : "no difference\n");
}

async function recorded(path: string, options: StreamOptions): Promise<Contender> {
  const { recording, branch } = await openStream(path, options);
  return { timeline: recording.timeline, branch, until: branch.frontier };
}

function built(
  program: string,
  stimulus: string | undefined,
  { timeline: old }: Contender,
): Contender | undefined {
  const { blueprint, problems } = rebuild(old.blueprint, program, stimulus);
  if (!tellProblems(problems) || !blueprint) return undefined;
  const timeline = new Timeline(blueprint, undefined, { engine: old.engine });
  return { timeline, branch: timeline.head.branch };
}

function describe({ place, moment, message }: Difference): string {
  return `${place ? `${shown(place.file)}:${place.line}: ` : ""}${message}\nfirst difference at moment ${grouped(moment)}\n`;
}
