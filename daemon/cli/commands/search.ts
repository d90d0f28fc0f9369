import { basename } from "node:path";
import type { Command } from "commander";
import { realFiles } from "../../../language/source/real-files";
import { counted } from "../../../language/base/counting";
import { Loader } from "../../../language/source/loader";
import { UserError } from "../../../language/base/user-error";
import { buildWith, kindFor } from "../../disk/build";
import type { Engine } from "../../machines/machine-kind";
import { perform } from "../../stream/timeline/task";
import { travel } from "../../stream/timeline/travel";
import {
  engineOption,
  examples,
  fail,
  interruptedStatus,
  interruption,
  outputPath,
  print,
  printJson,
  tell,
  tellProblems,
  wholeNumber,
} from "../kit";
import { describeFinding } from "../outcome";
import { forceOption } from "../outputs";
import { ProgressBar } from "../progress";

interface Options {
  readonly from: number;
  readonly seeds: number;
  readonly until: number;
  readonly record?: string;
  readonly force?: boolean;
  readonly engine: Engine;
  readonly json?: boolean;
}

export function addSearchCommand(program: Command): void {
  program
    .command("search")
    .description("run a board under one seed after another, and keep the first run that fails")
    .argument("<file>", "a .board.json file")
    .option("--seeds <count>", "how many to try", wholeNumber, 100)
    .option("--from <seed>", "the first", wholeNumber, 1)
    .option("--until <moment>", "how far to run each", wholeNumber, 1e8)
    .option(
      "--record <out.tgs>",
      "where to keep it; by default, under the board's name and the seed",
      outputPath,
    )
    .addOption(forceOption())
    .addOption(engineOption())
    .option("--json", "print the outcome as JSON")
    .addHelpText(
      "after",
      examples([
        "tarragon search race.board.json --seeds 1000",
        "Look for an order of turns that loses an update",
      ]),
    )
    .action(search);
}

async function search(file: string, options: Options): Promise<void> {
  const { Recording } = await import("../../disk/recording");
  const { seedSetting } = kindFor(file);
  if (!seedSetting) throw new UserError(`cannot search ${file}: only a board has seeds to try`);
  const { from, seeds, until, engine } = options;
  const loader = new Loader(realFiles);
  const signal = interruption();
  const bar = new ProgressBar("seeds", seeds);
  let tried = 0;
  for (; tried < seeds && !signal.aborted; bar.show(++tried)) {
    const seed = from + tried;
    const { blueprint, problems } = buildWith(loader, file, { settings: { [seedSetting]: seed } });
    if ((tried === 0 && !tellProblems(problems)) || !blueprint) return;
    const recording = Recording.start(blueprint, { engine });
    await perform(travel(recording.timeline, { until, typing: "ended" }), signal);
    const { failures, exitStatus } = recording.report();
    if (signal.aborted) break;
    if (exitStatus === 0) continue;
    const stream = options.record ?? `${basename(file).replace(/\..*/, "")}-seed-${seed}.tgs`;
    bar.clear();
    recording.save(stream, { force: options.force });
    for (const notice of recording.notices) tell(`tarragon: ${notice}`);
    fail();
    if (options.json) return printJson({ tried: tried + 1, seed, stream, failures });
    for (const failure of failures) tell(describeFinding("failure", failure));
    return print(`seed ${seed} fails; its run is in ${stream}\n`);
  }
  bar.clear();
  if (signal.aborted) fail(interruptedStatus);
  await (options.json
    ? printJson({ tried, seed: null, stream: null, failures: [] })
    : print(`no failure in ${counted(tried, "seed")}\n`));
}
