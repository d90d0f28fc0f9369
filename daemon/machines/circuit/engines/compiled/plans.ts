/**
 * How a component's state is packed into a *key*: two bits for each node's level, and then its gates. A gate that
 * changes adds a constant to the key, so no key is ever put together again.
 *
 * A small component's key is an address in a table. Interchangeable gates, such as the inputs of a NOR, share two
 * counters in it: how many are H, and how many X. The counters of X are on top, so that the entries in common use
 * lie together. A *wide* component's key has two bits for each gate too, and is looked up in a cache.
 */
import { alignUp } from "./memory-map";
import { tableEntry, wideRecord } from "./records";
import type { Shape } from "./shapes";

export interface Plan {
  readonly kind: "table" | "wide" | "huge";
  /** One for each node that gates the component. */
  readonly inputs: readonly Input[];
  readonly tableBytes: number;
  /** The levels are the lowest bits of a table's keys, and are flipped in place, so it must be aligned. */
  readonly alignment: number;
  /** Of a wide key. */
  readonly keyBytes: number;
  /** For each level in a wide key, the places of the nodes that a change of it perturbs. */
  readonly reach: readonly (readonly number[])[];
}

interface Input {
  /** The first channel that it gates. */
  readonly channel: number;
  /** The offset of its word of the key, and what it adds there, by level. */
  readonly offset: number;
  readonly weights: readonly [low: 0, high: number, unknown: number];
}

export const hugePlan: Plan = {
  kind: "huge",
  inputs: [],
  tableBytes: 0,
  alignment: 0,
  keyBytes: 0,
  reach: [],
};

/** A table entry has two bits for each. */
const tableNodeLimit = 7;
export const levelsPerWord = 16;
const tableBytesLimit = 2 ** 21;

export function planTable(shape: Shape): Plan | undefined {
  if (shape.nodeCount > tableNodeLimit) return undefined;
  const sets = interchangeableGates(shape);
  const combinations = sets.reduce((product, set) => product * (set.length + 1), 1);
  const alignment = tableEntry.bytes << (2 * shape.nodeCount);
  const tableBytes = alignment * combinations * combinations;
  if (tableBytes > tableBytesLimit) return undefined;
  const inputs: Input[] = [];
  let weight = alignment;
  for (const set of sets) {
    for (const channel of set)
      inputs.push({ channel, offset: 0, weights: [0, weight, weight * combinations] });
    weight *= set.length + 1;
  }
  return { kind: "table", inputs, tableBytes, alignment, keyBytes: 0, reach: [] };
}

export function planWide({ nodeCount, gates }: Shape): Plan {
  const inputs = gates.map(({ firstChannel: channel }, gate): Input => {
    const place = nodeCount + gate;
    const weight = 1 << (2 * (place % levelsPerWord));
    return { channel, offset: 4 * Math.floor(place / levelsPerWord), weights: [0, weight, weight << 1] };
  });
  const neededBytes = alignUp((nodeCount + gates.length) / 4 + wideRecord.familyBytes, 8);
  return {
    kind: "wide",
    inputs,
    tableBytes: 0,
    alignment: 0,
    keyBytes: Math.max(neededBytes, wideRecord.leastKeyBytes),
    reach: [...Array.from({ length: nodeCount }, (_, place) => [place]), ...gates.map(({ ends }) => ends)],
  };
}

/** Gates whose transistors are alike, and lie between the same nodes. Each is given as its first channel. */
function interchangeableGates({ gates }: Shape): number[][] {
  const sets = new Map<string, number[]>();
  for (const { firstChannel, roles } of gates) {
    const name = roles.sort().join();
    sets.set(name, [...(sets.get(name) ?? []), firstChannel]);
  }
  return [...sets.values()];
}
