/**
 * The loop that runs waves, in WebAssembly. A wave is three passes, each from one list to the next:
 *
 *     wide events ────cache-code.ts──┐
 *     table events ───table-code.ts──┴─▶ flips ──commit──▶ the next wave's events
 *
 * Each pass is a function of its own, which lets the compiler keep its variables in registers.
 */
import {
  doWhile,
  type I32,
  i32,
  i64,
  type Locals,
  ModuleBuilder,
  type Statement,
  v128,
  type Variable,
  when,
  whileLoop,
} from "../../../../wasm";
import { defineCachePass } from "./cache-code";
import { addFlip, forEach, type Host, importHost, passSignature, read, variables, write } from "./kernel-kit";
import { type MemoryMap, register } from "./memory-map";
import { change, flip, nodeRecord } from "./records";
import { defineTablePass } from "./table-code";

export interface Kernel {
  /** Runs waves until one is quiet or sets off any of `alarms`, and counts them. Flips already listed join the first. */
  run(maxWaves: number, alarms: number): number;
  /** Carries out the flips up to this address, and gives the end of the list of changes that replaces them. */
  commit(flipsEnd: number): number;
}

/** A fan-out is copied in blocks of this size, and the excess overwritten by the next. Most need only one. */
const copyBytes = 32;

export function buildKernel(memory: WebAssembly.Memory, map: MemoryMap, host: Host): Kernel {
  const module = new ModuleBuilder();
  module.importMemory(memory);
  const calls = importHost(module, host);
  const lookUpCache = defineCachePass(module, map, calls);
  const lookUpTables = defineTablePass(module, map, calls);
  const commit = module.define({ name: "commit", ...passSignature, exported: true }, ([flipsEnd], local) => [
    commitFlips(map, local, flipsEnd),
    flipsEnd,
  ]);
  module.define(
    { name: "run", params: ["i32", "i32"], result: "i32", exported: true },
    ([maxWaves, alarms], local) => {
      const [waves, flipsEnd, changeBytes] = variables(local, 3);
      const wave = [
        when(
          i32.ne(read(map.wideEvents.end), map.wideEvents.start),
          flipsEnd.set(lookUpCache.call(flipsEnd)),
        ),
        write(register.flipsEnd, flipsEnd.tee(commit.call(lookUpTables.call(flipsEnd)))),
        changeBytes.set(i32.sub(flipsEnd, map.flips)),
        write(register.changeCount, i32.add(read(register.changeCount), i32.divU(changeBytes, flip.bytes))),
        flipsEnd.set(map.flips),
        waves.set(i32.add(waves, 1)),
      ];
      const isUneventful = i32.and(i32.ne(changeBytes, 0), i32.eqz(i32.and(read(register.alarm), alarms)));
      return [
        flipsEnd.set(read(register.flipsEnd)),
        doWhile(wave, i32.and(i32.ltU(waves, maxWaves), isUneventful)),
        waves,
      ];
    },
  );
  return module.instantiate<Kernel>();
}

/** Changes the first node of each mask, and puts the rest of the mask at the back of the list. */
function commitFlips(map: MemoryMap, local: Locals, flipsEnd: Variable): Statement {
  const [at, tableEventsEnd, wideEventsEnd, alarm, record, node, from, to, source] = variables(local, 9);
  const mask = local("i64");
  const shift = local("i64");
  const bits = local("i64");
  return [
    tableEventsEnd.set(read(map.tableEvents.end)),
    wideEventsEnd.set(read(map.wideEvents.end)),
    at.set(map.flips),
    forEach(at, flipsEnd, flip.bytes, [
      shift.set(i64.and(i64.ctz(mask.tee(i64.load(at, flip.mask))), ~1n)),
      bits.set(i64.and(i64.shrU(mask, shift), 3n)),
      addFlip(flipsEnd, record.tee(i32.load(at, flip.base)), mask, i64.xor(mask, i64.shl(bits, shift))),
      record.set(i32.add(record, i32.mul(i32.wrapI64(shift), nodeRecord.bytes / 2))),
      i32.store(at, node.tee(i32.load(record, nodeRecord.node)), change.node),
      i32.store(at, from.tee(i32.load8U(node, map.levels)), change.from),
      i32.store8(node, to.tee(i32.xor(from, i32.wrapI64(bits))), map.levels),
      alarm.set(i32.or(alarm, i32.or(to, i32.load8U(node, map.alarms)))),
      source.set(
        i32.add(i32.load(record, nodeRecord.fanOut), i32.mul(i32.add(i32.mul(from, 3), to), map.planeBytes)),
      ),
      copyEvents(map, local, source, i32.load(record, nodeRecord.tableEventBytes), tableEventsEnd),
      copyEvents(map, local, source, i32.load(record, nodeRecord.wideEventBytes), wideEventsEnd),
    ]),
    write(map.tableEvents.end, tableEventsEnd),
    write(map.wideEvents.end, wideEventsEnd),
    write(register.alarm, alarm),
  ];
}

/** Leaves `source` just after the events that it copied. */
function copyEvents(
  map: MemoryMap,
  local: Locals,
  source: Variable,
  byteCount: I32,
  listEnd: Variable,
): Statement {
  const [bytes, done] = variables(local, 2);
  const offsets = Array.from({ length: copyBytes / 16 }, (_, index) => 16 * index);
  const copyBlock = (to: I32, from: I32): Statement =>
    offsets.map((offset) => v128.store(to, v128.load(from, map.plane(0, 0) + offset), offset));
  return [
    bytes.set(byteCount),
    copyBlock(listEnd, source),
    done.set(copyBytes),
    whileLoop(
      i32.ltU(done, bytes),
      copyBlock(i32.add(listEnd, done), i32.add(source, done)),
      done.set(i32.add(done, copyBytes)),
    ),
    listEnd.set(i32.add(listEnd, bytes)),
    source.set(i32.add(source, bytes)),
  ];
}
