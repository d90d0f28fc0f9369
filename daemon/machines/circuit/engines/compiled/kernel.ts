/**
 * The loop that runs waves, in WebAssembly. A wave is a few passes, each from one list to the next:
 *
 *     table events ──apply──▶ suspects ──────judge───┬────────────────────▶ flips ──commit──▶ the next events
 *     wide events ───apply──▶ wide suspects ─recall──┴─▶ doubts ──learn──▶
 *
 * Each pass is a function of its own, which lets the compiler keep its variables in registers.
 */
import {
  copy16,
  doWhile,
  type Func,
  type I32,
  i32,
  type I64,
  i64,
  ifElse,
  type Locals,
  ModuleBuilder,
  type Statement,
  type Variable,
  when,
  whileLoop,
} from "../../../../wasm";
import { addFlip, addressBytes, forEach, keepIf } from "./lists";
import { type EventList, type MemoryMap, register } from "./memory-map";
import { cacheEntry, change, event, flip, nodeRecord, verdict, wideRecord } from "./records";
import { defineSolver, type SolverFunction } from "./solver-code";

export interface Kernel {
  /** Runs waves until one is quiet or sets off any of `alarms`, and counts them. Flips already listed join the first. */
  run(maxWaves: number, alarms: number): number;
  /** Carries out the flips up to this address, and gives the end of the list of changes that replaces them. */
  commit(flipsEnd: number): number;
}

