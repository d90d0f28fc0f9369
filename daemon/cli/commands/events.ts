import type { Command } from "commander";
import { deriveEvents } from "../../stream/derived";
import { performInBatches } from "../../stream/task";
import { examples, print, wholeNumber } from "../kit";
import { openStream, streamCommand, type StreamOptions } from "../streams";

interface Options extends StreamOptions {
  readonly from?: number;
  readonly to?: number;
  readonly only?: string;
}

export function addEventsCommand(program: Command): void {
  streamCommand(program, "events")
    .description("list what happened in a recorded run, as JSON Lines")
    .option("--from <moment>", "the first moment", wholeNumber)
    .option("--to <moment>", "the last moment", wholeNumber)
    .option("--only <pattern>", "names or kinds of event, with * and ?, separated by commas")
    .addHelpText(
      "after",
      examples(
        ["tarragon events counter.tgs --only 'q*'", "Every change of the nodes whose names begin with q"],
        ["tarragon events sieve.tgs --from 5000 --to 5010", "All that eleven instructions did"],
      ),
    )
    .action(async (path: string, options: Options) => {
      const { recording, branch } = await openStream(path, options);
      await performInBatches<string>(
        (add) =>
          deriveEvents(recording.timeline, options, (event) =>
            add(`${JSON.stringify({ branch: branch.id, ...event })}\n`),
          ),
        (lines) => print(lines.join("")),
      );
    });
}
