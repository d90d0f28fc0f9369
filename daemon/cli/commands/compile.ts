import type { Command } from "commander";
import { endsWithAny } from "../../../language/base/endings";
import { realFiles } from "../../../language/source/real-files";
import { Diagnostics, problemOf } from "../../../language/source/diagnostics";
import { Loader } from "../../../language/source/loader";
import { UserError } from "../../../language/base/user-error";
import { examples, printData, tellProblems } from "../kit";

export function addCompileCommand(program: Command): void {
  program
    .command("compile")
    .description("compile a Mesa program, and print it as Dragon assembly, interleaved with its source")
    .argument("<file>", "a .mesa program or a .config file")
    .addHelpText(
      "after",
      examples(
        ["tarragon compile Queens.mesa", "See the instructions of each line"],
        ["tarragon compile Trees.config > trees.dragon", "Keep the assembly, which runs as it is"],
      ),
    )
    .action(compileFile);
}

async function compileFile(path: string): Promise<void> {
  const { compile, mesaEndings } = await import("../../../language/mesa/compiler/compile");
  if (!endsWithAny(path, mesaEndings)) {
    throw new UserError(`cannot compile ${path}: its name must end in ${mesaEndings.join(" or ")}`);
  }
  const loader = new Loader(realFiles);
  const diagnostics = new Diagnostics();
  const compiled = compile(loader.require(path), loader, diagnostics);
  if (tellProblems(diagnostics.all.map(problemOf)) && compiled) await printData(compiled.text.trimEnd());
}
