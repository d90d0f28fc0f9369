// Tcl's `string`.
import { form, takes, usageOf } from "../../../../../../language/circuit/stimulus/forms";
import { TclError } from "../../../../../../language/circuit/stimulus/tcl/tcl-error";
import type { Call } from "../call";
import { indexOf, integerOf, parseBoolean, parseNumber, spell } from "../numbers";
import { orderOf } from "../operators";
import { joined, matchesGlob, optionsOf, requireRoom, splitList, unsupported } from "../texts";
import { rangeOf } from "./lists";
import { pairsOf } from "./variables";

type Action = (args: readonly string[]) => string;

const spaces = " \t\n\r\f\v\0";

const actions = new Map<string, [parameters: string, action: Action]>([
  ["length", ["text", ([text]) => String(text.length)]],
  ["index", ["text index", ([text, index]) => text.charAt(indexOf(index, text.length - 1))]],
  ["range", ["text first last", ([text, first, last]) => text.slice(...rangeOf(first, last, text.length))]],
  ["replace", ["text first last [new]", replace]],
  ["repeat", ["text count", ([text, count]) => repeated(text, Number(integerOf(count)))]],
  ["reverse", ["text", ([text]) => [...text].reverse().join("")]],
  ["cat", ["[text...]", (texts) => joined(texts, "")]],
  ["toupper", ["text", ([text]) => text.toUpperCase()]],
  ["tolower", ["text", ([text]) => text.toLowerCase()]],
  ["trim", ["text [characters]", ([text, set = spaces]) => trimEnd(trimStart(text, set), set)]],
  ["trimleft", ["text [characters]", ([text, set = spaces]) => trimStart(text, set)]],
  ["trimright", ["text [characters]", ([text, set = spaces]) => trimEnd(text, set)]],
  ["first", ["wanted text [start]", first]],
  ["last", ["wanted text", ([wanted, text]) => String(wanted === "" ? -1 : text.lastIndexOf(wanted))]],
  ["equal", ["[-nocase] one other", ofTwo("equal", (one, other) => spell(one === other))]],
  ["compare", ["[-nocase] one other", ofTwo("compare", (one, other) => String(orderOf(one, other)))]],
  ["match", ["[-nocase] pattern text", ofTwo("match", (pattern, text) => spell(matchesGlob(pattern, text)))]],
  ["map", ["pairs text", map]],
  ["is", ["class [-strict] text", is]],
]);

const isWhole = (text: string): boolean => typeof parseNumber(text) === "bigint";

const classes = new Map<string, (text: string) => boolean>([
  ["integer", (text) => isWhole(text) && Math.abs(Number(parseNumber(text))) < 2 ** 32],
  ["entier", isWhole],
  ["double", (text) => parseNumber(text) !== undefined],
  ["boolean", (text) => /^[01]$/.test(text) || parseBoolean(text) !== undefined],
  ["digit", (text) => /^\d+$/.test(text)],
  ["xdigit", (text) => /^[\da-f]+$/i.test(text)],
  ["alpha", (text) => /^\p{L}+$/u.test(text)],
  ["alnum", (text) => /^[\p{L}\d]+$/u.test(text)],
  ["space", (text) => /^\s+$/.test(text)],
]);

export function string({ args: [name, ...args] }: Call): string {
  const [parameters, action] = actions.get(name) ?? [];
  if (!parameters || !action) throw unsupported(`string ${name}`, [...actions.keys()]);
  const usage = form(parameters, "");
  if (!takes(usage, args.length)) throw new TclError(`expected 'string ${usageOf(name, usage)}'`);
  return action(args);
}

export function repeated(text: string, count: number): string {
  requireRoom(text.length * count);
  return text && text.repeat(Math.max(count, 0));
}

function ofTwo(name: string, action: (one: string, other: string) => string): Action {
  return (args) => {
    const ignoresCase = optionsOf(`string ${name}`, args.slice(0, -2), ["-nocase"]).size > 0;
    const [one, other] = args.slice(-2).map((text) => (ignoresCase ? text.toLowerCase() : text));
    return action(one, other);
  };
}

function replace([text, from, to, replacement = ""]: readonly string[]): string {
  const [start, end] = rangeOf(from, to, text.length);
  return start >= Math.min(end, text.length) ? text : text.slice(0, start) + replacement + text.slice(end);
}

function first([wanted, text, start = "0"]: readonly string[]): string {
  return String(wanted === "" ? -1 : text.indexOf(wanted, indexOf(start, text.length - 1)));
}

function trimStart(text: string, characters: string): string {
  let start = 0;
  while (start < text.length && characters.includes(text[start])) start++;
  return text.slice(start);
}

function trimEnd(text: string, characters: string): string {
  let end = text.length;
  while (end > 0 && characters.includes(text[end - 1])) end--;
  return text.slice(0, end);
}

function map([list, text]: readonly string[]): string {
  const pairs = pairsOf(splitList(list)).filter(([from]) => from !== "");
  const pieces: string[] = [];
  for (let offset = 0; offset < text.length;) {
    const [from, to] = pairs.find(([from]) => text.startsWith(from, offset)) ?? [text[offset], text[offset]];
    pieces.push(to);
    offset += from.length;
  }
  return joined(pieces, "");
}

function is([name, ...rest]: readonly string[]): string {
  const isStrict = optionsOf("string is", rest.slice(0, -1), ["-strict"]).size > 0;
  const test = classes.get(name);
  const text = rest[rest.length - 1];
  if (!test) throw unsupported(`string is ${name}`, [...classes.keys()]);
  return spell(text === "" ? !isStrict : test(text));
}
