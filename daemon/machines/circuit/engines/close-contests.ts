import type { Snapshot } from "../../snapshot";
import type { CloseCall, Solver } from "../models/model";
import { X } from "../network/signals";
import { ToldNodes } from "./told-nodes";

export interface CloseContest {
  readonly node: number;
  readonly contest: CloseCall;
}

const none: readonly CloseContest[] = [];

/** Finds the close contests that last to the end of a settle, and tells of each node's only once. */
export class CloseContests {
  readonly told: ToldNodes;
  /** The latest of each node in this settle. Most are over long before it ends. */
  private readonly met = new Map<number, CloseCall>();

  constructor(nodeCount: number) {
    this.told = new ToldNodes("contested", nodeCount);
  }

  readonly note = (node: number, contest: CloseCall): boolean => {
    if (this.told.has(node)) return false;
    this.met.set(node, contest);
    return true;
  };

  /** Returns the nodes that the engine must solve again, since their contests are now unreported. */
  restore(snapshot: Snapshot): number[] {
    return [...this.told.restore(snapshot), ...this.met.keys()];
  }

  forget(): void {
    if (this.met.size > 0) this.met.clear();
  }

  /** For the end of a settle. In order of node. */
  takeLasting(solver: () => Solver): readonly CloseContest[] {
    if (this.met.size === 0) return none;
    const lasting: CloseContest[] = [];
    for (const [node, latest] of this.met) {
      const contest = lastingContest(solver(), node, latest);
      if (!contest) continue;
      lasting.push({ node, contest });
    }
    this.met.clear();
    this.told.add(lasting.map(({ node }) => node));
    return lasting.sort((first, second) => first.node - second.node);
  }
}

/**
 * Drivers must still be fighting. A sharing of charge lasts for as long as the node floats at the level that it gave,
 * and an upset for as long as the latch keeps its level.
 */
function lastingContest(solver: Solver, node: number, latest: CloseCall): CloseCall | undefined {
  solver.solve(node);
  const present = solver.contestAt(node);
  if (present?.between === "drivers" && present.isClose) return present;
  const level = solver.levelOf(node);
  if (latest.between === "charge and latch") return level === latest.held ? latest : undefined;
  const isKept = latest.between === "charges" && level !== X && level === Number(latest.share > 0.5);
  return isKept && !solver.isDriven(node) ? latest : undefined;
}
