import { type Command, Option } from "commander";
import { isRunnable, kindFor } from "../../disk/build";
import { kinds } from "../../machines/kinds";
import { examples } from "../kit";

export function addDapCommand(program: Command): void {
  program
    .command("dap")
    .description("serve the Debug Adapter Protocol to an editor, on standard input and output")
    .option(
      "--program <FILE>",
      "what will be debugged, so that only its machine's kinds of event are offered",
    )
    .addOption(new Option("--stdio").hideHelp())
    .addHelpText("after", examples(["tarragon dap", "What an editor starts; a launch names the `program`"]))
    .action(async ({ program: file = "" }: { program?: string }) => {
      const { Adapter } = await import("../../debug/adapter");
      const expected = isRunnable(file) ? [kindFor(file)] : kinds;
      const offer = {
        eventKinds: expected.flatMap(({ eventKinds = [] }) => eventKinds),
        settingNames: kinds.flatMap(({ settings }) => settings.map(({ name }) => name)),
      };
      new Adapter(offer).start(process.stdin, process.stdout);
    });
}
