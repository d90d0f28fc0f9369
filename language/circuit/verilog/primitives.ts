/** Verilog's switches and gates as transistors. A gate is the plain static CMOS one. */
import { TransistorType } from "../netlist/netlist";
import type { Strength } from "./syntax";

const { n, p } = TransistorType;

/** Where the devices of one primitive go. */
export interface Devices {
  /** The supply of this level. */
  rail(level: 0 | 1): number;
  isSupply(node: number): boolean;
  newNode(): number;
  transistor(type: TransistorType, gate: number, source: number, drain: number, strength?: Strength): void;
  resistor(first: number, second: number, strength: Strength): void;
}

export interface Primitive {
  /** For messages. A name that ends in dots stands for one or more. */
  readonly terminals: readonly string[];
  build(devices: Devices, nodes: readonly number[], strength: Strength): void;
}

/** The function of `inputs` comes out at `output`. */
type Gate = (devices: Devices, output: number, inputs: readonly number[], strength?: Strength) => void;

/** Transistors of one type in series, from their own supply to `output`. */
function stack(
  devices: Devices,
  type: TransistorType,
  output: number,
  gates: readonly number[],
  strength?: Strength,
): void {
  let source = devices.rail(type === n ? 0 : 1);
  for (const [index, gate] of gates.entries()) {
    const drain = index === gates.length - 1 ? output : devices.newNode();
    devices.transistor(type, gate, source, drain, strength);
    source = drain;
  }
}

function complementary(series: TransistorType, parallel: TransistorType): Gate {
  return (devices, output, inputs, strength) => {
    stack(devices, series, output, inputs, strength);
    for (const input of inputs) stack(devices, parallel, output, [input], strength);
  };
}

const nand = complementary(n, p);
const nor = complementary(p, n);

function outputOf(gate: Gate, devices: Devices, inputs: readonly number[]): number {
  const output = devices.newNode();
  gate(devices, output, inputs);
  return output;
}

function inverted(gate: Gate): Gate {
  return (devices, output, inputs, strength) =>
    nand(devices, output, [outputOf(gate, devices, inputs)], strength);
}

const xorOfTwo: Gate = (devices, output, [a, b], strength) => {
  const notBoth = outputOf(nand, devices, [a, b]);
  const sides = [a, b].map((input) => outputOf(nand, devices, [input, notBoth]));
  nand(devices, output, sides, strength);
};

const xor: Gate = (devices, output, [last, ...others], strength) => {
  const first = others.pop() ?? devices.rail(0);
  const rest = others.reduce((sum, input) => outputOf(xorOfTwo, devices, [sum, input]), first);
  xorOfTwo(devices, output, [rest, last], strength);
};

function gate(build: Gate): Primitive {
  return {
    terminals: ["output", "input..."],
    build: (devices, [output, ...inputs], strength) => build(devices, output, inputs, strength),
  };
}

/** `buf` and `not` may have several outputs, and their input comes last. */
function buffer(build: Gate): Primitive {
  return {
    terminals: ["output...", "input"],
    build(devices, nodes, strength) {
      for (const output of nodes.slice(0, -1)) build(devices, output, nodes.slice(-1), strength);
    },
  };
}

/** It drives while its control would turn on a transistor of `type`. */
function threeState(type: TransistorType, isInverting: boolean): Primitive {
  return {
    terminals: ["output", "input", "control"],
    build(devices, [output, input, control], strength) {
      // A supply needs no buffer.
      if (!isInverting && devices.isSupply(input))
        return devices.transistor(type, control, input, output, strength);
      const data = isInverting ? input : outputOf(nand, devices, [input]);
      stack(devices, type, output, [data, control], strength);
      stack(devices, type === n ? p : n, output, [data, outputOf(nand, devices, [control])], strength);
    },
  };
}

/** One transistor for each control, side by side. With no control it always conducts. */
function switches(name: string, types: readonly TransistorType[]): [string, Primitive][] {
  const terminals = ["output", "input", ...types.map((type) => (type === n ? "nControl" : "pControl"))];
  const having = (strength: Strength): Primitive => ({
    terminals,
    build(devices, [drain, source, ...gates]) {
      if (types.length === 0) devices.resistor(drain, source, strength);
      for (const [index, type] of types.entries())
        devices.transistor(type, gates[index], source, drain, strength);
    },
  });
  return [
    [name, having("strong")],
    [`r${name}`, having("weak")],
  ];
}

function pull(level: 0 | 1): Primitive {
  return {
    terminals: ["output"],
    build: (devices, [node]) => devices.resistor(node, devices.rail(level), "weak"),
  };
}

export const primitives: ReadonlyMap<string, Primitive> = new Map([
  ...switches("nmos", [n]),
  ...switches("pmos", [p]),
  ...switches("cmos", [n, p]),
  ...switches("tran", []),
  ...switches("tranif1", [n]),
  ...switches("tranif0", [p]),
  ["pulldown", pull(0)],
  ["pullup", pull(1)],
  ["nand", gate(nand)],
  ["nor", gate(nor)],
  ["and", gate(inverted(nand))],
  ["or", gate(inverted(nor))],
  ["xor", gate(xor)],
  ["xnor", gate(inverted(xor))],
  ["not", buffer(nand)],
  ["buf", buffer(inverted(nand))],
  ["bufif1", threeState(n, false)],
  ["bufif0", threeState(p, false)],
  ["notif1", threeState(n, true)],
  ["notif0", threeState(p, true)],
]);

export const primitiveNames: ReadonlySet<string> = new Set(primitives.keys());

export function takes({ terminals }: Primitive, count: number): boolean {
  return terminals.some((name) => name.endsWith("..."))
    ? count >= terminals.length
    : count === terminals.length;
}
