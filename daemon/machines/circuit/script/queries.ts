// What a script prints. The forms are close to IRSIM's.
import type { Groups } from "../../../../language/base/groups";
import { nanosecondFs } from "../../../../language/circuit/reader/waveform";
import type { Query, Vector } from "../../../../language/circuit/stimulus/stimulus";
import { conductionNameOf, deviceOf } from "../devices";
import type { Change } from "../engines/engine";
import { X } from "../network/signals";
import type { RunningCircuit } from "../running-circuit";
import { digitOf, digitsAt } from "../values";

const lineWidth = 80;

export function answer(
  query: Query,
  circuit: RunningCircuit,
  watched: readonly Vector[],
  timeFs: number,
): string {
  switch (query.kind) {
    case "print":
      return `${query.text}\n`;
    case "show":
      return show(circuit, query.vectors.length > 0 ? query.vectors : watched, timeFs);
    case "channels":
      return query.nodes
        .map((node) => devicesAt(circuit, node, circuit.network.channels, "is on the channel of"))
        .join("");
    case "gates":
      return query.nodes.map((node) => devicesAt(circuit, node, circuit.network.gated, "gates")).join("");
    case "unknowns":
      return wrapped(["X nodes:", ...namesWhere(circuit, (node) => circuit.levels[node] === X)]);
    case "inputs":
      return inputs(circuit);
  }
}

export function show({ levels }: RunningCircuit, vectors: readonly Vector[], timeFs: number): string {
  const values = vectors.map(({ name, nodes }) => `${name}=${digitsAt(levels, nodes)}`);
  return `${wrapped(values)}time = ${formatTime(timeFs)}\n`;
}

/** A line for each traced node or vector that has just changed. */
export function traceOf(
  { levels }: RunningCircuit,
  traced: readonly Vector[],
  changes: readonly Change[],
  timeFs: number,
): string {
  const before = new Map(changes.map(({ node, from }) => [node, from]));
  const lineFor = ({ name, nodes }: Vector): string => {
    const previous = nodes.map((node) => digitOf(before.get(node) ?? levels[node])).join("");
    return `@ ${formatTime(timeFs)} ${name}: ${previous} -> ${digitsAt(levels, nodes)}\n`;
  };
  return traced
    .filter(({ nodes }) => nodes.some((node) => before.has(node)))
    .map(lineFor)
    .join("");
}

export function formatTime(timeFs: number): string {
  return `${(timeFs / nanosecondFs).toFixed(3)}ns`;
}

function inputs(circuit: RunningCircuit): string {
  const lists = Object.entries({ h: "1", l: "0", u: "X" }).map(([command, digit]) =>
    wrapped([`${command} inputs:`, ...namesWhere(circuit, (node) => circuit.inputOf(node) === digit)]),
  );
  return lists.join("");
}

function devicesAt(circuit: RunningCircuit, node: number, groups: Groups, relation: string): string {
  const { gates, sources, drains } = circuit.network.transistors;
  const terminal = (end: number): string => `${circuit.nameOf(end)}=${digitOf(circuit.levels[end])}`;
  const lines = Array.from(groups.of(node), (device) => {
    const { name, type } = deviceOf(circuit.netlist, device);
    const gate = type === "resistor" ? "" : ` gate ${terminal(gates[device])},`;
    const ends = `${terminal(sources[device])} ${terminal(drains[device])}`;
    return `  ${type}${gate} channel ${ends}: ${conductionNameOf(circuit, device)} (${name})\n`;
  });
  return `${terminal(node)} ${relation}${lines.length > 0 ? "" : " nothing"}\n${lines.join("")}`;
}

function namesWhere(circuit: RunningCircuit, holds: (node: number) => boolean): string[] {
  return [...circuit.levels.keys()].filter(holds).map((node) => circuit.nameOf(node));
}

function wrapped(words: readonly string[]): string {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < lineWidth) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines.map((line) => `${line}\n`).join("");
}
