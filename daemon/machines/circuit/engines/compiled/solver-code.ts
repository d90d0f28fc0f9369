/**
 * The three passes of solver.ts, in WebAssembly, for all of one component at once. It is run only for a state that
 * has not been met before, so one function serves every shape, and reads the channels from their records.
 */
import {
  doWhile,
  type Func,
  type I32,
  i32,
  i64,
  type Locals,
  type ModuleBuilder,
  select,
  type Statement,
  type Variable,
  when,
} from "../../../../wasm";
import { Conduction, H, L, X } from "../../network/signals";
import { forEach, keepIf, variables } from "./kernel-kit";
import type { MemoryMap } from "./memory-map";
import { channelRecord, flip, link, nodeRecord, workspace } from "./records";

/** Takes a component's number times four, and an address. Writes a flip's mask there for each 32 of its nodes. */
export type SolverFunction = Func<["i32", "i32"], "void">;

export function defineSolver(module: ModuleBuilder, map: MemoryMap): SolverFunction {
  return module.define(
    { name: "solve", params: ["i32", "i32"], result: "void" },
    ([component, masks], local) => {
      const code = new SolverCode(map, component, local);
      return [
        code.takeOwnSources(),
        code.takeSupplies(),
        code.findLinks(),
        code.spread(link.sureStrength, [workspace.q]),
        code.blockSources(),
        code.spread(link.strength, [workspace.u, workspace.d]),
        code.writeMasks(masks),
      ];
    },
  );
}

class SolverCode {
  private readonly workspacesEnd: Variable;
  private readonly linksEnd: Variable;

  constructor(
    private readonly map: MemoryMap,
    private readonly component: Variable,
    private readonly local: Locals,
  ) {
    [this.workspacesEnd, this.linksEnd] = variables(this.local, 2);
  }

  takeOwnSources(): Statement {
    const { map, component, workspacesEnd: place } = this;
    const [at, end, node, level, size, driveLevel, drive] = variables(this.local, 7);
    const strongestBut = (excluded: number): I32 =>
      this.max(unless(level, excluded, size), unless(driveLevel, excluded, drive));
    return [
      at.set(i32.load(component, map.firstNodes)),
      end.set(i32.load(component, map.firstNodes + 4)),
      forEach(at, end, nodeRecord.bytes, [
        level.set(i32.load8U(node.tee(i32.load(at, nodeRecord.node)), map.levels)),
        driveLevel.set(i32.load8U(node, map.driveLevels)),
        size.set(i32.load(i32.shl(node, 2), map.sizes)),
        drive.set(i32.load(i32.shl(node, 2), map.driveRanks)),
        this.put(place, workspace.level, level),
        this.put(place, workspace.q, this.max(size, drive)),
        this.put(place, workspace.u, strongestBut(L)),
        this.put(place, workspace.d, strongestBut(H)),
        place.set(i32.add(place, workspace.bytes)),
      ]),
    ];
  }

  /** A supply behind a transistor is as good as a source on the node itself. */
  takeSupplies(): Statement {
    const [place, level] = variables(this.local, 2);
    const raise = (field: number, strength: I32): Statement =>
      this.put(place, field, this.max(this.get(place, field), strength));
    return this.forEachChannel(
      this.map.firstChannels,
      this.map.firstInnerChannels,
      (at, strength, sureStrength) => [
        place.set(i32.load16U(at, channelRecord.end)),
        level.set(i32.load16U(at, channelRecord.otherEnd)),
        raise(workspace.q, sureStrength),
        raise(workspace.u, unless(level, L, strength)),
        raise(workspace.d, unless(level, H, strength)),
      ],
    );
  }

  findLinks(): Statement {
    const { map, linksEnd } = this;
    return [
      linksEnd.set(map.links),
      this.forEachChannel(map.firstInnerChannels, map.firstChannels + 4, (at, strength, sureStrength) => [
        i32.store(linksEnd, i32.load16U(at, channelRecord.end), link.end),
        i32.store(linksEnd, i32.load16U(at, channelRecord.otherEnd), link.otherEnd),
        i32.store(linksEnd, strength, link.strength),
        i32.store(linksEnd, sureStrength, link.sureStrength),
        keepIf(i32.ne(strength, 0), linksEnd, link.bytes),
      ]),
    ];
  }

