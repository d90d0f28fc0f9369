import { InvalidArgumentError, type Command } from "commander";
import { kinds } from "../../machines/kinds";
import { addSettings, engineOption, examples, outputPath, positiveNumber } from "../kit";
import { forceOption } from "../outputs";
import type { Shard, TestOptions } from "../testing/suite";

export function addTestCommand(program: Command): void {
  const command = program
    .command("test")
    .description("run every design that has checks, on all cores")
    .argument("[path...]", "designs, or folders to search; by default this folder")
    .option("--junit <out.xml>", "write a report for a CI system", outputPath)
    .addOption(forceOption())
    .option("--shard <k/n>", "run only the k-th of n parts of the suite", shard)
    .option("--streams <folder>", "where the stream of each failure is kept", "failed-runs")
    .option("--timeout <seconds>", "fail a design that is still running after so long", seconds, 60)
    .option("--jobs <count>", "how many run at once (default: one for each core)", positiveNumber)
    .option("--coverage", "tell which lines were never executed, and which nodes never toggled")
    .addOption(engineOption())
    .option("--json", "print one object: { tests, coverage }")
    .addHelpText(
      "after",
      examples(
        ["tarragon test", "Run the tests in and below this folder"],
        ["tarragon test alu --coverage", "See what the tests of one folder leave out"],
        ["tarragon test --shard 2/4 --junit results.xml", "Be the second of four machines in CI"],
      ),
    )
    .action(async (paths: string[], options: TestOptions) => {
      const { runSuite } = await import("../testing/suite");
      await runSuite(paths.length > 0 ? paths : ["."], options);
    });
  addSettings(
    command,
    kinds.flatMap(({ settings }) => settings),
  );
}

function shard(text: string): Shard {
  const [, index, parts] = Array.from(/^(\d+)\/(\d+)$/.exec(text) ?? [], Number);
  if (!(index >= 1 && index <= parts)) throw new InvalidArgumentError("It must be K/N, with K from 1 to N.");
  return { index, parts };
}

/** Timers reach 24 days. */
function seconds(text: string): number {
  const value = Number(text);
  if (!(value > 0 && value <= 2e6))
    throw new InvalidArgumentError("It must be above 0, and at most 2,000,000.");
  return value;
}
