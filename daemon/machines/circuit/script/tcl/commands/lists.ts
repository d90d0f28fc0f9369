import { listOf, quoted } from "../../../../../../language/circuit/stimulus/tcl/lists";
import { TclError } from "../../../../../../language/circuit/stimulus/tcl/tcl-error";
import type { Call, Implementation } from "../call";
import { indexOf, integerOf, numberOf, type TclNumber } from "../numbers";
import { orderOf } from "../operators";
import { concatenated, joined, matchesGlob, optionsOf, requireRoom, splitList } from "../texts";

export const listCommands = {
  list: ({ args }) => listOf(args),
  llength: ({ args }) => String(splitList(args[0]).length),
  lindex: ({ args: [list, ...path] }) => path.flatMap(indexesIn).reduce(elementAt, list),
  lrange: ({ args: [list, first, last] }) =>
    listOf(splitList(list).slice(...rangeOf(first, last, splitList(list).length))),
  lreverse: ({ args }) => listOf(splitList(args[0]).toReversed()),
  concat: ({ args }) => concatenated(args),
  join: ({ args: [list, separator = " "] }) => joined(splitList(list), separator),
  split: ({ args: [text, separators = " \t\n\r"] }) => listOf(split(text, separators)),
  lappend(call) {
    const [name, ...elements] = call.args;
    const add = (list: string, element: string): string =>
      list === "" ? quoted(element, true) : `${list} ${quoted(element, false)}`;
    return call.set(name, elements.reduce(add, call.getOr(name, "")));
  },
  lassign(call) {
    const [list, ...names] = call.args;
    const elements = splitList(list);
    names.forEach((name, index) => call.set(name, elements[index] ?? ""));
    return listOf(elements.slice(names.length));
  },
  lset(call) {
    const [name, ...rest] = call.args;
    return call.set(
      name,
      withElement(call.get(name), rest.slice(0, -1).flatMap(indexesIn), rest[rest.length - 1]),
    );
  },
  linsert({ args: [list, index, ...added] }) {
    const elements = splitList(list);
    const at = Math.max(indexOf(index, elements.length), 0);
    return listOf([...elements.slice(0, at), ...added, ...elements.slice(at)]);
  },
  lreplace({ args: [list, first, last, ...added] }) {
    const elements = splitList(list);
    const [start, end] = rangeOf(first, last, elements.length);
    return listOf([...elements.slice(0, start), ...added, ...elements.slice(end)]);
  },
  lrepeat({ args: [count, ...elements] }) {
    const times = elements.length > 0 ? Math.max(Number(integerOf(count)), 0) : 0;
    requireRoom(times * (listOf(elements).length + 1));
    return listOf(new Array<string[]>(times).fill(elements).flat());
  },
  lsearch,
  lsort,
} satisfies Record<string, Implementation>;

/** The bounds for `slice` of the items from `first` to `last`, among so many. */
export function rangeOf(first: string, last: string, length: number): [start: number, end: number] {
  const start = Math.max(indexOf(first, length - 1), 0);
  return [start, Math.max(indexOf(last, length - 1) + 1, start)];
}

/** One argument may hold a whole path into nested lists. */
function indexesIn(argument: string): readonly string[] {
  return /^\S+$/.test(argument) ? [argument] : splitList(argument);
}

function elementAt(list: string, index: string): string {
  const elements = splitList(list);
  return elements[indexOf(index, elements.length - 1)] ?? "";
}

function withElement(list: string, [index, ...inner]: readonly string[], element: string): string {
  if (index === undefined) return element;
  if (inner.length > 100) throw new TclError("there are too many indexes");
  const elements = [...splitList(list)];
  const at = indexOf(index, elements.length - 1);
  if (at < 0 || at > elements.length) throw new TclError(`the list has no element ${index}`);
  elements[at] = withElement(elements[at] ?? "", inner, element);
  return listOf(elements);
}

function split(text: string, separators: string): string[] {
  if (text === "" || separators === "") return [...text];
  const [first, ...others] = separators;
  return others.reduce((rest, separator) => rest.replaceAll(separator, () => first), text).split(first);
}

function lsearch({ args }: Call): string {
  const options = optionsOf("lsearch", args.slice(0, -2), ["-exact", "-glob", "-all", "-inline", "-not"]);
  const elements = splitList(args[args.length - 2]);
  const pattern = args[args.length - 1];
  const fits = (element: string): boolean =>
    (options.has("-exact") ? element === pattern : matchesGlob(pattern, element)) !== options.has("-not");
  const shown = (index: number): string => (options.has("-inline") ? (elements[index] ?? "") : String(index));
  if (!options.has("-all")) return shown(elements.findIndex(fits));
  return listOf(elements.flatMap((element, index) => (fits(element) ? shown(index) : [])));
}

function lsort({ args }: Call): string {
  const supported = ["-ascii", "-dictionary", "-integer", "-real", "-increasing", "-decreasing", "-unique"];
  const options = optionsOf("lsort", args.slice(0, -1), supported);
  const keyOf = (text: string): TclNumber | string => {
    if (options.has("-dictionary"))
      return `${text.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(40, "0"))}\0${text}`;
    return options.has("-integer") ? integerOf(text) : options.has("-real") ? numberOf(text) : text;
  };
  const sign = options.has("-decreasing") ? -1 : 1;
  const items = splitList(args[args.length - 1]).map((text) => ({ text, key: keyOf(text) }));
  items.sort((first, second) => sign * orderOf(first.key, second.key));
  const isRepeated = (index: number): boolean =>
    index + 1 < items.length && orderOf(items[index].key, items[index + 1].key) === 0;
  return listOf(
    items.filter((_, index) => !(options.has("-unique") && isRepeated(index))).map(({ text }) => text),
  );
}
