/**
 * A circuit that a program drives, as Rosemary's tests did: set some ports, settle, and look.
 *
 *     const adder = new Circuit(wireCircuit("adder.thy").design, { statePoints: 1 });
 *     adder.port("a{7:0}").drive(200);
 *     adder.port("b{7:0}").drive(100);
 *     adder.settle();
 *     adder.port("carry sum{7:0}").read(); // 300
 *
 * It is a `Machine` with no script, so whatever holds one as a part has its snapshots, triggers and inspector too.
 */
import { getOrMake } from "../../../language/base/remember";
import { nanosecondFs } from "../../../language/circuit/reader/waveform";
import { UserError } from "../../../language/base/user-error";
import type { Vector } from "../../../language/circuit/stimulus/stimulus";
import { VectorNames } from "../../../language/circuit/stimulus/vector-names";
import type { Machine } from "../machine";
import type { Engine } from "../machine-kind";
import type { Snapshot } from "../snapshot";
import type { DriveName } from "./cells/behaviour";
import type { CircuitParts } from "./design";
import { CircuitMachine } from "./machine";
import { digitsAt, driveNamed, requireFit, toDigits, type Value, valueAt } from "./values";

export interface CircuitOptions {
  readonly engine?: Engine;
  /** How many states can be saved at once. The default is none. */
  readonly statePoints?: number;
}

/** Some nodes, the most significant first. What is done to them takes effect at the next settle. */
export interface CircuitPort extends Vector {
  readonly width: number;
  /** A number, or digits if any bit is X or there are more than 53. */
  read(): Value;
  /** Digits may include `Z`. The default is an ideal source. At `force`, each settle checks that nothing else won. */
  drive(value: Value, strength?: DriveName): void;
  /** Drives nothing, and has each settle check for this value. An expected X matches only X. */
  expect(value: Value): void;
  release(): void;
}

export interface Settling {
  /** A message for each port that does not have the value expected or forced, and for each cell that asked to stop. */
  readonly failures: readonly string[];
  /** The nodes that became X because they would not settle. */
  readonly oscillating: readonly string[];
}

interface StatePoint {
  readonly snapshot: Snapshot;
  readonly expected: ReadonlyMap<CircuitPort, string>;
}

const defaultStepNs = 10;

export class Circuit {
  private readonly inner: CircuitMachine;
  private readonly names: VectorNames;
  private readonly ports = new Map<string, CircuitPort>();
  private readonly statePointCount: number;
  private readonly statePoints = new Map<number, StatePoint>();
  private readonly origin: Snapshot;
  private expected = new Map<CircuitPort, string>();

  constructor(parts: CircuitParts, { engine = "compiled", statePoints = 0 }: CircuitOptions = {}) {
    this.inner = new CircuitMachine({ ...parts, stimulus: { sources: [], lines: [] } }, engine);
    this.names = new VectorNames(this.inner.circuit.names);
    this.statePointCount = statePoints;
    this.origin = this.inner.snapshot();
  }

  get machine(): Machine {
    return this.inner;
  }

  /** By names and ranges, with spaces between. Throws a `UserError` if one is not there. */
  port(names: string): CircuitPort {
    return getOrMake(this.ports, names, () => this.portFor(this.names.list(names)));
  }

  /** Settles, then lets time pass. A generator's edge within that time settles it again. */
  settle(stepNs = defaultStepNs): Settling {
    const { circuit, transcript } = this.inner;
    const noted = transcript.notesLength("failure");
    this.schedule(stepNs);
    this.inner.run({});
    const stops = transcript.notesLength("failure") > noted ? transcript.notes("failure", noted) : [];
    return {
      failures: [...stops.map(({ message }) => message), ...this.mismatches()],
      oscillating: circuit.simulator.oscillation().map((node) => circuit.nameOf(node)),
    };
  }

  /** Asks for a settle and leaves it to `machine.run`, which can take it a wave at a time. */
  schedule(stepNs = defaultStepNs): void {
    const stepFs = Math.round(stepNs * nanosecondFs);
    if (!(Number.isSafeInteger(stepFs) && stepFs > 0))
      throw new UserError(`${stepNs} ns is no length for a step`);
    this.inner.driver.interject({ kind: "step", stepFs });
  }

  saveState(point: number): void {
    this.checkStatePoint(point);
    this.statePoints.set(point, { snapshot: this.inner.snapshot(), expected: new Map(this.expected) });
  }

  restoreState(point: number): void {
    this.checkStatePoint(point);
    const saved = this.statePoints.get(point);
    if (!saved) throw new UserError(`nothing has been saved at state point ${point}`);
    this.inner.restore(saved.snapshot);
    this.expected = new Map(saved.expected);
  }

  /** Makes every node, port and cell as it was at first. */
  initialize(): void {
    this.inner.restore(this.origin);
    this.expected.clear();
  }

  private checkStatePoint(point: number): void {
    if (Number.isInteger(point) && point >= 0 && point < this.statePointCount) return;
    throw new UserError(
      `there is no state point ${point}: the circuit was made with ${this.statePointCount}`,
    );
  }

  private portFor({ name, nodes }: Vector): CircuitPort {
    const width = nodes.length;
    const digitsOf = (value: Value): string => toDigits(requireFit(value, width, name), width);
    const port: CircuitPort = {
      name,
      nodes,
      width,
      read: () => valueAt(this.inner.circuit.levels, nodes),
      drive: (value, strength = "infinite") =>
        this.set(port, digitsOf(value), strength, strength === "force"),
      expect: (value) => this.set(port, digitsOf(value), "none", true),
      release: () => this.set(port, "Z".repeat(width), "none", false),
    };
    return port;
  }

  private set(port: CircuitPort, digits: string, strength: DriveName, isChecked: boolean): void {
    const { atRest, driver } = this.inner;
    if (!atRest) throw new UserError(`'${port.name}' cannot be changed in the middle of a settle`);
    driver.inputs.drive(
      port.nodes,
      strength === "none" ? "Z".repeat(port.width) : digits,
      driveNamed(strength),
    );
    if (isChecked) this.expected.set(port, digits);
    else this.expected.delete(port);
  }

  private *mismatches(): Iterable<string> {
    for (const [{ name, nodes }, expected] of this.expected) {
      const actual = digitsAt(this.inner.circuit.levels, nodes);
      const differs = Array.from(expected).some((digit, bit) => digit !== "Z" && digit !== actual[bit]);
      if (differs) yield `${name} is ${actual}, expected ${expected}`;
    }
  }
}
