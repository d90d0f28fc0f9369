// Digits 0, 1 and X, as a person wants to read them.
import type { Radix } from "../layout";

export function spell(digits: string, radix: Radix = "hexadecimal"): string {
  if (digits.length <= 1 || radix === "binary") return digits;
  if (radix === "hexadecimal") return grouped(digits, 4, (value) => value.toString(16).toUpperCase());
  if (radix === "octal") return grouped(digits, 3, String);
  if (digits.includes("X")) return "X";
  if (radix === "text") return grouped(digits, 8, characterOf).replace(/^·+(?=.)/, "");
  const value = BigInt(`0b${digits}`);
  return String(radix === "signed" ? BigInt.asIntN(digits.length, value) : value);
}

const prefixes: Partial<Record<Radix, string>> = { hexadecimal: "0x", octal: "0o" };

/** Where there is room, so that nobody takes 0010 for two or for ten. */
export function spellWithPrefix(digits: string, radix: Radix = "hexadecimal"): string {
  return (digits.length > 1 && /[01]/.test(digits) ? (prefixes[radix] ?? "") : "") + spell(digits, radix);
}

/** An X spoils only the digit that it is in. */
function grouped(digits: string, size: number, spellGroup: (value: number) => string): string {
  const padded = digits.padStart(Math.ceil(digits.length / size) * size, "0");
  const groups = padded.match(new RegExp(`.{${size}}`, "g")) ?? [];
  const spelled = groups
    .map((group) => (group.includes("X") ? "X" : spellGroup(parseInt(group, 2))))
    .join("");
  return spelled.replace(/^0+(?=.{4})/, "");
}

function characterOf(code: number): string {
  return code >= 32 && code < 127 ? String.fromCharCode(code) : "·";
}
