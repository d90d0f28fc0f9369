import type { Command } from "commander";
import { realFiles } from "../../../language/source/real-files";
import { Loader } from "../../../language/source/loader";
import { examples, printData } from "../kit";

export function addTextCommand(program: Command): void {
  program
    .command("text")
    .description("print a file as plain UTF-8 text, whether it is Tioga, Xerox-coded or UTF-16")
    .argument("<file>")
    .addHelpText(
      "after",
      examples(
        ["tarragon text RopeDoc.tioga | less", "Read a Tioga document"],
        ["tarragon text Rope.mesa > plain/Rope.mesa", "Make a copy that any editor can change"],
      ),
    )
    .action((file: string) => printData(new Loader(realFiles).require(file).text));
}
