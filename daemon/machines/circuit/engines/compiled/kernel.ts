/**
 * The loop that runs waves, in WebAssembly. Each wave is four passes, from one list to the next:
 *
 *     events ──apply──▶ suspects ──judge──▶ flips ──commit──▶ the next wave's events
 *                                    └──▶ doubts ──solve──┘
 *
 * Which node changes next is as good as random, and a wrongly predicted branch costs as much as several lookups.
 * So the passes do not branch on what they find: they always write a list's next item, and then move its end by
 * one item or none.
 */
import {
  copy16,
  doWhile,
  type Func,
  type I32,
  i32,
  i64,
  ifElse,
  type Locals,
  ModuleBuilder,
  select,
  type Statement,
  type Table,
  type Variable,
  when,
  whileLoop,
} from "../../../../wasm";
import { type CodePlan, solverBody, solverSignature } from "./elimination";
import { type MemoryMap, register } from "./memory-map";
import { event, fanOut, flip, header, nodeRecord, record, verdict } from "./records";

/** Runs waves as `Engine.run` does, and leaves the rest of what it has to tell in the registers. */
export type Kernel = (maxWaves: number) => number;

/** Solves the records listed at `doubts`, and adds the events that follow. Gives the number of nodes changed. */
export type PlainSolver = (doubtsEnd: number) => number;

/** The function for `plans[k]` gets slot k + 1. */
export function buildKernel(
  memory: WebAssembly.Memory,
  map: MemoryMap,
  plans: readonly CodePlan[],
  solvePlainly: PlainSolver,
): Kernel {
  const module = new ModuleBuilder();
  module.importMemory(memory);
  const solvers = module.importTable(
    new WebAssembly.Table({ element: "anyfunc", initial: plans.length + 1 }),
  );
  const host = module.importFunction({ name: "solvePlainly", params: ["i32"], result: "i32" }, solvePlainly);
  const functions = plans.map((plan) =>
    module.define({ name: `solve${plan.steps.length}Nodes`, ...solverSignature }, (params, local) =>
      solverBody(plan, params, local),
    ),
  );
  solvers.fill(1, functions);
  module.define({ name: "run", params: ["i32"], result: "i32", exported: true }, ([maxWaves], local) => {
    const waves = local("i32");
    const wave = new WaveCode(map, local, solvers, host);
    const goesOn = i32.and(i32.ltU(waves.tee(i32.add(waves, 1)), maxWaves), wave.isUneventful());
    return [doWhile(wave.statements(), goesOn), waves];
  });
  return module.instantiate<{ run: Kernel }>().run;
}

const addressBytes = 4;
/** A fan-out is copied in blocks of this size, and the excess overwritten by the next. Most need only one. */
export const copyBytes = 64;

class WaveCode {
  private readonly suspectsEnd: Variable;
  private readonly doubtsEnd: Variable;
  private readonly flipsEnd: Variable;
  private readonly changeCount: Variable;
  private readonly alarm: Variable;

  constructor(
    private readonly map: MemoryMap,
    private readonly local: Locals,
    private readonly solvers: Table,
    private readonly solvePlainly: Func<["i32"], "i32">,
  ) {
    this.suspectsEnd = local("i32");
    this.doubtsEnd = local("i32");
    this.flipsEnd = local("i32");
    this.changeCount = local("i32");
    this.alarm = local("i32");
  }

  statements(): Statement {
    return [this.apply(), this.judge(), this.solve(), this.commit(), this.account()];
  }

  /** Whether the wave changed something, but set off no alarm. */
  isUneventful(): I32 {
    return i32.and(i32.ne(this.changeCount, 0), i32.eqz(this.alarm));
  }

  /** Updates the keys. An event after which its component would stay as it is goes no further. */
  private apply(): Statement {
    const [end, target, key] = this.variables(3);
    return [
      end.set(i32.load(0, register.eventsEnd)),
      i32.store(0, this.map.events, register.eventsEnd),
      this.suspectsEnd.set(this.map.suspects),
      this.forEach(this.map.events, end, event.bytes, (at) => [
        target.set(i32.load(at, event.target)),
        key.set(i32.add(i32.load(target, record.key), i32.load(at, event.amount))),
        i32.store(target, key, record.key),
        appendIf(i32.ne(i32.load8U(key), verdict.known), this.suspectsEnd, target),
      ]),
    ];
  }

  /** Looks again, now that the keys are whole. Flipping a key's levels makes a second look at it find nothing. */
  private judge(): Statement {
    const [target, key, found, mask] = this.variables(4);
    return [
      this.flipsEnd.set(this.map.flips),
      this.doubtsEnd.set(this.map.doubts),
      this.forEach(this.map.suspects, this.suspectsEnd, addressBytes, (at) => [
        key.set(i32.load(target.tee(i32.load(at)), record.key)),
        mask.set(i32.and(found.tee(i32.load8U(key)), verdict.flips)),
        i32.store(target, i32.xor(key, mask), record.key),
        appendIf(i32.ne(mask, 0), this.flipsEnd, target, mask),
        appendIf(i32.eq(found, verdict.unknown), this.doubtsEnd, target),
      ]),
    ];
  }

