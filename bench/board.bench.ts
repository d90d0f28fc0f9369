/** What it costs a part to be alone on a board. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Blueprint } from "../daemon/index";
import { wired6502 } from "./circuit/chip";
import { processorMs } from "./dragon/kernels";
import { type Bench, type Benchmark, interleaved, outsideFile, projectRoot, tarragon } from "./kit";

export const benchmark: Benchmark = async (bench) => {
  const program = join(bench.scratch, "sieve.dragon");
  const sieve = readFileSync(join(projectRoot, "examples/sieve/sieve.dragon"), "utf8");
  writeFileSync(program, sieve.replace(/^rounds = .*/m, "rounds = 1000"));
  await compare(bench, "a Dragon", tarragon.build(program), { cpu: { kind: "dragon", program } });

  const [netlist, contents] = ["6502.sim", "6502-program.hex"].map((name) =>
    outsideFile(`corpus/chips/${name}`),
  );
  if (!existsSync(netlist)) return bench.absent("the 6502", "name its folder in TARRAGON_SHARED");
  const cpu = {
    kind: "circuit",
    netlist,
    hold: { rdy: 1, irq: 1, nmi: 1, so: 0 },
    clock: { phases: { clk0: [1, 0] }, cycles: 50_000 },
    reset: [{ set: { res: 0, clk0: 0 }, cycles: 8 }, { set: { res: 1 } }],
  };
  const memory = {
    kind: "ram",
    on: "cpu",
    address: "ab{15:0}",
    data: "db{7:0}",
    write: "!rw",
    enable: "clk0",
    contents,
    inDoubt: 0,
  };
  await compare(bench, "the 6502", wired6502(100_000), { cpu, memory });
};

async function compare(bench: Bench, name: string, bare: Blueprint, parts: object): Promise<void> {
  const file = join(bench.scratch, "alone.board.json");
  writeFileSync(file, JSON.stringify({ parts }));
  const moments = new Set<number>();
  const timed = (blueprint: Blueprint) => (): number => {
    const recording = tarragon.Recording.start(blueprint, { record: join(bench.scratch, "alone.tgs") });
    const ms = processorMs(() => recording.run());
    moments.add(recording.position.moment);
    recording.close();
    return ms;
  };
  const { alone, onBoard } = await interleaved(5, {
    alone: timed(bare),
    onBoard: timed(tarragon.build(file)),
  });
  if (moments.size > 1) throw new Error(`${name} did not do the same work on its board`);
  const detail = `${Math.round(onBoard)} ms on the board, ${Math.round(alone)} ms off it`;
  bench.report({
    name: `${name} alone on a board`,
    value: onBoard / alone,
    unit: "x its own time",
    atMost: 1.2,
    detail,
  });
}
