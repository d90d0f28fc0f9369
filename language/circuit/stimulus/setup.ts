import { nanosecondFs } from "../reader/waveform";
import type { Action, AwaitedCheck, Sequence, Vector } from "./stimulus";

/** What the declarations of a script add up to at some line. Reading a script and running it both keep one. */
export interface Setup {
  readonly stepFs: number;
  readonly vectors: readonly Vector[];
  readonly clocks: readonly Sequence[];
  readonly sequences: readonly Sequence[];
  readonly watched: readonly Vector[];
  readonly traced: readonly Vector[];
  readonly displaysAutomatically: boolean;
  /** These two are absent until they are used, so that the digests of older streams stand. */
  readonly analyzed?: readonly Vector[];
  readonly awaited?: readonly AwaitedCheck[];
}

export const initialSetup: Setup = {
  stepFs: 10 * nanosecondFs,
  vectors: [],
  clocks: [],
  sequences: [],
  watched: [],
  traced: [],
  displaysAutomatically: true,
};

/** The very same setup, unless the action is a declaration. */
export function setupAfter(setup: Setup, action: Action): Setup {
  switch (action.kind) {
    case "vector":
      return withVector(setup, action.vector);
    case "alias":
      return action.vectors.reduce(withVector, setup);
    case "analyze":
      return { ...setup, analyzed: distinct([...(setup.analyzed ?? []), ...action.vectors]) };
    case "assertWhen": {
      const { kind, ...check } = action;
      return { ...setup, awaited: [...(setup.awaited ?? []), check] };
    }
    case "stepSize":
      return { ...setup, stepFs: action.stepFs };
    case "clock":
      return { ...setup, clocks: withSequence(setup.clocks, action.sequence) };
    case "sequence":
      return { ...setup, sequences: withSequence(setup.sequences, action.sequence) };
    case "watch":
      return { ...setup, watched: edited(setup.watched, action.add, action.remove) };
    case "trace":
      return { ...setup, traced: edited(setup.traced, action.add, action.remove) };
    case "display":
      return { ...setup, displaysAutomatically: action.isAutomatic };
    default:
      return setup;
  }
}

export function longestOf(sequences: readonly Sequence[]): number {
  return sequences.reduce((longest, { values }) => Math.max(longest, values.length), 0);
}

export function distinct(vectors: readonly Vector[]): Vector[] {
  return [...new Map(vectors.map((vector) => [vector.name, vector])).values()];
}

/** A vector that is defined again loses all that was said of the old one, as in IRSIM. */
function withVector(setup: Setup, vector: Vector): Setup {
  const isOther = ({ name }: Vector): boolean => name !== vector.name;
  return {
    ...setup,
    vectors: [...setup.vectors.filter(isOther), vector],
    clocks: setup.clocks.filter((clock) => isOther(clock.vector)),
    sequences: setup.sequences.filter((sequence) => isOther(sequence.vector)),
    watched: setup.watched.filter(isOther),
    traced: setup.traced.filter(isOther),
  };
}

function withSequence(sequences: readonly Sequence[], sequence: Sequence | undefined): Sequence[] {
  if (!sequence) return [];
  const others = sequences.filter(({ vector }) => keyOf(vector) !== keyOf(sequence.vector));
  return sequence.values.length === 0 ? others : [...others, sequence];
}

function edited(vectors: readonly Vector[], add: readonly Vector[], remove: readonly Vector[]): Vector[] {
  const byKey = new Map([...vectors, ...add].map((vector) => [keyOf(vector), vector]));
  for (const vector of remove) byKey.delete(keyOf(vector));
  return [...byKey.values()];
}

/** A node is the same node under any of its names. */
function keyOf({ nodes }: Vector): string {
  return nodes.join();
}
