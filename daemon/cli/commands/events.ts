import { type Command, Option } from "commander";
import { unlessRefused } from "../../../language/base/user-error";
import { grouped } from "../../../language/base/counting";
import type { Inspector } from "../../machines/inspector";
import { deriveEvents } from "../../stream/queries/derived";
import type { Branch } from "../../stream/timeline/history";
import { perform, performInBatches } from "../../stream/timeline/task";
import { examples, jsonLine, printExactly, tell, wholeNumber } from "../kit";
import { openStream, streamCommand, type StreamOptions } from "../streams";

interface Options extends StreamOptions {
  readonly from?: number;
  readonly to?: number;
  readonly only?: readonly string[];
}

const widestBus = 1024;

export function addEventsCommand(program: Command): void {
  streamCommand(program, "events")
    .description("list what happened in a recorded run, as JSON Lines")
    .option("--from <moment>", "the first moment", wholeNumber)
    .option("--to <moment>", "the last moment", wholeNumber)
    .option("--only <pattern>", "names, buses or kinds of event, with * and ?, separated by commas", gather)
    .addOption(new Option("--json").hideHelp())
    .addHelpText(
      "after",
      examples(
        ["tarragon events counter.tgs --only 'q*'", "Every change of the nodes whose names begin with q"],
        ["tarragon events sieve.tgs --from 5000 --to 5010", "All that eleven instructions did"],
      ),
    )
    .action(listEvents);
}

function gather(patterns: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...patterns.split(",")];
}

async function listEvents(path: string, options: Options): Promise<void> {
  const { recording, branch } = await openStream(path, options);
  const { timeline } = recording;
  // A script names its vectors as it goes, so all are known only at the end.
  if (options.only) await perform(timeline.seek(branch.frontier, branch.id));
  const only = options.only
    ?.flatMap((name) => [name, ...partsOf(timeline.machine.inspector, name.trim())])
    .join();
  let count = 0;
  await performInBatches<object>(
    (add) => deriveEvents(timeline, { ...options, only }, add),
    (events) => {
      count += events.length;
      return printExactly(events.map((event) => jsonLine({ branch: branch.id, ...event })).join(""));
    },
  );
  if (count === 0) tell(`tarragon: ${whyNone(branch, options)}`);
}

/** A bus has no events of its own: they are those of its bits. */
function partsOf(inspector: Inspector, name: string): string[] {
  const { storage, children } = unlessRefused(() => inspector.evaluate(name)) ?? {};
  if (storage !== name || !children || children.count > widestBus) return [];
  return inspector.children(children.handle, 0, children.count).flatMap((part) => part.storage ?? []);
}

function whyNone({ frontier }: Branch, { from = 0, to = Infinity, only }: Options): string {
  if (from > frontier.moment) return `the recording goes only as far as moment ${grouped(frontier.moment)}`;
  if (from > to) return "--from is later than --to";
  if (!only) return "nothing happened in those moments";
  return `no event matches '${only.join()}'; events name nodes, registers, words and records, and 'tarragon why' follows a variable`;
}
