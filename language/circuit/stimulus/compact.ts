/**
 * The form in which a stream holds a long stimulus.
 *
 * Such a stimulus drives and checks the same few lists of nodes again and again, with other values. So each action is
 * parted into its values and its *shape*, which is all the rest, and each shape is stored once.
 */
import { getOrMake } from "../../base/remember";
import { DigitReader, type PackedDigits, packDigits } from "./packed-digits";
import { type Action, type Analyzer, type Line, lineLimit, type Source, type Stimulus } from "./stimulus";

export interface CompactStimulus {
  readonly sources: readonly Source[];
  /** Actions whose values are empty, and whose checks stand in column 0. */
  readonly shapes: readonly Action[];
  /** For each line: its source, its number less that of the line before, and its shape. */
  readonly rows: Int32Array;
  /** For each check of each test, in order. */
  readonly columns: Uint32Array;
  /** The values of each line, in order. */
  readonly digits: PackedDigits;
  readonly analyzer?: Analyzer;
}

const rowLength = 3;
/** A shorter stimulus gains nothing, and in the plain form more releases can read it. */
const fewestLines = 1000;
/** What a stranger's stream may swell to. */
const digitLimit = 2 ** 29;
const checkLimit = 2 ** 24;

/** Undefined if it is better stored as it is. */
export function compact({ sources, lines, analyzer }: Stimulus): CompactStimulus | undefined {
  if (lines.length < fewestLines || lines.length > lineLimit) return undefined;
  const shapes = new Shapes();
  const rows = new Int32Array(rowLength * lines.length);
  const values: string[] = [];
  const columns: number[] = [];
  lines.forEach(({ source, line, action }, index) => {
    rows[rowLength * index] = source;
    rows[rowLength * index + 1] = line - (index === 0 ? 0 : lines[index - 1].line);
    rows[rowLength * index + 2] = shapes.indexOf(action);
    collectValues(action, values, columns);
  });
  const digitCount = values.reduce((sum, { length }) => sum + length, 0);
  if (digitCount > digitLimit || columns.length > checkLimit) return undefined;
  const digits = packDigits(values, digitCount);
  return {
    sources,
    shapes: shapes.all,
    rows,
    columns: Uint32Array.from(columns),
    digits,
    ...(analyzer && { analyzer }),
  };
}

/** Undefined if its parts do not fit together. */
export function expand(stimulus: CompactStimulus): Stimulus | undefined {
  if (!fitsTogether(stimulus)) return undefined;
  const { sources, shapes, rows, analyzer } = stimulus;
  const digits = new DigitReader(stimulus.digits);
  const columns = stimulus.columns.values();
  const lines: Line[] = [];
  for (let row = 0, line = 0; row < rows.length; row += rowLength) {
    line += rows[row + 1];
    if (line < 0 || rows[row] < 0) return undefined;
    lines.push({ source: rows[row], line, action: filled(shapes[rows[row + 2]], digits, columns) });
  }
  return { sources, lines, ...(analyzer && { analyzer }) };
}

function fitsTogether({ shapes, rows, columns, digits }: CompactStimulus): boolean {
  if (rows.length % rowLength !== 0 || rows.length > rowLength * lineLimit) return false;
  const widths = shapes.map(digitCountOf);
  let digitCount = 0;
  let checkCount = 0;
  for (let row = 0; row < rows.length; row += rowLength) {
    const index = rows[row + 2];
    if (index < 0 || index >= shapes.length) return false;
    const shape = shapes[index];
    digitCount += widths[index];
    if (shape.kind === "test") checkCount += shape.checks.length;
  }
  const hasItsDigits = [digits.low, digits.high].every(({ length }) => length === Math.ceil(digitCount / 8));
  return (
    hasItsDigits && checkCount === columns.length && digitCount <= digitLimit && checkCount <= checkLimit
  );
}

function digitCountOf(shape: Action): number {
  if (shape.kind === "drive") return shape.nodes.length;
  if (shape.kind === "assert") return shape.vector.nodes.length;
  if (shape.kind !== "test") return 0;
  return shape.checks.reduce((sum, { vector }) => sum + vector.nodes.length, shape.nodes.length);
}

function collectValues(action: Action, values: string[], columns: number[]): void {
  if (action.kind === "assert") values.push(action.expected);
  if (action.kind === "drive" || action.kind === "test") values.push(action.drives);
  if (action.kind !== "test") return;
  for (const { expected, column } of action.checks) {
    values.push(expected);
    columns.push(column);
  }
}

function emptied(action: Action): Action {
  if (action.kind === "drive") return { ...action, drives: "" };
  if (action.kind === "assert") return { ...action, expected: "" };
  if (action.kind !== "test") return action;
  const checks = action.checks.map(({ vector }) => ({ vector, expected: "", column: 0 }));
  return { ...action, drives: "", checks };
}

function filled(shape: Action, digits: DigitReader, columns: Iterator<number, undefined>): Action {
  if (shape.kind === "drive") return { ...shape, drives: digits.take(shape.nodes.length, "01XZ") };
  if (shape.kind === "assert") return { ...shape, expected: digits.take(shape.vector.nodes.length, "01X-") };
  if (shape.kind !== "test") return shape;
  const drives = digits.take(shape.nodes.length, "01XZ");
  const checks = shape.checks.map(({ vector }) => ({
    vector,
    expected: digits.take(vector.nodes.length, "01X-"),
    column: columns.next().value ?? 0,
  }));
  return { ...shape, drives, checks };
}

interface Branch {
  index?: number;
  children?: Map<unknown, Branch>;
}

/** Tells shapes apart by the identity of their parts, which the readers share between lines. */
class Shapes {
  readonly all: Action[] = [];
  private readonly root: Branch = {};

  indexOf(action: Action): number {
    const leaf = this.leafOf(action);
    return (leaf.index ??= this.all.push(emptied(action)) - 1);
  }

  private leafOf(action: Action): Branch {
    const kind = childOf(this.root, action.kind);
    if (action.kind === "drive") return childOf(kind, action.nodes);
    if (action.kind === "assert") return childOf(kind, action.vector);
    if (action.kind !== "test") return childOf(kind, action);
    const inputs = childOf(childOf(kind, action.nodes), action.clock);
    return action.checks.reduce((branch, { vector }) => childOf(branch, vector), inputs);
  }
}

function childOf(branch: Branch, key: unknown): Branch {
  const children = (branch.children ??= new Map<unknown, Branch>());
  return getOrMake(children, key, () => ({}));
}
