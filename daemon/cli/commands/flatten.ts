import { extname, resolve } from "node:path";
import { type Command, Option } from "commander";
import { realFiles } from "../../../language/source/real-files";
import { spiceEndings } from "../../../language/circuit/reader/endings";
import { located } from "../../../language/base/setting";
import { editorWith } from "../../../language/circuit/resolve/editor-settings";
import { readContextOf } from "../../../language/circuit/resolve/read-options";
import { requireCircuit } from "../../../language/circuit/resolve/resolve";
import { netlistSettings } from "../../../language/circuit/resolve/settings";
import type { NetlistFormat } from "../../../language/circuit/write/formats";
import { Diagnostics, problemOf } from "../../../language/source/diagnostics";
import { Loader } from "../../../language/source/loader";
import { editorSettingsNear } from "../design-files";
import { addSettings, examples, outputPath, printData, settingsFrom, tell, tellProblems } from "../kit";
import { flatNetlist } from "../output-kinds";
import { forceOption, writeOutput } from "../outputs";

const formats: readonly NetlistFormat[] = ["sim", "spice", "verilog", "json"];
const formatsByEnding = new Map<string, NetlistFormat>([
  [".sim", "sim"],
  ...spiceEndings.map((ending) => [ending, "spice"] as const),
  [".v", "verilog"],
  [".json", "json"],
]);
const batchCharacters = 65_536;

export function addFlattenCommand(program: Command): void {
  const command = program
    .command("flatten")
    .description("print a circuit with its hierarchy expanded, for another tool to read")
    .argument("<file>", "a netlist, or a script that has one")
    .addOption(
      new Option("--format <format>", "what to write: sim, unless the output's ending tells").choices(
        formats,
      ),
    )
    .option("-o, --output <file>", "write to this file, and not to standard output", outputPath)
    .addOption(forceOption())
    .addHelpText(
      "after",
      examples(
        ["tarragon flatten counter.thy -o counter.sim", "Write a netlist for IRSIM"],
        [
          "tarragon flatten cells.spice --top NAND2X1 --format verilog",
          "Write one cell of a library as switches",
        ],
      ),
    )
    .action(flatten);
  addSettings(command, netlistSettings);
}

interface Options {
  readonly format?: NetlistFormat;
  readonly output?: string;
  readonly force?: boolean;
}

async function flatten(file: string, options: Options): Promise<void> {
  const { readNetlist } = await import("../../../language/circuit/read");
  const { netlistWriters } = await import("../../../language/circuit/write/formats");
  const context = { loader: new Loader(realFiles), diagnostics: new Diagnostics() };
  const design = requireCircuit(
    {
      program: resolve(file),
      settings: located(settingsFrom(options, netlistSettings), netlistSettings, "."),
      editor: editorWith(editorSettingsNear(file)),
    },
    context,
  );
  const reading = design && readContextOf(design.netlist, design.settings, context);
  const netlist = reading && readNetlist(design.netlist, reading);
  if (!tellProblems(context.diagnostics.all.map(problemOf)) || !netlist) return;
  const { output, force } = options;
  const format = options.format ?? formatOf(output) ?? "sim";
  const batches = batchesOf(
    netlistWriters[format](netlist, (message) => tell(`tarragon: ${message}`), reading.parameters),
  );
  if (output === undefined) {
    for (const batch of batches) await printData(batch);
    return;
  }
  const sources = context.loader.dependencies;
  const kind = flatNetlist(() => netlistWriters.sim(netlist, () => {}, reading.parameters));
  await writeOutput({ path: output, kind, askedBy: "--output", force, sources }, async (write) => {
    for (const batch of batches) await write(batch);
  });
}

function formatOf(path = ""): NetlistFormat | undefined {
  return formatsByEnding.get(extname(path).toLowerCase());
}

function* batchesOf(lines: Iterable<string>): Iterable<string> {
  let batch = "";
  for (const line of lines) {
    batch += `${line}\n`;
    if (batch.length < batchCharacters) continue;
    yield batch;
    batch = "";
  }
  yield batch;
}
