/** The resistors and capacitors of the open processes, which netlists name by a model and give only a shape. */

export type Passive =
  | { readonly kind: "resistor"; readonly ohmsPerSquare: number; readonly width?: number }
  | { readonly kind: "capacitor"; readonly femtofaradsPerSquareMicron: number };

/** In micrometres. */
export interface Shape {
  readonly length?: number;
  readonly width?: number;
}

/** Typical values, from the technology files of Sky130, GF180MCU and IHP SG13G2. The first that fits counts. */
const sheetResistances: readonly [RegExp, number][] = [
  [/res_generic_po/, 48.2],
  [/res_generic_nd/, 120],
  [/res_generic_pd/, 197],
  [/res_high_po/, 320],
  [/res_xhigh_po/, 2000],
  [/res_iso_pw/, 3050],
  [/^[np](plus|polyf)_s$/, 7],
  [/^nplus_u$/, 60],
  [/^pplus_u$/, 185],
  [/^npolyf_u$/, 310],
  [/^ppolyf_u$/, 350],
  [/^ppolyf_u_1k/, 1000],
  [/^ppolyf_u_2k/, 2000],
  [/^ppolyf_u_3k/, 3000],
  [/^(res_)?rsil$/, 7],
  [/^(res_)?rppd$/, 260],
  [/^(res_)?rhigh$/, 1360],
];

const areaCapacitances: readonly [RegExp, number][] = [
  [/cap_mim/, 2],
  [/^cap_(rf)?cmim$/, 1.5],
];

export function passiveByName(key: string): Passive | undefined {
  const valueIn = (table: typeof sheetResistances): number | undefined =>
    table.find(([pattern]) => pattern.test(key))?.[1];
  const ohmsPerSquare = valueIn(sheetResistances);
  const femtofaradsPerSquareMicron = valueIn(areaCapacitances);
  if (ohmsPerSquare) return { kind: "resistor", ohmsPerSquare, width: widthInName(key) };
  return femtofaradsPerSquareMicron ? { kind: "capacitor", femtofaradsPerSquareMicron } : undefined;
}

/** `res_high_po_0p35` is always 0.35 µm wide. */
function widthInName(key: string): number | undefined {
  const match = /_po_(\d)p(\d+)$/.exec(key);
  return match ? Number(`${match[1]}.${match[2]}`) : undefined;
}

/** Ohms or femtofarads. Undefined if the shape is not known. */
export function valueOfPassive(passive: Passive, { length, width }: Shape): number | undefined {
  if (passive.kind === "capacitor")
    return length && width ? passive.femtofaradsPerSquareMicron * length * width : undefined;
  const across = passive.width ?? width;
  return length && across ? (passive.ohmsPerSquare * length) / across : undefined;
}
