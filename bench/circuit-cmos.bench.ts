/** The CMOS adder and field unit on random vectors, beside Icarus Verilog on our export. Both check every answer. */
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  type Bench,
  type Benchmark,
  commandLine,
  elapsedMs,
  execute,
  interleaved,
  projectRoot,
  tarragon,
} from "./kit";

/** A bus's name without its bits, and its width. One of no width is a single node. */
type Column = readonly [name: string, width?: number];

interface Unit {
  readonly file: string;
  /** Enough to keep Icarus busy for ten seconds or so. */
  readonly vectorCount: number;
  readonly inputs: readonly Column[];
  readonly outputs: readonly Column[];
  compute(inputs: bigint[]): bigint[];
}

const lowOnes = (count: bigint): bigint => BigInt.asUintN(32, (1n << count) - 1n);

// prettier-ignore
const units: readonly Unit[] = [
  {
    file: "adder",
    vectorCount: 40_000,
    inputs: [["a", 32], ["b", 32], ["c0"]],
    outputs: [["sum", 32], ["c32"]],
    compute: ([a, b, carry]) => [BigInt.asUintN(32, a + b + carry), (a + b + carry) >> 32n],
  },
  {
    file: "field-unit",
    vectorCount: 8000,
    inputs: [["left", 32], ["right", 32], ["shift", 6], ["mask", 6], ["insert"]],
    outputs: [["result", 32]],
    compute([left, right, shift, mask, insert]) {
      const shifted = (((left << 32n) | right) << shift) >> 32n;
      const kept = insert ? lowOnes(mask) & ~lowOnes(shift) : lowOnes(mask);
      return [(shifted & kept) | (insert ? right & ~kept : 0n)];
    },
  },
];

export const benchmark: Benchmark = async (bench) => {
  if (spawnSync("iverilog", ["-V"]).error)
    return bench.absent("Icarus Verilog", "put iverilog and vvp on the PATH");
  for (const unit of units) await compare(bench, unit);
};

async function compare(bench: Bench, unit: Unit): Promise<void> {
  const netlist = join(projectRoot, "examples/shadow", `${unit.file}.thy`);
  const vectors = vectorsFor(unit);
  const runOurs = prepareOurs(bench.scratch, netlist, unit, vectors);
  const runIcarus = prepareIcarus(bench.scratch, netlist, unit, vectors);
  const { ours } = await interleaved(5, { ours: () => elapsedMs(runOurs) });
  const theirs = await elapsedMs(runIcarus);
  bench.report({
    name: `${unit.file}.thy, ${unit.vectorCount.toLocaleString("en")} random vectors, recording`,
    value: theirs / ours,
    unit: "x Icarus Verilog's speed",
    atLeast: 30,
    detail: `${Math.round(ours)} ms, against ${Math.round(theirs)} ms`,
  });
}

/** The inputs and then the outputs, from Knuth's 64-bit linear congruential generator. */
function vectorsFor(unit: Unit): bigint[][] {
  let state = 1985n;
  const random = ([, width = 1]: Column): bigint => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return state >> BigInt(64 - width);
  };
  return Array.from({ length: unit.vectorCount }, () => {
    const inputs = unit.inputs.map(random);
    return [...inputs, ...unit.compute(inputs)];
  });
}

function nodesOf([name, width]: Column): string[] {
  return width === undefined
    ? [name]
    : Array.from({ length: width }, (_, bit) => `${name}${width - 1 - bit}`);
}

function prepareOurs(
  folder: string,
  netlist: string,
  { vectorCount, inputs, outputs }: Unit,
  vectors: bigint[][],
): () => void {
  const heading = (columns: readonly Column[]): string =>
    columns.map((column) => `${column[0]}=(${nodesOf(column).join(" ")})`).join(" ");
  const rows = vectors.map((values) =>
    values
      .map((value) => value.toString(16))
      .toSpliced(inputs.length, 0, "|")
      .join(" "),
  );
  const stimulus = join(folder, "random.oracle");
  writeFileSync(stimulus, [`in: ${heading(inputs)}`, `out: ${heading(outputs)}`, ...rows].join("\n"));
  const blueprint = tarragon.build(netlist, { stimulus });
  return () => {
    const recording = tarragon.Recording.start(blueprint, { record: join(folder, "random.tgs") });
    recording.run();
    const { failures, moment } = recording.report();
    recording.close();
    if (failures.length > 0 || moment < vectorCount)
      throw new Error(failures[0]?.message ?? "the vectors did not all run");
  };
}

function prepareIcarus(
  folder: string,
  netlist: string,
  { file, vectorCount, inputs, outputs }: Unit,
  vectors: bigint[][],
): () => void {
  const columns = [...inputs, ...outputs];
  const [inputNodes, outputNodes] = [inputs.flatMap(nodesOf), outputs.flatMap(nodesOf)];
  const width = inputNodes.length + outputNodes.length;
  const packed = (values: bigint[]): bigint =>
    values.reduce((row, value, column) => (row << BigInt(columns[column][1] ?? 1)) | value);
  const testBench = `\`timescale 1ns / 1ps
    module bench;
      reg [0:${width - 1}] vectors [1:${vectorCount}];
      reg [0:${width - 1}] vector;
      wire [0:${width - 1}] pins = vector;
      integer index, passed = 0;
      ${file.replace("-", "_")} unit (${inputNodes.map((node, bit) => `.${node}(pins[${bit}])`).join(", ")});
      initial begin
        $readmemh("random.hex", vectors, 1, ${vectorCount});
        for (index = 1; index <= ${vectorCount}; index = index + 1) begin
          vector = vectors[index];
          #10 if ({${outputNodes.map((node) => `unit.${node}`).join(", ")}} === vector[${inputNodes.length}:${width - 1}])
            passed = passed + 1;
        end
        $display("%0d", passed);
      end
    endmodule`;
  writeFileSync(join(folder, "random.hex"), vectors.map((values) => packed(values).toString(16)).join("\n"));
  writeFileSync(join(folder, "bench.v"), testBench);
  writeFileSync(
    join(folder, "unit.v"),
    execute(process.execPath, [commandLine, "flatten", netlist, "--format", "verilog"]),
  );
  execute("iverilog", ["-o", "bench.vvp", "unit.v", "bench.v"], { cwd: folder });
  return () => {
    const passed = Number(execute("vvp", ["-n", "bench.vvp"], { cwd: folder }));
    if (passed !== vectorCount) throw new Error(`Icarus got ${passed} of ${vectorCount} vectors right`);
  };
}
