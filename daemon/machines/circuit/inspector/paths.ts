// What the model found in a vicinity, in terms of supplies, inputs and cells.
import type { Element } from "../../../../language/circuit/netlist/netlist";
import type { RunningCell } from "../cells/running-cell";
import { elementOf } from "../devices";
import type { Contest, Path as ModelPath } from "../models/model";
import { type Conduction, conductionOf, H, L, type Level, X } from "../network/signals";
import type { RunningCircuit } from "../running-circuit";
import type { CircuitContext } from "../context";

export interface Source {
  readonly kind: "supply" | "input" | "cell" | "charge";
  readonly node: number;
  readonly level: Level;
  readonly cell?: RunningCell;
}

/** From a source to a node: `devices[k]` joins `nodes[k]` to `nodes[k + 1]`. */
export interface Path {
  readonly source: Source;
  readonly nodes: readonly number[];
  readonly devices: readonly number[];
}

/** A node's vicinity, as it stands or as the last wave found it. */
export class Vicinity {
  readonly contest: Contest | undefined;
  private readonly members: ReadonlySet<number>;
  private readonly paths: Record<"deciding" | "high" | "low", ModelPath | undefined>;
  private readonly level: Level;
  private readonly undone: ReadonlyMap<number, Level>;

  constructor(
    readonly circuit: RunningCircuit,
    readonly node: number,
    when: "now" | "lastWave",
  ) {
    const { simulator } = circuit;
    const found = simulator.examine(node, when, (solver) => ({
      members: new Set(solver.vicinity.members),
      level: solver.levelOf(node),
      contest: solver.contestAt(node),
      paths: {
        deciding: solver.decidingPath(node),
        high: solver.possiblePath(node, H),
        low: solver.possiblePath(node, L),
      },
    }));
    ({ members: this.members, level: this.level, contest: this.contest, paths: this.paths } = found);
    this.undone = new Map(when === "now" ? [] : simulator.changes().map(({ node, from }) => [node, from]));
  }

  get nodes(): number[] {
    return [...this.members];
  }

  get levels(): Uint8Array {
    const levels = this.circuit.levels.slice();
    for (const [node, level] of this.undone) levels[node] = level;
    return levels;
  }

  has(node: number): boolean {
    return this.members.has(node);
  }

  levelOf(node: number): Level {
    return this.undone.get(node) ?? this.circuit.simulator.level(node);
  }

  gateOf(device: number): number {
    return this.circuit.network.transistors.gates[device];
  }

  conduction(device: number): Conduction {
    return conductionOf(this.circuit.network.transistors.types[device], this.levelOf(this.gateOf(device)));
  }

  /** The path of the signal that surely brings the node its level. */
  definitePath(): Path | undefined {
    return this.withSource(this.paths.deciding, this.level);
  }

  /** The path of the strongest signal that may bring `level`: one that surely conducts, if there is a choice. */
  possiblePath(level: typeof H | typeof L): Path | undefined {
    return this.withSource(level === H ? this.paths.high : this.paths.low, level);
  }

  private withSource(path: ModelPath | undefined, level: Level): Path | undefined {
    if (!path) return undefined;
    const { origin, nodes, devices } = path;
    const [node] = nodes;
    const charge: Source = { kind: "charge", node, level: this.levelOf(node) };
    return { source: origin === "charge" ? charge : this.driverOf(node, level), nodes, devices };
  }

  /** Of the strongest ports on a node, the first that may give it `wanted`. */
  private driverOf(node: number, wanted: Level): Source {
    const { network, simulator } = this.circuit;
    const fixed = network.fixed.get(node);
    if (fixed !== undefined) return { kind: "supply", node, level: fixed };
    const { driveRanks } = simulator.model;
    const offers = [{ ...simulator.testPort(node), cell: undefined }, ...this.circuit.cellOffersAt(node)];
    const strongest = offers.toSorted((first, second) => driveRanks[second.drive] - driveRanks[first.drive]);
    const { level, cell } = strongest.find((offer) => [wanted, X].includes(offer.level)) ?? strongest[0];
    return cell ? { kind: "cell", node, level, cell } : { kind: "input", node, level };
  }
}

/** The last transistor on the path by which the last wave changed a node. */
export function deviceBehind({ circuit }: CircuitContext, node: number): Element | undefined {
  const vicinity = new Vicinity(circuit, node, "lastWave");
  const paths =
    circuit.levels[node] === X
      ? [vicinity.possiblePath(L), vicinity.possiblePath(H)]
      : [vicinity.definitePath()];
  const device = paths.flatMap((path) => path?.devices.slice(-1) ?? []).at(0);
  return device === undefined ? undefined : elementOf(circuit.netlist, device);
}