  /** Sweeps the links, to and fro so that a long chain takes few sweeps, until no strength rises. */
  spread(strengthField: number, fields: readonly number[]): Statement {
    const [at, last, step, rose, end, otherEnd, strength, passed, old, raised] = variables(this.local, 10);
    const pass = (field: number, from: Variable, to: Variable): Statement => [
      passed.set(this.min(this.get(from, field), strength)),
      field !== workspace.q && passed.set(this.unlessBlocked(to, passed)),
      this.put(to, field, raised.tee(this.max(old.tee(this.get(to, field)), passed))),
      rose.set(i32.or(rose, i32.xor(raised, old))),
    ];
    const sweep = doWhile(
      [
        end.set(i32.load(at, link.end)),
        otherEnd.set(i32.load(at, link.otherEnd)),
        strength.set(i32.load(at, strengthField)),
        fields.map((field) => [pass(field, end, otherEnd), pass(field, otherEnd, end)]),
      ],
      i32.ne(at.tee(i32.add(at, step)), last),
    );
    const turnRound = [
      step.set(i32.sub(0, step)),
      at.set(i32.add(at, step)),
      last.set(i32.sub(i32.add(this.linksEnd, this.map.links - link.bytes), last)),
    ];
    return when(
      i32.ne(this.linksEnd, this.map.links),
      [at.set(this.map.links), last.set(this.linksEnd), step.set(link.bytes)],
      doWhile([rose.set(0), sweep, turnRound], rose),
    );
  }

  blockSources(): Statement {
    const [place, strength] = variables(this.local, 2);
    const block = (field: number): Statement => [
      strength.set(this.get(place, field)),
      this.put(place, field, this.unlessBlocked(place, strength)),
    ];
    return forEach(place, this.workspacesEnd, workspace.bytes, block(workspace.u), block(workspace.d));
  }

  writeMasks(masks: Variable): Statement {
    const [place, groupEnd, shift] = variables(this.local, 3);
    const mask = this.local("i64");
    const level = select(this.get(place, workspace.u), select(this.get(place, workspace.d), X, H), L);
    const bits = i64.extendI32U(i32.xor(level, this.get(place, workspace.level)));
    const group = [
      groupEnd.set(this.min(i32.add(place, flip.nodesPerMask * workspace.bytes), this.workspacesEnd)),
      mask.set(0n),
      forEach(place, groupEnd, workspace.bytes, [
        mask.set(i64.or(mask, i64.shl(bits, i64.extendI32U(shift)))),
        shift.set(i32.add(shift, 2)),
      ]),
      i64.store(masks, mask),
      masks.set(i32.add(masks, 8)),
    ];
    return doWhile(group, i32.ltU(place, this.workspacesEnd));
  }

  /** The body gets each channel's strength, or 0 if it is off; and the same again, but 0 if it is unknown too. */
  private forEachChannel(
    starts: number,
    ends: number,
    body: (at: Variable, strength: Variable, sureStrength: Variable) => Statement,
  ): Statement {
    const [at, end, conduction, strength, sureStrength] = variables(this.local, 5);
    const gateLevel = i32.load8U(i32.load(at, channelRecord.gate), this.map.levels);
    return [
      at.set(i32.load(this.component, starts)),
      end.set(i32.load(this.component, ends)),
      forEach(at, end, channelRecord.bytes, [
        conduction.set(i32.load8U(i32.add(at, gateLevel), channelRecord.conductions)),
        strength.set(unless(conduction, Conduction.off, i32.load(at, channelRecord.strength))),
        sureStrength.set(unless(conduction, Conduction.unknown, strength)),
        body(at, strength, sureStrength),
      ]),
    ];
  }

  private unlessBlocked(place: Variable, strength: Variable): I32 {
    return select(i32.ltU(strength, this.get(place, workspace.q)), 0, strength);
  }

  private get(place: Variable, field: number): I32 {
    return i32.load(place, this.map.workspaces + field);
  }

  private put(place: Variable, field: number, value: I32): Statement {
    return i32.store(place, value, this.map.workspaces + field);
  }

  private max(first: I32, second: I32): I32 {
    const [left, right] = variables(this.local, 2);
    return select(i32.gtU(left, right), left.tee(first), right.tee(second));
  }

  private min(first: I32, second: I32): I32 {
    const [left, right] = variables(this.local, 2);
    return select(i32.ltU(left, right), left.tee(first), right.tee(second));
  }
}

/** The strength, or 0 if `value` is the one that is excluded. */
function unless(value: Variable, excluded: number, strength: I32): I32 {
  return select(i32.eq(value, excluded), 0, strength);
}