  /** Runs each doubtful component's code once. The records that this does not settle are left for the host. */
  private solve(): Statement {
    const [leftEnd, target, owner, slot, newEnd] = this.variables(5);
    const wave = i64.load(0, register.wave);
    const runCode = this.solvers.call(solverSignature, slot, owner, this.flipsEnd);
    return [
      i64.store(0, i64.add(wave, 1n), register.wave),
      leftEnd.set(this.map.doubts),
      this.forEach(this.map.doubts, this.doubtsEnd, addressBytes, (at) => [
        owner.set(i32.load(target.tee(i32.load(at)), record.owner)),
        when(
          i64.ne(i64.load(owner, header.solvedInWave), wave),
          newEnd.set(0),
          when(slot.tee(i32.load(owner, header.solver)), newEnd.set(runCode)),
          ifElse(
            newEnd,
            [this.flipsEnd.set(newEnd), i64.store(owner, wave, header.solvedInWave)],
            appendIf(1, leftEnd, target),
          ),
        ),
      ]),
      this.changeCount.set(0),
      i32.store(0, 0, register.hostAlarm),
      when(i32.ne(leftEnd, this.map.doubts), this.changeCount.set(this.solvePlainly.call(leftEnd))),
      i32.store(0, this.changeCount, register.hostChanges),
    ];
  }

  /** Flips the first node of each mask, and puts the rest of the mask at the back of the list. */
  private commit(): Statement {
    const [eventsEnd, base, mask, rest, place, node, wasHigh] = this.variables(7);
    const field = (offset: number): number => header.bytes + offset;
    const source = i64.load(place, field(nodeRecord.source));
    return [
      eventsEnd.set(i32.load(0, register.eventsEnd)),
      this.alarm.set(i32.load(0, register.hostAlarm)),
      this.forEach(this.map.flips, this.flipsEnd, flip.bytes, (at) => [
        base.set(i32.load(at, flip.base)),
        mask.set(i32.load(at, flip.mask)),
        rest.set(i32.and(mask, i32.sub(mask, 1))),
        appendIf(i32.ne(rest, 0), this.flipsEnd, base, rest),
        place.set(i32.add(base, i32.mul(i32.ctz(mask), nodeRecord.bytes))),
        i32.store(at, node.tee(i32.load(place, field(nodeRecord.node))), flip.node),
        wasHigh.set(i32.load8U(node, this.map.levels)),
        i32.store8(node, i32.xor(wasHigh, 1), this.map.levels),
        i64.store(
          place,
          i64.xor(source, i64.load(place, field(nodeRecord.sourceFlip))),
          field(nodeRecord.source),
        ),
        this.copyFanOut(i32.load(place, field(nodeRecord.fanOut)), wasHigh, eventsEnd),
      ]),
      i32.store(0, eventsEnd, register.eventsEnd),
    ];
  }

  private copyFanOut(address: I32, wasHigh: Variable, eventsEnd: Variable): Statement {
    const [from, to, bytes] = this.variables(3);
    const offsets = Array.from({ length: copyBytes / 16 }, (_, index) => 16 * index);
    const copyBlock = offsets.map((offset) => copy16(to, from, offset, fanOut.events + offset));
    return [
      bytes.set(i32.load(from.tee(address), fanOut.eventBytes)),
      this.alarm.set(i32.or(this.alarm, i32.load(from, fanOut.alarm))),
      from.set(i32.add(from, select(wasHigh, bytes, 0))),
      to.set(eventsEnd),
      eventsEnd.set(i32.add(eventsEnd, bytes)),
      copyBlock,
      whileLoop(
        i32.ltU(to.tee(i32.add(to, copyBytes)), eventsEnd),
        from.set(i32.add(from, copyBytes)),
        copyBlock,
      ),
    ];
  }

  private account(): Statement {
    const flipCount = i32.divU(i32.sub(this.flipsEnd, this.map.flips), flip.bytes);
    return [
      i32.store(0, this.flipsEnd, register.flipsEnd),
      i32.store(0, this.alarm, register.alarm),
      this.changeCount.set(i32.add(this.changeCount, flipCount)),
      i32.store(0, i32.add(i32.load(0, register.changeCount), this.changeCount), register.changeCount),
    ];
  }

  private forEach(
    start: number,
    end: Variable,
    itemBytes: number,
    body: (at: Variable) => Statement,
  ): Statement {
    const at = this.local("i32");
    return [at.set(start), whileLoop(i32.ltU(at, end), body(at), at.set(i32.add(at, itemBytes)))];
  }

  private variables(count: number): Variable[] {
    return Array.from({ length: count }, () => this.local("i32"));
  }
}

/** `condition` must be 0 or 1. */
function appendIf(condition: I32, end: Variable, ...words: Variable[]): Statement {
  return [
    words.map((word, index) => i32.store(end, word, 4 * index)),
    end.set(i32.add(end, i32.mul(condition, 4 * words.length))),
  ];
}
