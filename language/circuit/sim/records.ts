/** The lines of a `.sim` file: which kinds there are, and what their fields mean. */
import type { Diagnostics } from "../../source/diagnostics";
import type { Word } from "../../source/scanner";
import type { SourceFile } from "../../source/source-file";
import { micronsOf } from "./quantities";

const formats = ["MIT", "SU", "LBL"] as const;

export interface Dialect {
  readonly format: (typeof formats)[number];
  readonly micronsPerUnit: number;
}

const headingLimitCharacters = 1000;
const sampleCharacters = 100_000;
/** A millimetre. */
const absurdUnits = 100_000;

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

/** The order of an `x` record's nodes, if its device is a transistor. */
const deviceNodes = ["gate", "source", "drain", "bulk"];

/** By the first character of the line. */
export const recordKinds = new Map<string, RecordKind>([
  ["n", transistor("an n-channel transistor")],
  ["e", transistor("an n-channel enhancement transistor")],
  ["p", transistor("a p-channel transistor")],
  ["d", transistor("a depletion transistor")],
  [
    "x",
    { description: "a device, by the name of its model", nodes: deviceNodes, values: ["l=", "w=", "model"] },
  ],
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
  ["D", onOneNode("the delays of a node or, from Magic, a diode", "rise", "fall")],
]);

export interface SimRecord {
  readonly head: Word;
  readonly letter: string;
  readonly fields: readonly Word[];
}

/** A label may hold spaces between double quotes. */
const wordPattern = /[gsd]=(?:"[^"]*"|\S)*|\S+/g;

/** Every line that is not blank or a comment, or only those that `linePattern` (global) finds. */
export function* recordsOf(file: SourceFile, linePattern = /\S[^\n]*/g): Generator<SimRecord> {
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
  if (letter === "x") return { ...kind, nodes: deviceNodes.slice(0, nodeCountOfDevice(fields)) };
  if (kind.nodes[0] === "gate" && format === "LBL") return { ...kind, nodes: [...kind.nodes, "bulk"] };
  if (kind === capacitor && fields.length < 3) return { ...kind, nodes: ["node"] };
  if (letter === "=") return { ...kind, nodes: [...kind.nodes, ...fields.slice(2).map(() => "alias")] };
  return kind;
}

/** The nodes end at the first parameter, or else at the model. */
function nodeCountOfDevice(fields: readonly Word[]): number {
  const parameter = fields.findIndex(({ text }) => /^\w+=/.test(text));
  return parameter < 0 ? Math.max(fields.length - 1, 0) : parameter;
}

/** In a file with no heading, the first transistor with more than three fields tells: is the next a node or a length? */
function formatByShape(file: SourceFile): Dialect["format"] | undefined {
  const sample = file.text.slice(0, sampleCharacters);
  const next = /^[^\S\n]*[nepd]\S*(?:[^\S\n]+[^\s|]\S*){3}[^\S\n]+(?![gsd]=|\|)(\S+)(.*)/m.exec(sample);
  if (!next) return undefined;
  const hasEvenRest = (next[2].replace(/\s(\||[gsd]=).*/, "").match(/\S+/g)?.length ?? 0) % 2 === 0;
  const isLength = !Number.isNaN(micronsOf(next[1], 1));
  if (isLength) return hasEvenRest ? undefined : "MIT";
  return hasEvenRest ? "LBL" : undefined;
}

/** What the first line says, as in `| units: 100 tech: nmos format: MIT`. */
export function dialectOf(file: SourceFile, inherited: Dialect, diagnostics?: Diagnostics): Dialect {
  const [line] = file.text.slice(0, headingLimitCharacters).split("\n", 1);
  if (!/^\s*\|\s*units:/i.test(line))
    return { ...inherited, format: formatByShape(file) ?? inherited.format };
  const valueOf = (name: string): Word | undefined => {
    const range = new RegExp(`\\b${name}:\\s*(\\S+)`, "id").exec(line)?.indices?.[1];
    return range && { text: line.slice(...range), span: file.span(...range) };
  };
  const units = valueOf("units");
  const format = valueOf("format");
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
  return { format: known ?? "MIT", micronsPerUnit: isScale ? micronsIn(centimicrons) : 1 };
}

/** For Sky130, Magic writes units a million times too large: 500000 for half a centimicron. */
function micronsIn(centimicrons: number): number {
  return centimicrons / (centimicrons >= absurdUnits ? 1e8 : 100);
}
