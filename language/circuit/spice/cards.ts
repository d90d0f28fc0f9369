/** SPICE text as cards: a line with its continuation lines, less comments, cut into words. */
import { fitsLineLimits, lineLimitCharacters } from "../reader/line-limits";
import { counted } from "../../base/counting";
import type { Diagnostics } from "../../source/diagnostics";
import type { Word } from "../../source/scanner";
import { type SourceFile, type Span, spanning, textOf } from "../../source/source-file";

interface Contents {
  readonly span: Span;
  readonly head: Word;
  readonly fields: readonly Word[];
  readonly assignments: readonly Assignment[];
}

/**
 * A flat chip has a million cards, each wanted only twice, and words cost twenty times their text. So a card is cut
 * up whenever it is needed, unless it is told to keep its words.
 */
export class Card {
  private static latest: { card: Card; contents: Contents } | undefined;
  private kept: Contents | undefined;

  constructor(
    /** In lower case: `.subckt`, or a device's letter. A command gets a dot, since `tran` is much like `.tran`. */
    readonly keyword: string,
    private readonly lines: Span,
    /** Whether it is a line of a `.control` block. */
    readonly isCommand = false,
  ) {}

  /** All of them, with the head and the punctuation. */
  get words(): readonly Word[] {
    return wordsIn(this.lines);
  }

  get span(): Span {
    return this.contents.span;
  }

  get head(): Word {
    return this.contents.head;
  }

  /** The words between the head and the first assignment. */
  get fields(): readonly Word[] {
    return this.contents.fields;
  }

  get assignments(): readonly Assignment[] {
    return this.contents.assignments;
  }

  keep(): void {
    this.kept = this.contents;
  }

  private get contents(): Contents {
    if (this.kept) return this.kept;
    if (Card.latest?.card !== this) Card.latest = { card: this, contents: contentsOf(wordsIn(this.lines)) };
    return Card.latest.contents;
  }
}

/** `w=2u`, or `total = a + b`: a value runs up to the next name that is given one. */
export interface Assignment {
  readonly name: Word;
  readonly value: readonly Word[];
}

/** A `$` begins no comment in KLayout's `$12`, in a path such as `$PDK/x.lib`, or in CDL's `$[model]` and `$W=2u`. */
const dollarComment = String.raw`\$(?!\d|[\w:{}]+/|\[\w+\]|PINS\b|(?:SUB|[WLM]|\.MODEL)=)`;

/**
 * A comment begins with `;` anywhere, or with `$`, `//` or Magic's `**FLOATING` where a word would. Quotes and braces
 * hold an expression or a path together.
 */
const wordPattern = new RegExp(
  String.raw`(;|${dollarComment}|//|\*\*[A-Z]{2})|"[^"]*"?|'[^']*'?|\{[^}]*\}?|[=(),]|(?:[<>!]=|[^\s=(),;])+`,
  "g",
);

/** A deck's first line is its title, whatever it says. A library has none, so what looks like a card is one. */
const untitledPattern = /^\s*(\.[a-z]|[mxrcv]\S*\d\S*(\s+\S+){3})/i;

/** A title by that rule, which was probably meant as a card: `Mup y a vdd vdd pmos`, `Vin a 0 5`. */
const cardLikePattern =
  /^\s*(m\S*(\s+\S+){4}\s+\S*[np](mos|fet|ch)\S*(\s+\S+=\S+)*|[rc]\S*(\s+\S+){2}\s+\.?\d\S*|v\S*\s+\S+\s+(0|gnd)\s.*\d.*)\s*$/i;

/** Finds a line that is no comment, and in it the plus that continues a card or else the first word. */
const linePattern = /(?<![^\n])[^\S\n]*(\+|(?![*;]|\$(?!\d)|\/\/)\S[^\s;]*)[^\n]*/g;

const sampleCharacters = 1000;
const lineLimit = 20_000_000;
const cardLimit = 5_000_000;

