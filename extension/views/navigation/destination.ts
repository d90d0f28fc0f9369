// What may be typed into "Go to Moment".

const realUnits = ["fs", "ps", "ns", "us", "ms", "s"];

/** "12", "12.3" or "1,000,000"; or a time such as "240 ns", which is given in ticks of the machine's `unit`. */
export function parseDestination(
  text: string,
  unit: string,
): { moment: number; subStep?: number } | { ticks: number } | undefined {
  const [, whole, fraction, typedUnit] =
    /^(\d{1,15})(?:\.(\d{1,9}))?\s*([a-z]*)$/.exec(text.trim().replace(/[,_]/g, "").replace("µ", "u")) ?? [];
  if (whole === undefined) return undefined;
  if (typedUnit === "") return { moment: Number(whole), ...(fraction && { subStep: Number(fraction) }) };
  const amount = Number(`${whole}.${fraction ?? 0}`);
  const from = realUnits.indexOf(typedUnit);
  const to = realUnits.indexOf(unit);
  if (from >= 0 && to >= 0) return { ticks: Math.round(amount * 1000 ** (from - to)) };
  return typedUnit.replace(/s$/, "") === unit.replace(/s$/, "") ? { ticks: Math.round(amount) } : undefined;
}
