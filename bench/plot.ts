import type { Figure } from "./kit";

const rowHeight = 20;
const labelWidth = 560;
/** The axis is logarithmic, and runs this many doublings each way from the aim. */
const doublings = 3;
const doublingWidth = 50;
const aimX = labelWidth + doublings * doublingWidth + 10;

/** Each figure that has an aim, as a bar to the right of it if it is met, and to the left if it is missed. */
export function plotOf(figures: readonly Figure[]): string {
  const rows = figures.filter(({ atLeast, atMost }) => (atLeast ?? atMost) !== undefined).map(rowOf);
  const height = (rows.length + 2) * rowHeight;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${2 * aimX - labelWidth}" height="${height}" font-family="sans-serif" font-size="12">`,
    `<rect width="100%" height="100%" fill="white"/>`,
    ...Array.from({ length: 2 * doublings + 1 }, (_, index) => gridLine(index - doublings, height)),
    ...rows,
    "</svg>\n",
  ].join("\n");
}

function gridLine(doubling: number, height: number): string {
  const x = aimX + doubling * doublingWidth;
  const label = doubling === 0 ? "aim" : `${2 ** Math.abs(doubling)}×`;
  const line = `<path d="M${x} ${rowHeight}V${height}" stroke="${doubling === 0 ? "#333" : "#ddd"}"/>`;
  return `${line}<text x="${x}" y="14" text-anchor="middle">${label}</text>`;
}

function rowOf({ name, value, atLeast, atMost = 1 }: Figure, index: number): string {
  const margin = Math.log2(atLeast === undefined ? atMost / value : value / atLeast);
  const length = Math.round(Math.max(2, Math.min(Math.abs(margin), doublings) * doublingWidth));
  const y = (index + 1.5) * rowHeight;
  const text = name.replace(/[<&]/g, (character) => `&#${character.charCodeAt(0)};`);
  const bar = `<rect x="${margin < 0 ? aimX - length : aimX}" y="${y}" width="${length}" height="13" fill="${margin < 0 ? "#d55e00" : "#0072b2"}"/>`;
  return `<text x="${labelWidth}" y="${y + 11}" text-anchor="end">${text}</text>${bar}`;
}
