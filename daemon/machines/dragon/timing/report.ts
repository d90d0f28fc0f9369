/** The cycle model's counters and profile, for `--json` and for a person. */
import { basename } from "node:path";
import type { SourceMap } from "../../../../language/dragon/source-map";
import type { Json } from "../../events";
import type { CycleModel } from "./cycle-model";
import type { Cost, Profile } from "./profile";

const rowsShown = 10;

export function timingReport(model: CycleModel, sourceMap: SourceMap): { figures: Json; lines: string[] } {
  const counters = { ...model.counters, ...model.buffer.counters };
  const caches = { ifuCache: { ...model.ifuCache.counters }, euCache: { ...model.euCache.counters } };
  const procedures = totals(model.profile, (address) => ({
    name: sourceMap.procedureAt(address)?.name ?? "(elsewhere)",
  }));
  const lines = totals(model.profile, (address) => {
    const place = sourceMap.placeAt(address);
    return place && { file: place.file, line: place.line };
  });
  const { cycles, instructions, ...others } = counters;
  const perInstruction = (cycles / Math.max(instructions, 1)).toFixed(2);
  return {
    figures: { ...counters, ...caches, procedures, lines },
    lines: [
      `${cycles} cycles for ${instructions} instructions, ${perInstruction} each`,
      `  ${inWords(others)}`,
      `  IFU cache: ${inWords(caches.ifuCache)}`,
      `  EU cache: ${inWords(caches.euCache)}`,
      ...table("procedure", procedures, cycles, ({ name }) => name),
      ...table("line", lines, cycles, ({ file, line }) => `${basename(file)}:${line}`),
    ],
  };
}

/** The costs of the addresses that have the same key, added up, with the greatest first. */
function totals<Key extends object>(
  profile: Profile,
  keyOf: (address: number) => Key | undefined,
): (Key & Cost)[] {
  const sums = new Map<string, Key & Cost>();
  for (const [address, { steps, cycles }] of [...profile.costs()].sort(
    ([first], [second]) => first - second,
  )) {
    const key = keyOf(address);
    if (!key) continue;
    const sum = sums.get(JSON.stringify(key));
    sums.set(JSON.stringify(key), {
      ...key,
      steps: steps + (sum?.steps ?? 0),
      cycles: cycles + (sum?.cycles ?? 0),
    });
  }
  return [...sums.values()].sort((first, second) => second.cycles - first.cycles);
}

function inWords(counters: Readonly<Record<string, number>>): string {
  const words = (name: string): string =>
    name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace("ifu", "IFU");
  return Object.entries(counters)
    .map(([name, count]) => `${count} ${words(name)}`)
    .join(", ");
}

function table<Row extends Cost>(
  heading: string,
  rows: readonly Row[],
  total: number,
  nameOf: (row: Row) => string,
): string[] {
  const format = (cycles: string | number, share: string, steps: string | number, name: string): string =>
    `${String(cycles).padStart(14)}${share.padStart(8)}${String(steps).padStart(14)}  ${name}`;
  const shown = rows
    .slice(0, rowsShown)
    .map((row) => format(row.cycles, `${((100 * row.cycles) / total).toFixed(1)}%`, row.steps, nameOf(row)));
  return [format("cycles", "share", "steps", heading), ...shown];
}
