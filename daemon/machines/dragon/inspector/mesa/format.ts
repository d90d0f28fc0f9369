/** Values, written as Mesa would write them. */
import { hexLiteral } from "../../../../../language/mesa/syntax/literals";
import { escaped, type Data, type Datum } from "./data";

/** A summary is cut short once it is about this long. What it leaves out can be had by opening the value. */
const summaryLength = 80;
const textLimit = 10000;

export function valueText(datum: Datum, data: Data): string {
  return summary(datum, data, summaryLength, true);
}

function summary(original: Datum, data: Data, room: number, isOutermost = false): string {
  const datum = data.narrowed(original);
  const type = data.typeOf(datum);
  if ("low" in type) return data.ordinalText(type, data.numberIn(datum));
  if (type.kind === "record" || type.kind === "array" || type.kind === "sequence")
    return bracketed(datum, data, room);
  if (type.kind === "union" || type.kind === "opaque") return "…";
  const address = data.numberIn(datum);
  if (address === 0) return "NIL";
  switch (type.kind) {
    case "rope":
    case "text": {
      const limit = isOutermost ? textLimit : Math.max(room, 8);
      const text = charactersOf(datum, data, limit + 1);
      return `"${escaped(text.slice(0, limit))}${text.length > limit ? "…" : ""}"`;
    }
    case "atom":
      return `$${charactersOf(datum, data, summaryLength)}`;
    case "list":
      return `LIST${bracketed(datum, data, room)}`;
    case "procedure":
      return data.inspected.sourceMap.nameAt(data.inspected.memory.read(address) >>> 0);
    case "signal":
      return data.table.signals.find((signal) => signal.address === address)?.name ?? addressText(address);
    default: {
      // Only one reference is followed, as the objects may well make a ring.
      const target = isOutermost || room > summaryLength / 2 ? data.target(datum) : undefined;
      return target ? `↑${summary(target, data, isOutermost ? summaryLength / 2 : 0)}` : addressText(address);
    }
  }
}

function bracketed(datum: Datum, data: Data, room: number): string {
  const items = data.typeOf(datum).kind === "list" ? data.items(datum, summaryLength) : undefined;
  const parts = items ?? data.parts(datum);
  const texts: string[] = [];
  for (let left = room; parts && texts.length < parts.count; left -= texts[texts.length - 1].length + 2) {
    if (left <= 0) return `[${[...texts, "…"].join(", ")}]`;
    const part = parts.at(texts.length);
    texts.push(`${/^\w/.test(part.name) ? `${part.name}: ` : ""}${summary(part, data, left - 4)}`);
  }
  return `[${[...texts, ...(items?.rest ? ["…"] : [])].join(", ")}]`;
}

function addressText(address: number): string {
  return `@${hexLiteral(address)}`;
}

/** The first characters of a rope, a text, or an atom's name. */
export function charactersOf(datum: Datum, data: Data, limit = textLimit): string {
  const { memory } = data.inspected;
  const word = (address: number): number => memory.read(address >>> 0) >>> 0;
  const address = data.numberIn(datum);
  const { kind } = data.typeOf(data.narrowed(datum));
  // A text is its length, its capacity and its characters. A rope is a length, a start and a text.
  const text = kind === "rope" ? word(address + 2) : kind === "atom" ? word(address) : address;
  const [start, length] = kind === "rope" ? [word(address + 1), word(address)] : [0, word(text)];
  const characterAt = (index: number): string =>
    String.fromCharCode((word(text + 2 + (index >>> 2)) >>> (24 - 8 * (index & 3))) & 0xff);
  return address === 0
    ? ""
    : Array.from({ length: Math.min(length, limit) }, (_, index) => characterAt(start + index)).join("");
}
