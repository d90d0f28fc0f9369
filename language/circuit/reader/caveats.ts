/** Warnings of what a flat netlist holds and a run ignores, where that could change a level. */
import type { SourceFile } from "../../source/source-file";
import { placeAt } from "../netlist/names";
import type { Netlist } from "../netlist/netlist";
import type { Reading } from "./reader";
import { isSilenced } from "../netlist/silence";

export interface Caveat {
  readonly code: string;
  /** A row of the netlist's places. */
  readonly place: number;
  /** A chip may have the same caveat a million times, and only one is worded. */
  readonly message: () => string;
}

/** Each kind is told once, at the first place that shows it. `root` is the file that was read. */
export function reportCaveats(
  caveats: Iterable<Caveat>,
  netlist: Netlist,
  root: SourceFile,
  { loader, diagnostics }: Reading,
): void {
  const told = new Set(diagnostics.all.map(({ code }) => code));
  for (const { code, place, message } of caveats) {
    const where = told.has(code) ? undefined : placeAt(netlist, place);
    const file = where && [root, ...loader.sources].find(({ path }) => path === where.file);
    if (!where || !file) continue;
    const start = file.offsetAt(where.line, where.column);
    const span = file.span(start, start + netlist.places.length[place]);
    if (isSilenced(span, code)) continue;
    told.add(code);
    diagnostics.warning(span, code, message());
  }
}
