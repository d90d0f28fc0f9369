/**
 * The reader of test vectors.
 *
 *     in:    a=(a1 a0) cin
 *     out:   sum=(s2 s1 s0)
 *     clock: ck
 *     3 1 | 4
 *     (1 0) Z | (0 1 X)
 */
import { counted } from "../../base/counting";
import type { Word } from "../../source/scanner";
import { placeOf, type SourceFile, type Span, spanning } from "../../source/source-file";
import { changeTo, closest, didYouMean } from "../../source/suggest";
import { UserError } from "../../base/user-error";
import { Binder, missingNode, type StimulusContext } from "./binder";
import { fitsStimulusLimits } from "./file-limits";
import { headings, isHeading, type Item, itemsOf, oracleLinesOf } from "./oracle-lines";
import { type Action, type Line, lineLimit, type Stimulus, type Vector } from "./stimulus";
import { digitsOf } from "./values";

export function readOracle(file: SourceFile, context: StimulusContext): Stimulus {
  const reader = new OracleReader(context);
  const lines: Line[] = [];
  let linesRead = 0;
  for (const words of fitsStimulusLimits(file, context.diagnostics) ? oracleLinesOf(file) : []) {
    if (context.diagnostics.isOverwhelmed) break;
    const { span } = words[0];
    if (++linesRead > lineLimit) {
      const message = `this file passes the limit of ${counted(lineLimit, "line")}`;
      context.diagnostics.error(span, "script-too-long", message);
      break;
    }
    for (const action of reader.read(words)) lines.push({ source: 0, line: placeOf(span).line, action });
  }
  return { sources: [{ file: file.path }], lines };
}

interface Column {
  /** Every line shares it. */
  readonly vector: Vector;
  /** False if a name in it was not found, and so might have stood for any number of nodes. */
  readonly hasKnownWidth: boolean;
}

class OracleReader {
  private readonly binder: Binder;
  private readonly columns = new Map<string, Column[]>(headings.map((heading) => [heading, []]));
  private hasVectors = false;
  /** Every vector has this one list. */
  private inputNodes: number[] | undefined;
  private hasBrokenHeading = false;

  constructor(private readonly context: StimulusContext) {
    this.binder = new Binder(context);
  }

  read(words: readonly Word[]): Action[] {
    if (isHeading(words[0])) return this.heading(words[0], words.slice(1));
    if (this.isForeignComment(words[0])) {
      this.error(words[0].span, "syntax", "a comment in test vectors begins with '--'");
      return [];
    }
    this.hasVectors = true;
    const test = this.hasBrokenHeading ? undefined : this.vector(words);
    return test ? [test] : [];
  }

