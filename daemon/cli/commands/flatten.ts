import { resolve } from "node:path";
import { type Command, Option } from "commander";
import type { NetlistFormat } from "../../../language/netlist/write/formats";
import { Diagnostics, problemOf } from "../../../language/source/diagnostics";
import { realFiles } from "../../../language/source/file-system";
import { Loader } from "../../../language/source/loader";
import { type CircuitSettings, circuitSettings, readOptionsOf } from "../../machines/circuit/settings";
import { addSettings, examples, print, tell, tellProblems } from "../kit";

const formats: readonly NetlistFormat[] = ["sim", "spice", "verilog", "json"];
const readerSettings = ["top", "cutSet", "includePath", "models", "elementLimit"];
const batchCharacters = 65_536;

export function addFlattenCommand(program: Command): void {
  const command = program
    .command("flatten")
    .description("print a circuit with its hierarchy expanded, for another tool to read")
    .argument("<file>", "a Thyme, .sim or SPICE netlist")
    .addOption(new Option("--format <format>", "what to write").choices(formats).default("sim"))
    .addHelpText(
      "after",
      examples(
        ["tarragon flatten counter.thy --format sim > counter.sim", "Write a netlist for IRSIM"],
        [
          "tarragon flatten cells.spice --top NAND2X1 --format verilog",
          "Write one cell of a library as switches",
        ],
      ),
    )
    .action(flatten);
  addSettings(
    command,
    circuitSettings.filter(({ name }) => readerSettings.includes(name)),
  );
}

async function flatten(file: string, options: CircuitSettings & { format: NetlistFormat }): Promise<void> {
  const { readNetlist } = await import("../../../language/circuit/read");
  const { netlistWriters } = await import("../../../language/netlist/write/formats");
  const context = {
    ...readOptionsOf(options),
    loader: new Loader(realFiles),
    diagnostics: new Diagnostics(),
  };
  const netlist = readNetlist(resolve(file), context);
  if (!tellProblems(context.diagnostics.all.map(problemOf)) || !netlist) return;
  let batch = "";
  for (const line of netlistWriters[options.format](netlist, (message) => tell(`tarragon: ${message}`))) {
    batch += `${line}\n`;
    if (batch.length < batchCharacters) continue;
    await print(batch);
    batch = "";
  }
  await print(batch);
}
