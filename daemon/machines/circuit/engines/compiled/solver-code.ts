/**
 * The three passes of solver.ts, in WebAssembly, for all of one component at once. It is run only for a state that
 * has not been met before, so one function serves every shape, and reads the channels from their records.
 *
 * A node's q, u and d are lanes of one vector. A signal that is weaker than q stays there, but is blocked whenever
 * the vector is read.
 */
import {
  doWhile,
  type Func,
  i32,
  i32x4,
  i64,
  type Locals,
  type ModuleBuilder,
  select,
  type Statement,
  type V128,
  v128,
  type Variable,
  when,
} from "../../../../wasm";
import { Conduction, H, L, X } from "../../network/signals";
import { forEach, keepIf, variables } from "./kernel-kit";
import { lanesOf } from "./lanes";
import type { MemoryMap } from "./memory-map";
import { channelRecord, flip, link, nodeRecord, workspace } from "./records";

/** Takes a component's number times four, and an address. Writes a flip's mask there for each 32 of its nodes. */
export type SolverFunction = Func<["i32", "i32"], "void">;

export function defineSolver(module: ModuleBuilder, map: MemoryMap): SolverFunction {
  return module.define(
    { name: "solve", params: ["i32", "i32"], result: "void" },
    ([component, masks], local) => {
      const code = new SolverCode(map, component, local);
      const upAndDown = v128.load(0, map.lanes + lanesOf(Conduction.unknown, X));
      return [
        code.takeOwnSources(),
        code.takeSupplies(),
        code.findLinks(),
        code.spread((strengths) => v128.andNot(strengths, upAndDown)),
        code.spread((strengths) => v128.and(strengths, upAndDown)),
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
    [this.workspacesEnd, this.linksEnd] = variables(local, 2);
  }

  takeOwnSources(): Statement {
    const { map, component, workspacesEnd: place } = this;
    const [at, end, node] = variables(this.local, 3);
    const signal = (levels: number, ranks: number): V128 =>
      v128.and(
        v128.load32Splat(i32.shl(node, 2), ranks),
        v128.load(i32.mul(i32.load8U(node, levels), workspace.bytes), map.lanes + lanesOf(Conduction.on, 0)),
      );
    return [
      at.set(i32.load(component, map.firstNodes)),
      end.set(i32.load(component, map.firstNodes + 4)),
      forEach(at, end, nodeRecord.bytes, [
        node.set(i32.load(at, nodeRecord.node)),
        this.put(place, i32x4.maxS(signal(map.levels, map.sizes), signal(map.driveLevels, map.driveRanks))),
        place.set(i32.add(place, workspace.bytes)),
      ]),
    ];
  }

  /** A supply behind a transistor is as good as a source on the node itself. */
  takeSupplies(): Statement {
    const place = this.local("i32");
    return this.forEachChannel(this.map.firstChannels, this.map.firstInnerChannels, (at, strengths) => [
      place.set(i32.load16U(at, channelRecord.end)),
      this.put(place, i32x4.maxS(this.get(place), strengths)),
    ]);
  }

  findLinks(): Statement {
    const { map, linksEnd } = this;
    return [
      linksEnd.set(map.links),
      this.forEachChannel(map.firstInnerChannels, map.firstChannels + 4, (at, strengths, lanes) => [
        v128.store(linksEnd, strengths, link.strengths),
        i32.store(linksEnd, i32.load(at, channelRecord.end), link.ends),
        keepIf(i32.ne(lanes, lanesOf(Conduction.off, X)), linksEnd, link.bytes),
      ]),
    ];
  }

  /** Sweeps the links, to and fro so that a long chain takes few sweeps, until none of the chosen lanes rises. */
  spread(chooseLanes: (strengths: V128) => V128): Statement {
    const { map, linksEnd } = this;
    const [at, last, step, end, otherEnd] = variables(this.local, 5);
    const [strengths, old, raised, risen] = [0, 1, 2, 3].map(() => this.local("v128"));
    const pass = (from: Variable, to: Variable): Statement => [
      raised.set(i32x4.minS(v128.andNot(this.get(from), this.blockedLanes(from)), strengths)),
      this.put(to, raised.tee(i32x4.maxS(old.tee(this.get(to)), raised))),
      risen.set(v128.or(risen, v128.xor(raised, old))),
    ];
    const visit = [
      end.set(i32.load16U(at, link.ends)),
      otherEnd.set(i32.load16U(at, link.ends + 2)),
      strengths.set(chooseLanes(v128.load(at, link.strengths))),
      pass(end, otherEnd),
      pass(otherEnd, end),
    ];
    const turnRound = [
      step.set(i32.sub(0, step)),
      at.set(i32.add(at, step)),
      last.set(i32.sub(i32.add(linksEnd, map.links - link.bytes), last)),
    ];
    const sweep = [
      risen.set(i32x4.splat(0)),
      doWhile(visit, i32.ne(at.tee(i32.add(at, step)), last)),
      turnRound,
    ];
    return when(
      i32.ne(linksEnd, map.links),
      [at.set(map.links), last.set(linksEnd), step.set(link.bytes)],
      doWhile(sweep, v128.anyTrue(risen)),
    );
  }

  writeMasks(masks: Variable): Statement {
    const { map, workspacesEnd } = this;
    const [firstNode, place, groupEnd, shift] = variables(this.local, 4);
    const mask = this.local("i64");
    // Two bits for each value of the bitmask: 0 if neither u nor d is blocked, 2 if u is, and 4 if d is.
    const levelBits = X | (L << 2) | (H << 4);
    const blocked = i32.and(i32x4.bitmask(this.blockedLanes(place)), 6);
    const node = i32.load(
      i32.add(firstNode, i32.mul(place, nodeRecord.bytes / workspace.bytes)),
      nodeRecord.node,
    );
    const bits = i32.and(i32.xor(i32.shrU(levelBits, blocked), i32.load8U(node, map.levels)), 3);
    const group = [
      groupEnd.set(i32.add(place, flip.nodesPerMask * workspace.bytes)),
      groupEnd.set(select(i32.ltU(groupEnd, workspacesEnd), groupEnd, workspacesEnd)),
      mask.set(0n),
      forEach(place, groupEnd, workspace.bytes, [
        mask.set(i64.or(mask, i64.shl(i64.extendI32U(bits), i64.extendI32U(shift)))),
        shift.set(i32.add(shift, 2)),
      ]),
      i64.store(masks, mask),
      masks.set(i32.add(masks, 8)),
    ];
    return [
      firstNode.set(i32.load(this.component, map.firstNodes)),
      doWhile(group, i32.ltU(place, workspacesEnd)),
    ];
  }

  /** The body gets each channel's strength in the lanes that it passes just now, and the offset of their mask. */
  private forEachChannel(
    starts: number,
    ends: number,
    body: (at: Variable, strengths: V128, lanes: Variable) => Statement,
  ): Statement {
    const [at, end, lanes] = variables(this.local, 3);
    const gateLevel = i32.load8U(i32.load(at, channelRecord.gate), this.map.levels);
    return [
      at.set(i32.load(this.component, starts)),
      end.set(i32.load(this.component, ends)),
      forEach(at, end, channelRecord.bytes, [
        lanes.set(i32.load8U(i32.add(at, gateLevel), channelRecord.lanes)),
        body(
          at,
          v128.and(v128.load32Splat(at, channelRecord.strength), v128.load(lanes, this.map.lanes)),
          lanes,
        ),
      ]),
    ];
  }

  private blockedLanes(place: Variable): V128 {
    return i32x4.gtS(v128.load32Splat(place, this.map.workspaces + workspace.q), this.get(place));
  }

  private get(place: Variable): V128 {
    return v128.load(place, this.map.workspaces);
  }

  private put(place: Variable, strengths: V128): Statement {
    return v128.store(place, strengths, this.map.workspaces);
  }
}
