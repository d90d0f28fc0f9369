// What a script shows, to the letter as IRSIM writes it, since people compare logs and have programs that read them.
import { basename } from "node:path";
import type { Setup } from "../../../../language/circuit/stimulus/setup";
import type { Pattern, Vector } from "../../../../language/circuit/stimulus/stimulus";
import type { Place } from "../../../../language/source/source-file";
import { digitsAt } from "../values";
import { formatTime } from "./queries";

const lineWidth = 80;

/** With no vectors it is the watch list, which IRSIM keeps with the latest first. Vectors go before nodes. */
export function valuesForLog(
  levels: Uint8Array,
  vectors: readonly Vector[],
  setup: Setup,
  timeFs: number,
): string {
  const shown = vectors.length > 0 ? vectors : setup.watched.toReversed();
  const isVector = ({ name, nodes }: Vector): boolean =>
    nodes.length > 1 || setup.vectors.some((it) => it.name === name);
  let text = "";
  let column = 0;
  for (const { name, nodes } of [...shown.filter(isVector), ...shown.filter((vector) => !isVector(vector))]) {
    const item = `${name}=${digitsAt(levels, nodes)} `;
    if (column + item.length >= lineWidth) [text, column] = [`${text}\n`, 0];
    text += item;
    column += item.length;
  }
  return `${text}${text && "\n"}time = ${formatTime(timeFs)}\n`;
}

export function failureForLog(
  name: string,
  actual: string,
  expected: Pattern,
  place: Place | undefined,
): string {
  const compared = Array.from(actual, (digit, bit) => (expected[bit] === "-" ? "-" : digit)).join("");
  return `(${basename(place?.file ?? "tty")}, ${place?.line ?? 0}): assertion failed on '${name}' ${compared} (${expected})\n`;
}