export function buildKernel(memory: WebAssembly.Memory, map: MemoryMap): Kernel {
  const module = new ModuleBuilder();
  module.importMemory(memory);
  const solve = defineSolver(module, map);
  const pass = (
    name: string,
    body: (code: PassCode, flipsEnd: Variable) => Statement,
  ): Func<["i32"], "i32"> =>
    module.define({ name, params: ["i32"], result: "i32", exported: true }, ([flipsEnd], local) => [
      body(new PassCode(map, local), flipsEnd),
      flipsEnd,
    ]);
  const recall = pass("recall", (code, flipsEnd) => code.recall(flipsEnd));
  const judge = pass("judge", (code, flipsEnd) => code.judge(flipsEnd));
  const learn = pass("learn", (code, flipsEnd) => code.learn(flipsEnd, solve));
  const commit = pass("commit", (code, flipsEnd) => code.commit(flipsEnd));

  module.define(
    { name: "run", params: ["i32", "i32"], result: "i32", exported: true },
    ([maxWaves, alarms], local) => {
      const [waves, flipsEnd, changeBytes] = [local("i32"), local("i32"), local("i32")];
      const wave = [
        write(register.doubtsEnd, map.doubts),
        when(i32.ne(read(map.wideEvents.end), map.wideEvents.start), flipsEnd.set(recall.call(flipsEnd))),
        flipsEnd.set(judge.call(flipsEnd)),
        when(i32.ne(read(register.doubtsEnd), map.doubts), flipsEnd.set(learn.call(flipsEnd))),
        write(register.flipsEnd, flipsEnd.tee(commit.call(flipsEnd))),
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

const read = (address: number): I32 => i32.load(0, address);
const write = (address: number, value: I32): Statement => i32.store(0, value, address);

/** A component that must be solved, and its entry in the cache if it is wide. */
const doubt = { component: 0, entry: 4, bytes: 8 };
/** A fan-out is copied in blocks of this size, and the excess overwritten by the next. Most need only one. */
const copyBytes = 64;
const keyOffsets = [0, 8, 16, 24];
const maskIndexes = Array.from({ length: cacheEntry.maskCount }, (_, index) => index);
/** Odd, and otherwise arbitrary. */
const hashFactors = [0x9e3779b97f4a7c15n, 0xc2b2ae3d27d4eb4fn, 0xd6e8feb86659fd93n, 0xa0761d6478bd642fn];

class PassCode {
  constructor(
    private readonly map: MemoryMap,
    private readonly local: Locals,
  ) {}

  judge(flipsEnd: Variable): Statement {
    const { map } = this;
    const [suspectsEnd, at, target, key, found, component] = this.variables(6);
    const mask = this.local("i64");
    return [
      suspectsEnd.set(map.suspects),
      // An event after which its component would stay as it is goes no further.
      this.apply(map.tableEvents, (target, key) => [
        i32.store(suspectsEnd, target),
        keepIf(i32.ne(i32.load16U(key), verdict.steady), suspectsEnd, addressBytes),
      ]),
      // The keys are whole now. Flipping a key's levels makes a second look at it find nothing.
      at.set(map.suspects),
      forEach(at, suspectsEnd, addressBytes, [
        found.set(i32.load16U(key.tee(i32.load(target.tee(i32.load(at)))))),
        i32.store(target, i32.xor(key, i32.and(found, ~verdict.steady))),
        addFlip(
          flipsEnd,
          i32.load(target, map.firstNodes - map.keys),
          mask,
          i64.extendI32U(i32.shrU(found, 1)),
        ),
        when(
          i32.eq(found, verdict.unknown),
          when(i32.eqz(i32.load(component.tee(i32.sub(target, map.keys)), map.doubted)), [
            i32.store(component, 1, map.doubted),
            this.addDoubt(component, 0),
          ]),
        ),
      ]),
    ];
  }

  recall(flipsEnd: Variable): Statement {
    const { map } = this;
    const [suspectsEnd, at, record, entry, family] = this.variables(5);
    const words = keyOffsets.map(() => this.local("i64"));
    const mask = this.local("i64");
    const hash = words.reduce<I64>(
      (sum, word, index) => i64.mul(i64.xor(i64.rotl(sum, 32n), word), hashFactors[index]),
      i64.extendI32U(family),
    );
    const differences = words.reduce<I64>(
      (sum, word, index) => i64.or(sum, i64.xor(word, i64.load(entry, keyOffsets[index]))),
      i64.extendI32U(i32.or(i32.xor(family, i32.load(entry, cacheEntry.family)), i32.eqz(family))),
    );
    const firstNode = i32.load(record, wideRecord.firstNode);
    return [
      suspectsEnd.set(map.wideSuspects),
      this.apply(map.wideEvents, (target) => [
        i32.store(suspectsEnd, record.tee(i32.and(target, -wideRecord.bytes))),
        keepIf(i32.xor(i32.load(record, wideRecord.listed), 1), suspectsEnd, addressBytes),
        i32.store(record, 1, wideRecord.listed),
      ]),
      at.set(map.wideSuspects),
      forEach(at, suspectsEnd, addressBytes, [
        i32.store(record.tee(i32.load(at)), 0, wideRecord.listed),
        family.set(i32.load(record, wideRecord.family)),
        words.map((word, index) => word.set(i64.load(record, keyOffsets[index]))),
        entry.set(
          i32.add(
            i32.mul(i32.wrapI64(i64.shrU(hash, BigInt(64 - map.cacheBits))), cacheEntry.bytes),
            map.cache,
          ),
        ),
        ifElse(
          i64.eqz(differences),
          maskIndexes.map((index) => [
            addFlip(
              flipsEnd,
              i32.add(firstNode, index * flip.nodesPerMask * nodeRecord.bytes),
              mask,
              i64.load(entry, cacheEntry.masks + 8 * index),
            ),
            i64.store(record, i64.xor(words[index], mask), keyOffsets[index]),
          ]),
          this.addDoubt(i32.load(record, wideRecord.component), entry),
        ),
      ]),
    ];
  }

  /** Solves each doubtful component, and remembers the answer. */
  learn(flipsEnd: Variable, solve: SolverFunction): Statement {
    const [at, component, entry, solved, solvedEnd] = this.variables(5);
    const mask = this.local("i64");
    return [
      at.set(this.map.doubts),
      forEach(at, read(register.doubtsEnd), doubt.bytes, [
        solvedEnd.set(solve.call(component.tee(i32.load(at, doubt.component)), solved.tee(flipsEnd))),
        ifElse(
          entry.tee(i32.load(at, doubt.entry)),
          this.fillCache(component, entry, solved, solvedEnd),
          this.fillTable(component, solved),
        ),
        forEach(solved, solvedEnd, flip.bytes, [
          addFlip(flipsEnd, i32.load(solved, flip.base), mask, i64.load(solved, flip.mask)),
        ]),
      ]),
    ];
  }

  /** Changes the first node of each mask, and puts the rest of the mask at the back of the list. */
  commit(flipsEnd: Variable): Statement {
    const { map } = this;
    const [at, tableEventsEnd, wideEventsEnd, alarm, record, node, from, to, source] = this.variables(9);
    const [mask, shift, bits] = [this.local("i64"), this.local("i64"), this.local("i64")];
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
          i32.add(
            i32.load(record, nodeRecord.fanOut),
            i32.mul(i32.add(i32.mul(from, 3), to), map.planeBytes),
          ),
        ),
        this.copyEvents(source, i32.load(record, nodeRecord.tableEventBytes), tableEventsEnd),
        this.copyEvents(source, i32.load(record, nodeRecord.wideEventBytes), wideEventsEnd),
      ]),
      write(map.tableEvents.end, tableEventsEnd),
      write(map.wideEvents.end, wideEventsEnd),
      write(register.alarm, alarm),
    ];
  }

  /** Empties a list of events into the keys. */
  private apply(list: EventList, then: (target: Variable, key: Variable) => Statement): Statement {
    const [at, end, target, key] = this.variables(4);
    return [
      at.set(list.start),
      end.set(read(list.end)),
      write(list.end, list.start),
      forEach(at, end, event.bytes, [
        key.set(i32.add(i32.load(target.tee(i32.load(at, event.target))), i32.load(at, event.amount))),
        i32.store(target, key),
        then(target, key),
      ]),
    ];
  }

  private addDoubt(component: I32, entry: I32): Statement {
    const end = this.local("i32");
    return [
      i32.store(end.tee(read(register.doubtsEnd)), component, doubt.component),
      i32.store(end, entry, doubt.entry),
      write(register.doubtsEnd, i32.add(end, doubt.bytes)),
    ];
  }

  private fillTable(component: Variable, solved: Variable): Statement {
    const { map } = this;
    const [key, bits] = this.variables(2);
    return [
      i32.store(component, 0, map.doubted),
      bits.set(i32.shl(i32.load(solved, flip.mask), 1)),
      i32.store(component, i32.xor(key.tee(i32.load(component, map.keys)), bits), map.keys),
      when(i32.geU(key, map.tables), [
        i32.store16(key, i32.or(bits, verdict.steady)),
        // The new levels are steady, and `judge` counts on knowing it when it takes its second look.
        i32.store16(i32.xor(key, bits), verdict.steady),
      ]),
    ];
  }

  private fillCache(component: Variable, entry: Variable, solved: Variable, solvedEnd: Variable): Statement {
    const record = this.local("i32");
    const mask = this.local("i64");
    const maskIsThere = (index: number): I32 => i32.ltU(i32.add(solved, index * flip.bytes), solvedEnd);
    return [
      record.set(i32.load(component, this.map.keys)),
      i32.store(entry, i32.load(record, wideRecord.family), cacheEntry.family),
      keyOffsets.map((offset) => i64.store(entry, i64.load(record, offset), offset)),
      maskIndexes.map((index) => [
        mask.set(0n),
        when(maskIsThere(index), mask.set(i64.load(solved, index * flip.bytes + flip.mask))),
        i64.store(entry, mask, cacheEntry.masks + 8 * index),
        i64.store(record, i64.xor(i64.load(record, keyOffsets[index]), mask), keyOffsets[index]),
      ]),
    ];
  }

  /** Leaves `source` just after the events that it copied. */
  private copyEvents(source: Variable, byteCount: I32, listEnd: Variable): Statement {
    const [bytes, done] = this.variables(2);
    const offsets = Array.from({ length: copyBytes / 16 }, (_, index) => 16 * index);
    const copyBlock = (to: I32, from: I32): Statement =>
      offsets.map((offset) => copy16(to, from, offset, this.map.plane(0, 0) + offset));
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

  private variables(count: number): Variable[] {
    return Array.from({ length: count }, () => this.local("i32"));
  }
}
