/**
 * Straight-line code, for components that are too wide for a table: buses, register files, carry chains.
 *
 * It is Gaussian elimination, with OR for sum and AND for product (see signal-words.ts). Each node in turn hands
 * its signal to its remaining neighbours, and joins them to each other; then signals flow back in reverse order.
 * That finds the strongest L and the strongest H that can reach each node, but ignores blocking. A blocked signal
 * can at best tie with the one that blocks it, so where there is no tie the answer is exact. On a tie the code
 * gives up, having changed nothing, and the plain solver decides.
 */
import {
  type Code,
  type I64,
  i32,
  i64,
  type Locals,
  ret,
  type Statement,
  type Variable,
  when,
} from "../../../../wasm";
import { Drive } from "../../network/signals";
import { channelOffset, flip, levelsOffset, nodeOffset, nodeRecord, nodesPerWord, record } from "./records";
import { ladderOf, type Shape } from "./shapes";
import { passEntry, rungLimit } from "./signal-words";

/** With more joins than this, solving only the vicinities that are perturbed is quicker. */
const joinLimit = 1000;

export interface CodePlan {
  readonly kind: "code";
  readonly shape: Shape;
  readonly steps: readonly Step[];
  /** The rung of each strength, and of each drive from `force` up. The sizes have the rungs below. */
  readonly rungs: ReadonlyMap<number, number>;
}

interface Step {
  readonly node: number;
  /** Those that are eliminated later. */
  readonly neighbours: readonly number[];
}

export function planCode(shape: Shape, driveRanks: readonly number[]): CodePlan | undefined {
  const sizeRungs = Math.max(...shape.sizes) + 1;
  const ranks = ladderOf([
    ...shape.channels.map(({ strength }) => strength),
    ...driveRanks.slice(Drive.force),
  ]);
  const steps = sizeRungs + ranks.length <= rungLimit && eliminationOrder(shape);
  if (!steps) return undefined;
  return {
    kind: "code",
    shape,
    steps,
    rungs: new Map(ranks.map((rank, index) => [rank, sizeRungs + index + 1])),
  };
}

/** The node with fewest neighbours goes first, which adds no joins to a tree and few to most circuits. */
function eliminationOrder({ sizes, channels }: Shape): Step[] | undefined {
  const remaining = new Map(sizes.map((_, node) => [node, new Set<number>()]));
  const join = (node: number, other: number): void => {
    remaining.get(node)?.add(other);
    remaining.get(other)?.add(node);
  };
  for (const { node, otherEnd } of channels) if (otherEnd >= 0) join(node, otherEnd);
  const steps: Step[] = [];
  let joins = 0;
  while (remaining.size > 0) {
    const [node, others] = [...remaining].reduce((best, next) => (next[1].size < best[1].size ? next : best));
    const neighbours = [...others];
    joins += (neighbours.length * (neighbours.length + 1)) / 2;
    if (joins > joinLimit) return undefined;
    remaining.delete(node);
    for (const neighbour of neighbours) remaining.get(neighbour)?.delete(node);
    for (const [first, second] of pairsOf(neighbours)) join(first, second);
    steps.push({ node, neighbours });
  }
  return steps;
}

function pairsOf(nodes: readonly number[]): [number, number][] {
  return nodes.flatMap((first, index) =>
    nodes.slice(index + 1).map((second): [number, number] => [first, second]),
  );
}

/** Takes a component's header and the end of the list of flips. Gives the list's new end, or 0 on a tie. */
export const solverSignature = { params: ["i32", "i32"], result: "i32" } as const;

export function solverBody(
  plan: CodePlan,
  [base, flipsEnd]: readonly Variable[],
  local: Locals,
): Statement[] {
  const { sizes, channels } = plan.shape;
  const terms = new Terms(plan.shape, base, local);
  const levels = sizes.filter((_, node) => node % nodesPerWord === 0).map(() => local("i32"));
  const balance = local("i64");
  const flips = local("i32");

  const forwards = ({ node, neighbours }: Step): Statement => [
    terms.gather(node),
    neighbours.map((other) => [terms.gather(node, other), terms.pass(node, other)]),
    pairsOf(neighbours).map(([first, second]) =>
      terms.add(i64.and(terms.of(node, first), terms.of(node, second)), first, second),
    ),
  ];

  const backwards = ({ node, neighbours }: Step): Statement => {
    const word = levels[Math.floor(node / nodesPerWord)];
    const isHigh = i32.wrapI64(i64.shrU(balance, 63n));
    return [
      neighbours.map((other) => terms.pass(other, node)),
      when(i64.eqz(balance.tee(i64.sub(i64.rotl(terms.of(node), 32n), terms.of(node)))), ret(0)),
      word.set(i32.or(word, i32.shl(isHigh, node % nodesPerWord))),
    ];
  };

  const listFlips = (word: Variable, index: number): Statement => {
    const offset = levelsOffset(sizes.length, channels.length, index * nodesPerWord);
    return [
      flips.set(i32.xor(word, i32.load(base, offset))),
      i32.store(base, word, offset),
      i32.store(flipsEnd, i32.add(base, index * nodesPerWord * nodeRecord.bytes), flip.base),
      i32.store(flipsEnd, flips, flip.mask),
      flipsEnd.set(i32.add(flipsEnd, i32.mul(i32.ne(flips, 0), flip.bytes))),
    ];
  };

  return [
    plan.steps.map(forwards),
    plan.steps.toReversed().map(backwards),
    levels.map(listFlips),
    ret(flipsEnd),
  ];
}

/** The matrix, in locals: a node's signal on the diagonal, and elsewhere what may pass between two nodes. */
class Terms {
  private readonly locals = new Map<number, Variable<"i64">>();
  private readonly loads = new Map<number, Code<"i64">[]>();

  constructor(
    private readonly shape: Shape,
    base: Variable,
    private readonly local: Locals,
  ) {
    shape.sizes.forEach((_, node) => {
      this.loads.set(this.place(node, node), [i64.load(base, nodeOffset(node) + nodeRecord.source)]);
    });
    shape.channels.forEach(({ node, otherEnd }, index) => {
      const place = this.place(node, otherEnd < 0 ? node : otherEnd);
      const entry = i32.load(base, channelOffset(shape.sizes.length, index) + record.key);
      this.loads.set(place, [...(this.loads.get(place) ?? []), i64.load(entry, passEntry.signal)]);
    });
  }

  of(node: number, other = node): Variable<"i64"> {
    const term = this.locals.get(this.place(node, other)) ?? this.local("i64");
    this.locals.set(this.place(node, other), term);
    return term;
  }

  add(value: I64, node: number, other = node): Statement {
    return this.of(node, other).set(i64.or(this.of(node, other), value));
  }

  /** Adds in what memory holds. This is left until the term is needed, to spare registers. */
  gather(node: number, other = node): Statement {
    return this.loads.get(this.place(node, other))?.map((load) => this.add(load, node, other));
  }

  pass(from: number, to: number): Statement {
    return this.add(i64.and(this.of(from), this.of(from, to)), to);
  }

  private place(node: number, other: number): number {
    return Math.max(node, other) * this.shape.sizes.length + Math.min(node, other);
  }
}
