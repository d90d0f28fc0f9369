// The Xerox Character Code. One byte always becomes one UTF-16 code unit, so that offsets stay aligned.

const unknown = "\ufffd";

/** The upper half of character set 0, which is not Latin-1. */
// prettier-ignore
const upperHalf: Readonly<Record<number, string>> = {
  0xa1: "¡", 0xa2: "¢", 0xa3: "£", 0xa4: "$", 0xa5: "¥", 0xa7: "§", 0xa9: "‘", 0xaa: "“",
  0xab: "«", 0xac: "←", 0xad: "↑", 0xae: "→", 0xaf: "↓", 0xb0: "°", 0xb1: "±", 0xb2: "²",
  0xb3: "³", 0xb4: "×", 0xb5: "µ", 0xb6: "¶", 0xb7: "·", 0xb8: "÷", 0xb9: "’", 0xba: "”",
  0xbb: "»", 0xbc: "¼", 0xbd: "½", 0xbe: "¾", 0xbf: "¿", 0xd2: "®", 0xd3: "©", 0xd4: "™",
};

const punctuationSet = 0xef;
const punctuation: Readonly<Record<number, string>> = { 0x22: "‐", 0x25: "—" };

/** Control codes that Tioga's fonts drew: the two brackets of a placeholder, and long dashes. */
const drawnControls: Readonly<Record<number, string>> = { 0x01: "‹", 0x02: "›", 0x13: "—", 0x18: "—" };

/** Text of character set 0, from a string that holds one byte in each code unit. */
export function fromXerox(bytes: string): string {
  return bytes.replace(/[\x80-\xff]/g, (byte) => upperHalf[byte.charCodeAt(0)] ?? unknown);
}

/** Text of any character set, from a string that holds one byte in each code unit. */
export function fromXeroxSet(set: number, bytes: string): string {
  if (set === 0) return fromXerox(bytes);
  const table = set === punctuationSet ? punctuation : {};
  return Array.from(bytes, (byte) => table[byte.charCodeAt(0)] ?? unknown).join("");
}

/** The byte that stands for a character in set 0, if there is one. */
export function xeroxCodeOf(character: string): number | undefined {
  if (character < "\x80") return character.charCodeAt(0);
  const entry = Object.entries(upperHalf).find(([, shown]) => shown === character);
  return entry && Number(entry[0]);
}

/** Makes control codes visible. Only for prose: in a program they are white space, or a literal's value. */
export function withControlsDrawn(text: string): string {
  return text.replace(/[^\t\n\f\r -\uffff]/g, (control) => drawnControls[control.charCodeAt(0)] ?? unknown);
}
