/** `.meas`, as far as it asks for a level. */
import type { Measurement } from "../netlist/netlist";
import { femtosecondsOf } from "../reader/waveform";
import type { Word } from "../../source/scanner";
import { type Card, keyOf } from "./cards";
import type { Parameters } from "./parameters";
import { settingOn } from "./values";

export interface Request extends Omit<Measurement, "node"> {
  readonly node: Word;
}

const kinds = new Map<string, Measurement["kind"]>([
  ["find", "level"],
  ["avg", "level"],
  ["min", "lowest"],
  ["max", "highest"],
]);

/** What follows the analysis, which HSPICE and LTspice let one leave out. The first is the measurement's name. */
export function fieldsOfMeasurement({ fields }: Card): readonly Word[] {
  return fields.length > 0 && /^(tran|op|dc|ac|sp|noise)$/.test(keyOf(fields[0])) ? fields.slice(1) : fields;
}

/** `find v(y) at=39n`, or `avg v(y) from=1n to=2n`. Undefined for any other. Throws a `SourceError`. */
export function requestOn(card: Card, parameters: Parameters): Request | undefined {
  const own = fieldsOfMeasurement(card);
  if (own.length < 3 || (own !== card.fields && keyOf(card.fields[0]) !== "tran")) return undefined;
  const [name, verb, ...probe] = own;
  const [node, ...rest] = keyOf(probe[0]) === "v" && probe.length > 1 ? probe.slice(1) : probe;
  const kind = kinds.get(keyOf(verb));
  const isPlain = rest.every((word, index) => index % 2 === 1 || /^(at|from|to)$/.test(keyOf(word)));
  if (!kind || !isPlain || rest.length % 2 === 1) return undefined;
  // HSPICE needs no `=` before a time.
  const timeFs = (option: string): number | undefined => {
    const bare = rest.find((_, index) => index % 2 === 1 && keyOf(rest[index - 1]) === option);
    const seconds = bare ? parameters.evaluate([bare]) : settingOn(card, [option], parameters);
    return seconds && femtosecondsOf(seconds);
  };
  const atFs = timeFs("at");
  if (keyOf(verb) === "find" && atFs === undefined) return undefined;
  const fromFs = atFs ?? timeFs("from") ?? 0;
  const toFs = atFs ?? timeFs("to");
  if (!isTime(fromFs) || (toFs !== undefined && !(isTime(toFs) && toFs >= fromFs))) return undefined;
  return { name: name.text, kind, node, fromFs, ...(toFs === undefined ? {} : { toFs }) };
}

function isTime(femtoseconds: number | undefined): femtoseconds is number {
  return Number.isSafeInteger(femtoseconds) && Number(femtoseconds) >= 0;
}
