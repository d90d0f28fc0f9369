import { type Command, Option } from "commander";
import { kinds } from "../../machines/kinds";
import { examples } from "../kit";

export function addDapCommand(program: Command): void {
  program
    .command("dap")
    .description("serve the Debug Adapter Protocol to an editor, on standard input and output")
    .addOption(new Option("--stdio").hideHelp())
    .addHelpText("after", examples(["tarragon dap", "What an editor starts; a launch names the `program`"]))
    .action(async () => {
      const { Adapter } = await import("../../debug/adapter");
      const offer = {
        eventKinds: kinds.flatMap(({ eventKinds = [] }) => eventKinds),
        settingNames: kinds.flatMap(({ settings }) => settings.map(({ name }) => name)),
      };
      new Adapter(offer).start(process.stdin, process.stdout);
    });
}
