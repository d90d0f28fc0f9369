import type { Command } from "commander";
import { realFiles } from "../../../language/source/real-files";
import { Diagnostics, problemOf } from "../../../language/source/diagnostics";
import { Loader } from "../../../language/source/loader";
import { examples, printData, printJson, tellProblems } from "../kit";

export function addAsmCommand(program: Command): void {
  program
    .command("asm")
    .description("assemble a Dragon program, and print its listing")
    .argument("<file>", "a .dragon file")
    .option("--library", "list the parts of the run-time library that it includes, too")
    .option("--json", "print the image: its bytes in hex, its source map and its symbols")
    .addHelpText(
      "after",
      examples(
        ["tarragon asm sieve.dragon", "See the address and bytes of each line"],
        ["tarragon asm sieve.dragon --json", "Get the image, for a program to read"],
      ),
    )
    .action(asm);
}

async function asm(path: string, options: { library?: boolean; json?: boolean }): Promise<void> {
  const { assemble } = await import("../../../language/dragon/assembler");
  const { listingOf } = await import("../../../language/dragon/listing");
  const loader = new Loader(realFiles);
  const diagnostics = new Diagnostics();
  const assembly = assemble(loader.require(path), loader, diagnostics);
  if (!tellProblems(diagnostics.all.map(problemOf))) return;
  if (!options.json) return printData(listingOf(assembly, options));
  const { image } = assembly;
  const segments = image.segments.map(({ address, bytes }) => ({
    address,
    bytes: Buffer.from(bytes).toString("hex"),
  }));
  return printJson({ ...image, segments });
}
