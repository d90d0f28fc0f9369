/** SPICE text as cards: a line with its continuation lines, less comments, cut into words. */
import type { Word } from "../source/scanner";
import { type SourceFile, type Span, spanning } from "../source/source-file";

export interface Card {
  readonly span: Span;
  readonly head: Word;
  /** In lower case: `.subckt`, or a device's letter. */
  readonly keyword: string;
  /** The words between the head and the first assignment. */
  readonly fields: readonly Word[];
  readonly assignments: readonly Assignment[];
}

/** `w=2u`, or `total = a + b`: a value runs up to the next name that is given one. */
export interface Assignment {
  readonly name: Word;
  readonly value: readonly Word[];
}

/**
 * A comment begins with `;` anywhere, or with `$`, `//` or Magic's `**FLOATING` where a word would. KLayout's `$12`
 * is a name. Quotes and braces hold an expression or a path together.
 */
const wordPattern =
  /(;|\$(?!\d)|\/\/|\*\*[A-Z]{2})|"[^"]*"?|'[^']*'?|\{[^}]*\}?|[=(),]|(?:[<>!]=|[^\s=(),;])+/g;

/** A deck's first line is its title, whatever it says. A library has none, so what looks like a card is one. */
const untitledPattern = /^\s*(\.[a-z]|[mxrcv]\S*\d\S*(\s+\S+){3})/i;

export function cardsOf(file: SourceFile, mayHaveTitle: boolean): Card[] {
  const cards: Card[] = [];
  let words: Word[] = [];
  let isInControl = false;
  const finish = (): void => {
    if (words.length > 0) cards.push(cardOf(words));
    words = [];
  };
  for (const { 0: line, index } of file.text.matchAll(/[^\n]+/g)) {
    const margin = line.search(/\S/);
    const isTitle = index === 0 && mayHaveTitle && !untitledPattern.test(line);
    if (margin < 0 || line[margin] === "*" || isTitle) continue;
    // Between these stands a script for ngspice, in a language of its own.
    const isSkipped: boolean = isInControl || /^\s*\.control\b/i.test(line);
    isInControl = isSkipped && !/^\s*\.endc\b/i.test(line);
    if (isSkipped) continue;
    const isContinuation = line[margin] === "+";
    const found = wordsOf(file, line, index, margin + Number(isContinuation));
    if (!isContinuation && found.length > 0) finish();
    for (const word of found) words.push(word);
  }
  finish();
  return cards;
}

function wordsOf(file: SourceFile, line: string, offset: number, from: number): Word[] {
  const words: Word[] = [];
  wordPattern.lastIndex = from;
  for (let match; (match = wordPattern.exec(line)) && match[1] === undefined;) {
    words.push({ text: match[0], span: file.span(offset + match.index, offset + wordPattern.lastIndex) });
  }
  return words;
}

function cardOf(words: readonly Word[]): Card {
  const [head] = words;
  const fields: Word[] = [];
  const assignments: { name: Word; value: Word[] }[] = [];
  for (let index = 1; index < words.length; index++) {
    const word = words[index];
    if (isAssigned(words, index)) assignments.push({ name: words[index++], value: [] });
    else if (assignments.length > 0) assignments[assignments.length - 1].value.push(word);
    // CDL sets a slash before the name of a subcircuit.
    else if (!/^([(),/]|params:)$/i.test(word.text)) fields.push(word);
  }
  const lower = head.text.toLowerCase();
  const keyword = lower.startsWith(".") ? lower : lower[0];
  return { span: spanning(head.span, words[words.length - 1].span), head, keyword, fields, assignments };
}

function isAssigned(words: readonly Word[], index: number): boolean {
  return (
    words.at(index + 1)?.text === "=" &&
    words.at(index + 2)?.text !== "=" &&
    /^[a-z_]/i.test(words[index].text)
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
  const { text, span } = word;
  return /^(["']).*\1$/.test(text)
    ? { text: text.slice(1, -1), span: span.file.span(span.start + 1, span.end - 1) }
    : word;
}