/** None if the file passes a limit, which is reported. */
export function cardsOf(file: SourceFile, mayHaveTitle: boolean, diagnostics: Diagnostics): Card[] {
  if (!fitsLineLimits(file, lineLimit, diagnostics)) return [];
  const cards: Card[] = [];
  let lines: { file: SourceFile; start: number; end: number } | undefined;
  let isInControl = false;
  let isInData = false;
  for (const { 0: line, 1: first, index } of file.text.matchAll(linePattern)) {
    const keyword = keywordOf(first, isInControl);
    const isTitle = index === 0 && mayHaveTitle && !untitledPattern.test(line.slice(0, sampleCharacters));
    const isFence = keyword === ".control" || keyword === ".endc";
    if (isFence) isInControl = keyword === ".control";
    // HSPICE's `.data` is followed by a table for a sweep.
    const isRow: boolean = isInData && (keyword === ".enddata" || !keyword.startsWith("."));
    isInData = isRow ? keyword !== ".enddata" : keyword === ".data";
    if (isTitle && cardLikePattern.test(line.slice(0, sampleCharacters))) {
      const message =
        "the first line of a deck is its title, so this card is left out; put a comment above it";
      diagnostics.warning(file.span(0, line.length), "card-as-title", message);
    }
    if (isTitle || isFence || isRow) lines = undefined;
    else if (keyword !== "+") {
      lines = { file, start: index, end: index + line.length };
      cards.push(new Card(keyword, lines, isInControl));
    } else if (lines) lines.end = index + line.length;
    const excess = lines && excessOf(lines, cards.length);
    if (!lines || !excess) continue;
    diagnostics.error(file.span(lines.start, lines.start), "too-large", excess);
    return [];
  }
  return cards;
}

function keywordOf(first: string, isCommand: boolean): string {
  const word = first.toLowerCase();
  if (word.startsWith(".") || word === "+") return word;
  return isCommand ? `.${word}` : first[0].toLowerCase();
}

function excessOf({ start, end }: Span, cardCount: number): string | undefined {
  if (cardCount > cardLimit) return `this file passes the limit of ${counted(cardLimit, "card")}`;
  if (end - start <= lineLimitCharacters) return undefined;
  return `this card passes the limit of ${counted(lineLimitCharacters, "character")}`;
}

function wordsIn(lines: Span): Word[] {
  const words: Word[] = [];
  let offset = lines.start;
  for (const line of textOf(lines).split("\n")) {
    const margin = line.search(/\S|$/);
    wordPattern.lastIndex = line[margin] === "*" ? line.length : margin + Number(line[margin] === "+");
    for (let match; (match = wordPattern.exec(line)) && match[1] === undefined;) {
      words.push({
        text: match[0],
        span: lines.file.span(offset + match.index, offset + wordPattern.lastIndex),
      });
    }
    offset += line.length + 1;
  }
  return words;
}

function contentsOf(words: readonly Word[]): Contents {
  const [head] = words;
  const fields: Word[] = [];
  const assignments: { name: Word; value: Word[] }[] = [];
  for (let index = 1; index < words.length; index++) {
    const word = words[index];
    if (isAssigned(words, index)) assignments.push({ name: words[index++], value: [] });
    else if (assignments.length > 0) assignments[assignments.length - 1].value.push(word);
    else if (!/^([(),/]|params:)$/i.test(word.text)) fields.push(word);
  }
  const span = spanning(head.span, words[words.length - 1].span);
  return { span, head, fields: withCdlModel(head, fields, words), assignments };
}

/** CDL sets a slash before the name of a subcircuit, and may give a model anywhere, as `$[name]` or `$.MODEL=name`. */
function withCdlModel(head: Word, fields: Word[], words: readonly Word[]): Word[] {
  const last = fields.at(-1);
  if (last && /^x/i.test(head.text) && /^\/[^/]+$/.test(last.text))
    return fields.with(-1, trimmed(last, 1, 0));
  const at = words.findIndex(({ text }) => text.startsWith("$[") || text === "$.MODEL");
  const model = words.at(at)?.text === "$.MODEL" ? words.at(at + 2) : at > 0 && trimmed(words[at], 2, 1);
  return model ? [...fields.filter((word) => word !== words[at]), model] : fields;
}

function isAssigned(words: readonly Word[], index: number): boolean {
  return (
    words.at(index + 1)?.text === "=" &&
    words.at(index + 2)?.text !== "=" &&
    /^(\$\.?)?[a-z_]/i.test(words[index].text)
  );
}

/** SPICE ignores case, so names are compared by this. */
export function keyOf({ text }: Word): string {
  return text.toLowerCase();
}

export function assignmentTo({ assignments }: Card, name: string): Assignment | undefined {
  return assignments.findLast((assignment) => keyOf(assignment.name) === name);
}

/** A path, without its quotes if it has them. */
export function unquoted(word: Word): Word {
  return /^(["']).*\1$/.test(word.text) ? trimmed(word, 1, 1) : word;
}

function trimmed({ text, span }: Word, front: number, back: number): Word {
  return {
    text: text.slice(front, text.length - back),
    span: span.file.span(span.start + front, span.end - back),
  };
}
