/** The lines of a `.sim` file: which kinds there are, and what their fields mean. */
import type { Diagnostics } from "../source/diagnostics";
import type { Word } from "../source/scanner";
import type { SourceFile } from "../source/source-file";

const formats = ["MIT", "SU", "LBL"] as const;

export interface Dialect {
  readonly format: (typeof formats)[number];
  readonly micronsPerUnit: number;
}

export const defaultDialect: Dialect = { format: "MIT", micronsPerUnit: 1 };

export interface RecordKind {
  readonly description: string;
  /** The fields that are nodes. They come first. */
  readonly nodes: readonly string[];
  /** The fields after those. */
  readonly values: readonly string[];
}

function transistor(description: string): RecordKind {
  return { description, nodes: ["gate", "source", "drain"], values: ["length", "width", "x", "y"] };
}

function onOneNode(description: string, ...values: string[]): RecordKind {
  return { description, nodes: ["node"], values };
}

const capacitor = { description: "a capacitor", nodes: ["node", "other node"], values: ["femtofarads"] };

/** By the first character of the line. */
export const recordKinds = new Map<string, RecordKind>([
  ["n", transistor("an n-channel transistor")],
  ["e", transistor("an n-channel enhancement transistor")],
  ["p", transistor("a p-channel transistor")],
  ["d", transistor("a depletion transistor")],
  ["C", capacitor],
  ["c", capacitor],
  ["r", { description: "a resistor", nodes: ["node", "other node"], values: ["ohms"] }],
  ["=", { description: "other names for a node", nodes: ["node", "alias"], values: [] }],
  ["@", { description: "another file to read", nodes: [], values: ["file"] }],
  ["A", onOneNode("an attribute of a node", "text")],
  ["R", onOneNode("the lumped resistance of a node", "ohms")],
  ["N", onOneNode("the areas and perimeters of a node", "geometry")],
  ["M", onOneNode("the areas and perimeters of a node", "geometry")],
  ["t", onOneNode("the thresholds of a node", "low", "high")],
  ["D", onOneNode("the delays of a node", "rise", "fall")],
]);

export interface SimRecord {
  readonly head: Word;
  readonly letter: string;
  readonly fields: readonly Word[];
}

/** A label may hold spaces between double quotes. */
const wordPattern = /[gsd]=(?:"[^"]*"|\S)*|\S+/g;

/** Every line that is not blank or a comment, or only those that `linePattern` (global) finds. */
export function* recordsOf(file: SourceFile, linePattern = /[^\n]+/g): Generator<SimRecord> {
  for (const { 0: line, index } of file.text.matchAll(linePattern)) {
    const record = recordOf(wordsOf(file, line, index));
    if (record) yield record;
  }
}

/** The record on the line of an offset, if that has one. */
export function recordAt(file: SourceFile, offset: number): SimRecord | undefined {
  const { start, end } = file.lineSpan(file.placeAt(offset).line);
  return recordOf(wordsOf(file, file.text.slice(start, end), start));
}

function recordOf([head, ...fields]: Word[]): SimRecord | undefined {
  return head && !head.text.startsWith("|") ? { head, letter: head.text[0], fields } : undefined;
}

function wordsOf(file: SourceFile, line: string, offset: number): Word[] {
  const words: Word[] = [];
  wordPattern.lastIndex = 0;
  for (let match; (match = wordPattern.exec(line)) && match[0] !== "|";) {
    words.push({ text: match[0], span: file.span(offset + match.index, offset + wordPattern.lastIndex) });
  }
  return words;
}

/** The fields that this very record has, or ought to have. Undefined if its kind is unknown. */
export function kindOf({ letter, fields }: SimRecord, { format }: Dialect): RecordKind | undefined {
  const kind = recordKinds.get(letter);
  if (!kind) return undefined;
  if (kind.nodes[0] === "gate" && format === "LBL") return { ...kind, nodes: [...kind.nodes, "bulk"] };
  if (kind === capacitor && fields.length < 3) return { ...kind, nodes: ["node"] };
  if (letter === "=") return { ...kind, nodes: [...kind.nodes, ...fields.slice(2).map(() => "alias")] };
  return kind;
}

/** What the first line says, as in `| units: 100 tech: nmos format: MIT`. */
export function dialectOf(file: SourceFile, inherited: Dialect, diagnostics?: Diagnostics): Dialect {
  const line = file.text.slice(0, file.lineSpan(1).end);
  if (!/^\s*\|\s*units:/i.test(line)) return inherited;
  const valueOf = (name: string): Word | undefined => {
    const range = new RegExp(`\\b${name}:\\s*(\\S+)`, "id").exec(line)?.indices?.[1];
    return range && { text: line.slice(...range), span: file.span(...range) };
  };
  const [units, format] = [valueOf("units"), valueOf("format")];
  const centimicrons = Number(units?.text);
  const isScale = centimicrons > 0 && centimicrons < Infinity;
  if (!isScale) {
    const message = "the units must be a number above 0: the centimicrons in one unit of length";
    diagnostics?.error(units?.span ?? file.lineSpan(1), "bad-value", message);
  }
  const known = formats.find((name) => name === format?.text.toUpperCase());
  if (format && !known) {
    const message = `the format '${format.text}' is none of ${formats.join(", ")}; it is read as MIT`;
    diagnostics?.warning(format.span, "unknown-format", message);
  }
  return { format: known ?? "MIT", micronsPerUnit: isScale ? centimicrons / 100 : 1 };
}
