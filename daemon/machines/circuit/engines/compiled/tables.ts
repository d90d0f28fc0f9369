/**
 * Lookup tables, for small components with no X about them.
 *
 * A component's state is packed into a few bits: one for each node's level, then one counter for each set of
 * interchangeable gates, such as the inputs of a NOR, holding how many of them are H. Added to the address of a
 * table, that is the component's key. A gate that changes adds to the key or takes from it, and one load then
 * tells which nodes flip. Entries are filled on first use by the plain solver.
 */
import { blankTable } from "./records";
import { noGate, type Shape } from "./shapes";

/** A verdict has a bit for each. */
const nodeLimit = 7;

export interface TablePlan {
  readonly kind: "table";
  readonly keyBits: number;
  /** By channel: what its gate adds to the key when H. It is 0 for all but a gate's first channel. */
  readonly weights: readonly number[];
  /** The address of the table for each combination of ports that has been met. */
  readonly tables: Map<number, number>;
}

export function planTable(shape: Shape): TablePlan | undefined {
  if (shape.sizes.length > nodeLimit) return undefined;
  const weights = shape.channels.map(() => 0);
  let keyBits = shape.sizes.length;
  for (const firstChannels of interchangeableGates(shape)) {
    for (const channel of firstChannels) weights[channel] = 2 ** keyBits;
    keyBits += 32 - Math.clz32(firstChannels.length);
  }
  return keyBits <= blankTable.keyBits ? { kind: "table", keyBits, weights, tables: new Map() } : undefined;
}

/** Gates whose transistors are alike, and lie between the same nodes. Each is given as its first channel. */
function interchangeableGates({ channels }: Shape): Iterable<number[]> {
  const gates: { firstChannel: number; roles: Set<string> }[] = [];
  channels.forEach(({ gate, type, strength, node, otherEnd }, channel) => {
    if (gate === noGate) return;
    gates[gate] ??= { firstChannel: channel, roles: new Set() };
    gates[gate].roles.add(`${type} ${strength} ${node} ${otherEnd}`);
  });
  const sets = new Map<string, number[]>();
  for (const { firstChannel, roles } of gates) {
    const name = [...roles].sort().join();
    sets.set(name, [...(sets.get(name) ?? []), firstChannel]);
  }
  return sets.values();
}

/** Hands out tables from a fixed stretch of memory, since growing it would detach every view of it. */
export class TableSpace {
  constructor(
    private next: number,
    private readonly end: number,
  ) {}

  /** `ports` names what drives the component's nodes. Once the space is used up, the answer is the blank table. */
  tableFor(plan: TablePlan, ports: number): number {
    let table = plan.tables.get(ports);
    if (table === undefined) plan.tables.set(ports, (table = this.allocate(2 ** plan.keyBits)));
    return table;
  }

  private allocate(bytes: number): number {
    // The levels are the lowest bits of a key, and are flipped in place.
    const alignment = Math.min(bytes, 2 ** nodeLimit);
    const table = Math.ceil(this.next / alignment) * alignment;
    if (table + bytes > this.end) return blankTable.address;
    this.next = table + bytes;
    return table;
  }
}
