/** What the rows of `transdefs.js` and `segdefs.js` mean. Lengths are in the drawing's units. */
import { SourceError } from "../../source/source-error";
import type { Span } from "../../source/source-file";
import type { Row, Value } from "./data";

export interface TransistorRow {
  readonly span: Span;
  readonly name: string;
  /** The numbers of its gate and of the ends of its channel. */
  readonly nodes: readonly number[];
  readonly centre?: { readonly x: number; readonly y: number };
  /** Absent where the table has only ones for it, as the Z80's has. */
  readonly size?: { readonly length: number; readonly width: number };
  readonly isWeak: boolean;
}

export interface SegmentRow {
  readonly span: Span;
  readonly node: number;
  readonly isPulledUp: boolean;
  readonly area: number;
}

// [name, gate, end, end, [left, right, bottom, top], [width, width, length, segments, area], isWeak]
export function transistorOn({ span, values }: Row): TransistorRow {
  const name = values[0];
  const nodes = values.slice(1, 4);
  if (typeof name !== "string" || nodes.length < 3 || !nodes.every(isNumber))
    throw new SourceError(
      span,
      "bad-value",
      "a transistor is a name, and the numbers of its gate and its two ends",
    );
  const [left, right, bottom, top] = numbersIn(values[4]);
  const [oneWidth, otherWidth, length] = numbersIn(values[5]);
  const width = Math.round((oneWidth + otherWidth) / 2);
  const hasSize = width > 0 && length > 0 && width * length > 1 && width * length < Infinity;
  return {
    span,
    name,
    nodes,
    centre: Number.isFinite(top) ? { x: (left + right) / 2, y: (bottom + top) / 2 } : undefined,
    size: hasSize ? { length, width } : undefined,
    isWeak: values[6] === true,
  };
}

// [node, '+' or '-', layer, x, y, x, y, ...]
export function segmentOn({ span, values }: Row): SegmentRow {
  const [node, pull] = values;
  const outline = values.slice(3);
  const area = outline.every(isNumber) ? areaOf(outline) : NaN;
  if (isNumber(node) && typeof pull === "string" && Number.isFinite(area))
    return { span, node, isPulledUp: pull === "+", area };
  throw new SourceError(
    span,
    "bad-value",
    "a segment is a node's number, '+' or '-', a layer, and pairs of x and y",
  );
}

function areaOf(outline: readonly number[]): number {
  let twice = 0;
  for (let x = 0; x < outline.length; x += 2) {
    const next = (x + 2) % outline.length;
    twice += outline[x] * outline[next + 1] - outline[next] * outline[x + 1];
  }
  return Math.abs(twice) / 2;
}

function isNumber(value: Value): value is number {
  return typeof value === "number";
}

function numbersIn(value: Value | undefined): number[] {
  return typeof value === "object" ? value.filter(isNumber) : [];
}
