import type { Command } from "commander";
import { release } from "../../stream/release";
import { examples } from "../kit";

export function addLspCommand(program: Command): void {
  program
    .command("lsp")
    .description("serve the Language Server Protocol to an editor")
    .option("--stdio", "speak on standard input and output (the only way, so it may be left out)")
    .option("--clientProcessId <id>", "leave when this process does")
    .addHelpText(
      "after",
      examples(["tarragon lsp --stdio", "The command to give your editor's language client"]),
    )
    .action(async () => {
      const { languages } = await import("../../../language/languages");
      const { serveOnStandardStreams } = await import("../../../language/server/server");
      serveOnStandardStreams(languages, release);
    });
}
