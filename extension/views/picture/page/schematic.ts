// Where a circuit's nodes and transistors go. As on paper, current flows down: from the supply, towards ground.
import type { CircuitPicture, PictureTransistor } from "../../../../daemon/client";

export interface Placed {
  readonly transistor: PictureTransistor;
  readonly column: number;
  /** Its two ends, as nodes and as rows. A supply has no wire of its own, and takes the row next to the other end. */
  readonly upper: number;
  readonly lower: number;
  readonly fromRow: number;
  readonly toRow: number;
}

export interface Schematic {
  /** The node whose wire is in each row. */
  readonly wires: readonly number[];
  readonly placed: readonly Placed[];
}

export function layOut({ nodes, transistors }: CircuitPicture): Schematic {
  const channels = transistors.filter(({ relation }) => relation === "channel");
  const heights = heightsOf({ nodes }, channels);
  const ends = new Set([0, ...channels.flatMap(({ source, drain }) => [source, drain])]);
  const wires = [...ends].filter((node) => node === 0 || nodes[node].role !== "supply");
  wires.sort((first, second) => heights[second] - heights[first] || second - first);
  const rankOf = (node: number): number =>
    wires.includes(node) ? wires.indexOf(node) : heights[node] > 0.5 ? -Infinity : Infinity;
  const spans = channels.map((transistor) => {
    const { source, drain } = transistor;
    const [upper, lower] = rankOf(source) <= rankOf(drain) ? [source, drain] : [drain, source];
    const fromRow = wires.includes(upper) ? rankOf(upper) : rankOf(lower) - 1;
    return { transistor, upper, lower, fromRow, toRow: wires.includes(lower) ? rankOf(lower) : fromRow + 1 };
  });
  // Short ones first, so that a stack in series stands in one column.
  const placed: Placed[] = [];
  for (const span of spans.sort(
    (first, second) => first.toRow - first.fromRow - (second.toRow - second.fromRow),
  )) {
    const taken = placed.filter(({ fromRow, toRow }) => fromRow < span.toRow && span.fromRow < toRow);
    let column = 0;
    while (taken.some((other) => other.column === column)) column++;
    placed.push({ ...span, column });
  }
  return { wires, placed };
}

/** The voltages that there would be if each transistor were a resistor. They never change, so nor does the layout. */
function heightsOf(
  { nodes }: Pick<CircuitPicture, "nodes">,
  channels: readonly PictureTransistor[],
): number[] {
  const heights = nodes.map(({ role, level }): number => (role === "supply" ? Number(level === "1") : 0.5));
  const neighbours = nodes.map((_, node) =>
    channels.flatMap(({ source, drain }) => (source === node ? drain : drain === node ? source : [])),
  );
  for (let round = 0; round < 100; round++) {
    neighbours.forEach((others, node) => {
      if (nodes[node].role === "supply" || others.length === 0) return;
      heights[node] = others.reduce((sum, other) => sum + heights[other], 0) / others.length;
    });
  }
  return heights.map((height) => Math.round(height * 1000) / 1000);
}
