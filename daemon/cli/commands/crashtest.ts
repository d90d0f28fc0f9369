import type { Command } from "commander";
import { alpineKind } from "../../machines/alpine/kind";
import { addSettings, examples, wholeNumber } from "../kit";

export function addCrashtestCommand(program: Command): void {
  const command = program
    .command("crashtest")
    .description("crash an Alpine workload after every write to the disk, and check each recovery")
    .argument("<file>", "a .alpine workload")
    .option("--seeds <count>", "crashes to try at each place (default: 16)", wholeNumber)
    .option("--seed <number>", "another number tries other crashes (default: 1)", wholeNumber)
    .option("--record <stream>", "where to save a violation (default: NAME.crash.tgs in the current folder)")
    .option("--json", "print the result as one object")
    .addHelpText(
      "after",
      examples(
        ["tarragon crashtest bank.alpine", "Check that no crash loses or splits a transfer"],
        ["tarragon crashtest bank.alpine --disable checksums", "See what a torn log page would do"],
      ),
    )
    .action(async (file: string, options) => (await import("../crash-testing")).testCrashes(file, options));
  addSettings(command, alpineKind.settings);
}
