import { UserError } from "../source/user-error";

const rangeLimitNames = 1_000_000;

const braced = /\{(\d+):(\d+)(?::(\d+))?\}/;
/** IRSIM's other way to write a range, in `a7:0` or `a[7:0]`. */
const bare = /(?<!\d)(\d+):(\d+)(?=\D*$)/;

/** The names that `a{7:0}`, `a{1:9:2}` or `a[7:0]` stands for. Undefined if the text has no range. */
export function expandRanges(text: string): string[] | undefined {
  if (!text.includes(":")) return undefined;
  const pattern = [braced, bare].find((candidate) => candidate.test(text));
  if (!pattern) return undefined;
  let names = [""];
  let rest = text;
  for (let range; (range = pattern.exec(rest)); rest = rest.slice(range.index + range[0].length)) {
    const stem = rest.slice(0, range.index);
    const indexes = indexesOf(range, rangeLimitNames / names.length);
    names = names.flatMap((name) => indexes.map((index) => `${name}${stem}${index}`));
  }
  return names.map((name) => name + rest);
}

function indexesOf([text, ...numbers]: RegExpExecArray, limit: number): number[] {
  const [first, last, stride] = numbers.map(Number);
  const step = (stride || 1) * (first <= last ? 1 : -1);
  const length = Math.floor((last - first) / step) + 1;
  if (!(length <= limit)) throw new UserError(`the range ${text} makes more than ${rangeLimitNames} names`);
  return Array.from({ length }, (_, index) => first + index * step);
}

/** Whether a name fits a pattern in which `*` is any run of characters. A regular expression could take for ever. */
export function matchesWildcards(pattern: string, name: string): boolean {
  const [first, ...middle] = pattern.split("*");
  const last = middle.pop();
  if (last === undefined) return name === first;
  if (!name.startsWith(first)) return false;
  let offset = first.length;
  for (const part of middle) {
    offset = name.indexOf(part, offset);
    if (offset < 0) return false;
    offset += part.length;
  }
  return name.length - last.length >= offset && name.endsWith(last);
}
