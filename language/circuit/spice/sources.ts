/** What a `V` card drives its node with. */
import { SourceError } from "../../source/source-error";
import type { Diagnostics } from "../../source/diagnostics";
import type { Word } from "../../source/scanner";
import { assignmentTo, type Card, keyOf } from "./cards";
import type { Parameters } from "./parameters";
import { type Corner, type Drive, exponential, piecewise, pulse, sine } from "./shapes";

const shapePattern = /^(pulse|pwl|sin|sine|exp|sffm|am|trnoise|trrandom|pat|lfsr|pl)$/;
/** What may follow the values of a shape, besides an assignment. */
const keywordPattern = /^(ac|dc|r|td|distof[12])$/;

const shapes = new Map([
  ["pulse", pulse],
  ["sin", sine],
  ["sine", sine],
  ["exp", exponential],
]);

/** Undefined for a shape that has no meaning here. Throws a `SourceError`. */
export function driveOf(card: Card, parameters: Parameters, diagnostics: Diagnostics): Drive | undefined {
  const words = card.words.filter(({ text }) => !/^[(),]$/.test(text)).slice(3);
  const start = words.findIndex((word, index) => shapePattern.test(keyOf(word)) && !isAssigned(words, index));
  if (start < 0) return constantOf(card, parameters);
  const [name, ...rest] = words.slice(start);
  const shape = shapes.get(keyOf(name));
  const isPlainPwl = keyOf(name) === "pwl" && !rest.some(({ text }) => /^(file|repeat)$/i.test(text));
  if (!shape && !isPlainPwl) return undefined;
  const own = valuesIn(rest, parameters);
  if (own.length < 2)
    throw new SourceError(name.span, "missing-field", `'${name.text}' needs at least two values`);
  const values = own.map((word) => parameters.evaluate([word]));
  const [delay, repeat] = ["td", "r"].map((option) => optionIn(rest.slice(own.length), option, parameters));
  const drive = shape ? shape(values) : piecewise(cornersOf(own, values, diagnostics), delay, repeat);
  if (typeof drive === "string") throw new SourceError(card.span, "bad-value", drive);
  return drive;
}

function constantOf(card: Card, parameters: Parameters): number {
  const named = assignmentTo(card, "dc");
  if (named) return parameters.valueOf(named);
  const words = card.fields.slice(2);
  const level = words.at(words.findIndex((word) => keyOf(word) === "dc") + 1);
  return level && keyOf(level) !== "ac" ? parameters.evaluate([level]) : 0;
}

function isAssigned(words: readonly Word[], index: number): boolean {
  return words.at(index + 1)?.text === "=";
}

/** A parameter may well be called `td`. */
function valuesIn(words: readonly Word[], parameters: Parameters): readonly Word[] {
  const end = words.findIndex(
    (word, index) => isAssigned(words, index) || (keywordPattern.test(keyOf(word)) && !parameters.has(word)),
  );
  return end < 0 ? words : words.slice(0, end);
}

/** HSPICE's `r` needs no `=`, nor even a time. */
function optionIn(words: readonly Word[], name: string, parameters: Parameters): number | undefined {
  const at = words.findIndex((word) => keyOf(word) === name);
  if (at < 0) return undefined;
  const value = isAssigned(words, at) ? words.at(at + 2) : valuesIn(words.slice(at + 1), parameters).at(0);
  return value ? parameters.evaluate([value]) : 0;
}

/** LTspice counts a time that begins with a plus from the one before. */
function cornersOf(words: readonly Word[], values: readonly number[], diagnostics: Diagnostics): Corner[] {
  const corners: Corner[] = [];
  for (let index = 0; index < values.length; index += 2) {
    const { text, span } = words[index];
    const before = corners.at(-1)?.[0];
    const time = values[index] + (text.startsWith("+") ? (before ?? 0) : 0);
    const fault =
      index + 1 === values.length
        ? "has no voltage"
        : time < (before ?? time) && "is before that of an earlier point";
    if (fault) diagnostics.warning(span, "bad-point", `the time '${text}' ${fault}, so it is left out`);
    else corners.push([time, values[index + 1]]);
  }
  return corners;
}
