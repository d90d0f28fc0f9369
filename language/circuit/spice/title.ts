import { kindByName, type ModelMap } from "../reader/models";
import type { Diagnostics } from "../../source/diagnostics";
import type { SourceFile } from "../../source/source-file";
import { type Card, keyOf } from "./cards";
import type { Deck } from "./deck";

/**
 * A first line that has the look of a device is read as one, since an extract may have no title. But so has
 * `XOR2 gate test bench`. Only the whole deck shows which it is, and a title is then taken out.
 */
export function settleFirstLine(
  deck: Deck,
  file: SourceFile,
  models: ModelMap,
  diagnostics: Diagnostics,
): void {
  const first = deck.main.devices.at(0);
  if (first?.span.file !== file || file.placeAt(first.span.start).line > 1) return;
  if (!makesSense(first, deck, models)) deck.main.devices.shift();
  else if (deck.controls.some(({ keyword }) => keyword === ".tran")) {
    const message =
      "this is read as a card, but SPICE takes a first line for the title; put a comment above it";
    diagnostics.warning(first.span, "title-as-card", message);
  }
}

function makesSense({ keyword, fields, assignments }: Card, { main }: Deck, models: ModelMap): boolean {
  if (assignments.length > 0) return true;
  const isModel = (key: string): boolean =>
    main.models.has(key) || Boolean(models.kindOf(key) ?? kindByName(key));
  const keys = fields.map(keyOf);
  if (keyword === "m") return keys.slice(3, 5).some(isModel);
  if (keyword === "x")
    return keys.slice(-1).some((key) => main.subcircuits.has(key) || (keys.length > 3 && isModel(key)));
  return keys.slice(2).some((key) => /^[-+.]*\d|^[{']/.test(key) || main.parameters.has(key) || isModel(key));
}