  /** A vector may begin with its bar, if there are outputs and no inputs. */
  private isForeignComment({ text }: Word): boolean {
    const mayBeginWithBar = this.columnsOf("in:").length === 0 && this.columnsOf("out:").length > 0;
    return text === "|" ? !mayBeginWithBar : /^(#|\/[/*]|[*;])/.test(text);
  }

  // in: a=(a1 a0) cin
  private heading(heading: Word, words: readonly Word[]): Action[] {
    const { text, span } = heading;
    const columns = this.columns.get(text.toLowerCase());
    const items = columns ? this.items(words) : this.unknownHeading(heading);
    this.hasBrokenHeading ||= !items;
    if (!columns || !items) return [];
    if (this.hasVectors) this.error(span, "late-heading", `'${text}' must come before the first vector`);
    const added = items.map((item) => this.column(item));
    for (const column of added) columns.push(column);
    if (columns === this.columnsOf("clock:")) this.checkClock(span, columns);
    // A label is a vector like a script's, so that debuggers and waveforms show it as one number.
    return added.filter((_, index) => items[index].label).map(({ vector }) => ({ kind: "vector", vector }));
  }

  private unknownHeading({ text, span }: Word): undefined {
    const suggestion = closest(text, headings);
    const message = `'${text}' is none of the headings ${headings.join(" ")}${didYouMean(suggestion)}`;
    this.context.diagnostics.error(span, "unknown-heading", message, changeTo(span, suggestion));
    return undefined;
  }

  private column({ label, words }: Item): Column {
    const nodes = this.binder.nodesOf(words);
    const vector = { name: label?.text ?? words.map(({ text }) => text).join(","), nodes };
    if (label) this.context.listener?.defined(label, vector);
    return { vector, hasKnownWidth: !nodes.includes(missingNode) };
  }

  private checkClock(span: Span, columns: readonly Column[]): void {
    const nodes = columns.flatMap(({ vector }) => vector.nodes);
    if (nodes.length === 1) this.binder.checkDrives(span, nodes, "Z");
    else this.error(span, "bad-clock", "expected one node as the clock");
  }

  // 3 (1 0) Z | 4 U
  private vector(words: readonly Word[]): Action | undefined {
    const span = spanning(words[0].span, words[words.length - 1].span);
    const inputs = this.columnsOf("in:");
    const outputs = this.columnsOf("out:");
    if (inputs.length + outputs.length === 0) {
      this.hasBrokenHeading = true;
      return this.error(
        span,
        "no-columns",
        "list the columns before the first vector, with 'in:' and 'out:'",
      );
    }
    const bar = words.findIndex(({ text }) => text === "|");
    if (bar < 0) return this.error(span, "syntax", "expected '|' between the inputs and the outputs");
    const second = words.find(({ text }, index) => text === "|" && index > bar);
    if (second)
      return this.error(second.span, "syntax", "a vector has one '|', and a comment begins with '--'");
    const given = this.side(span, "input", words.slice(0, bar), inputs);
    const expected = this.side(span, "output", words.slice(bar + 1), outputs);
    if (!given || !expected) return undefined;
    const clock = this.columnsOf("clock:").at(0)?.vector.nodes[0];
    return {
      kind: "test",
      nodes: (this.inputNodes ??= inputs.flatMap(({ vector }) => vector.nodes)),
      drives: given.map((item, index) => this.drives(item, inputs[index])).join(""),
      ...(clock === undefined ? {} : { clock }),
      checks: expected
        .map((item, index) => ({
          vector: outputs[index].vector,
          expected: this.pattern(item, outputs[index]),
          column: placeOf(item.span).column,
        }))
        .filter(({ expected }) => /[^-]/.test(expected)),
    };
  }

  private side(
    line: Span,
    side: string,
    words: readonly Word[],
    columns: readonly Column[],
  ): Item[] | undefined {
    const items = this.items(words);
    if (!items || items.length === columns.length) return items;
    const names = columns.map(({ vector }) => vector.name).join(" ") || "there is none";
    const message = `expected a value for each ${side} (${names}), but found ${items.length}`;
    return this.error(line, "wrong-value-count", message);
  }

  private drives(item: Item, column: Column): string {
    const drives = this.digits(item, column).replaceAll("U", "X");
    if (drives) this.binder.checkDrives(item.span, column.vector.nodes, drives);
    return drives;
  }

  private pattern(item: Item, column: Column): string {
    const digits = this.digits(item, column);
    if (digits.includes("Z")) {
      this.error(
        item.span,
        "bad-value",
        "an output cannot be Z: write X to leave it unchecked, or U to expect X",
      );
    }
    return digits.replaceAll("X", "-").replaceAll("U", "X");
  }

  /** One of `0 1 X Z U` for each bit, or nothing after an error. */
  private digits(item: Item, column: Column): string {
    return this.binder.attempt(item.span, "bad-value", () => parseItem(item, column)) ?? "";
  }

  private items(words: readonly Word[]): Item[] | undefined {
    const { items, misfit } = itemsOf(words);
    if (!misfit) return items;
    const message = `something is missing or out of place at '${misfit.text}'; a list is written as (a b c)`;
    return this.error(misfit.span, "syntax", message);
  }

  private columnsOf(heading: string): Column[] {
    return this.columns.get(heading) ?? [];
  }

  private error(span: Span, code: string, message: string): undefined {
    this.context.diagnostics.error(span, code, message);
    return undefined;
  }
}

function parseItem({ label, words, isList }: Item, { vector, hasKnownWidth }: Column): string {
  const { name, nodes } = vector;
  const text = words
    .map((word) => word.text.toUpperCase())
    .join("")
    .replace(isList ? /^/ : /^0X(?=[0-9A-F])/, "");
  if (label || !(isList ? /^[01XZU]+$/ : /^([0-9A-F]+|[XZU])$/).test(text)) {
    throw new UserError(
      "expected a hexadecimal number, X, Z or U; or one of 0 1 X Z U for each bit, in parentheses",
    );
  }
  if (!hasKnownWidth) return "";
  if (!isList)
    return /[XZU]/.test(text) ? text.repeat(nodes.length) : digitsOfHexadecimal(text, nodes.length);
  if (text.length === nodes.length) return text;
  throw new UserError(`'${name}' has ${counted(nodes.length, "bit")}, but this value has ${text.length}`);
}

/** Digits that do not fit were often meant as binary or decimal ones. */
function digitsOfHexadecimal(text: string, width: number): string {
  const number = BigInt(`0x${text}`);
  if (number >> BigInt(width) === 0n || !/^\d{2,}$/.test(text)) return digitsOf(number, width, text);
  const meant =
    /^[01]+$/.test(text) && text.length === width
      ? `(${text}) for bits`
      : `${BigInt(text).toString(16).toUpperCase()} for decimal ${text}`;
  throw new UserError(`${text} is hexadecimal, and does not fit in ${counted(width, "bit")}; write ${meant}`);
}
