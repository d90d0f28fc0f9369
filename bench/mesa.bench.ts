import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { realFiles } from "../language/source/real-files";
import type { Blueprint } from "../daemon/index";
import {
  assemblyOf,
  kernels,
  peersOf,
  processorMs,
  runOnDragon,
  type Kernel,
  type Timed,
} from "./dragon/kernels";
import { interleaved, tarragon, type Bench, type Benchmark } from "./kit";

const rounds = 3;
/** In procedures of ten lines. A large module of the Cedar release has about a thousand lines. */
const usualSize = 100;

export const benchmark: Benchmark = async (bench) => {
  await besideAssemblyAndC(bench);
  await growth(bench);
};

function mesaOf({ name, sizes }: Kernel): Blueprint {
  const path = join(__dirname, "mesa", `${name}.mesa`);
  const resized = (line: string, key: string): string =>
    key in sizes ? `${key}: INT = ${sizes[key]};` : line;
  const text = readFileSync(path, "utf8").replace(/^(\w+): INT = .*/gm, resized);
  return tarragon.build(path, {
    files: { ...realFiles, read: (wanted) => (wanted === path ? text : realFiles.read(wanted)) },
  });
}

async function besideAssemblyAndC(bench: Bench): Promise<void> {
  const { qemu } = peersOf(bench);
  const recorded = { record: join(bench.scratch, "run.tgs") };
  for (const kernel of kernels) {
    const name = `${kernel.name} in Mesa`;
    const blueprint = mesaOf(kernel);
    const [byHand, compiled] = [assemblyOf(kernel), blueprint].map((each) => runOnDragon(each, {}));
    const checked = ({ output, ms }: Timed): number => {
      if (output !== byHand.output)
        throw new Error(`${kernel.name} printed both ${byHand.output} and ${output}`);
      return ms;
    };
    checked(compiled);
    const counts = `${compiled.moments} against ${byHand.moments}`;
    bench.report({
      name,
      value: compiled.moments / byHand.moments,
      unit: "x the assembly's instructions",
      atMost: 1.5,
      detail: counts,
    });
    if (!qemu) continue;
    const ms = await interleaved(rounds, {
      mesa: () => checked(runOnDragon(blueprint, recorded)),
      qemu: () => checked(qemu(kernel)),
    });
    const times = `${ms.mesa.toFixed(0)} ms against ${ms.qemu.toFixed(0)} ms`;
    bench.report({
      name,
      value: ms.mesa / ms.qemu,
      unit: "x the time of C under QEMU",
      atMost: 3,
      detail: times,
    });
  }
}

function programOf(size: number): string {
  const procedure = (n: number): string => `
    Node${n}: TYPE = RECORD [key: INT ← ${n}, next: REF Node${n}, name: Rope.ROPE ← "node ${n}"];
    Failed${n}: ERROR [code: INT] = CODE;
    Work${n}: PROC [limit: INT] RETURNS [sum: INT ← 0] = {
      head: REF Node${n} ← NIL;
      FOR i: INT IN [0..limit) DO head ← NEW[Node${n} ← [key: i * ${n}, next: head]] ENDLOOP;
      FOR each: REF Node${n} ← head, each.next UNTIL each = NIL DO
        SELECT each.key MOD 4 FROM 0 => sum ← sum + 1; 1, 2 => ERROR Failed${n}[sum]; ENDCASE => EXIT;
        ENDLOOP};
    total${n}: INT ← Work${n}[3 ! Failed${n} => CONTINUE];`;
  return `DIRECTORY Rope; Large: CEDAR PROGRAM = BEGIN ${Array.from({ length: size }, (_, n) => procedure(n)).join("\n")} END.`;
}

async function growth(bench: Bench): Promise<void> {
  const timeFor = (size: number): (() => number) => {
    const path = join(bench.scratch, `Large${size}.mesa`);
    writeFileSync(path, programOf(size));
    return () => processorMs(() => tarragon.build(path));
  };
  const ms = await interleaved(rounds, { usual: timeFor(usualSize), large: timeFor(10 * usualSize) });
  const detail = `${ms.large.toFixed(0)} ms for ${100 * usualSize} lines, ${ms.usual.toFixed(0)} ms for ${10 * usualSize}`;
  bench.report({
    name: "compiling ten times as much Mesa",
    value: ms.large / ms.usual,
    unit: "x the time",
    atMost: 12,
    detail,
  });
}
