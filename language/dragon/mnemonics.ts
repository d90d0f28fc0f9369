/** Everything that can begin a statement, with the operands that each takes. */
import { familiesByName, instructionsByName, type InstructionType } from "./instructions";

/** The ways to write its operands: each is a list of their names. */
export type Forms = readonly (readonly string[])[];

export interface Described {
  readonly forms: Forms;
  readonly summary: string;
}

function conditionalJump(relation: string, takesByte = false): Described {
  const byte = takesByte ? ", or if the popped top of the stack and a byte compare so" : "";
  return {
    forms: [["s", "b", "target"], ...(takesByte ? [["comparand", "target"]] : [])],
    summary: `Jumps any distance if s ${relation} b${byte}. Predicted to jump if it goes backwards.`,
  };
}

/** Names for which the assembler picks the shortest instruction that will do. */
export const shortForms: ReadonlyMap<string, Described> = new Map([
  ["LC", { forms: [["value"]], summary: "Pushes a value, with LCn, LIB, LIDB or LIQB." }],
  [
    "ADDI",
    { forms: [["value"]], summary: "Adds a value to the top of the stack, with ADDB, ADDDB or ADDQB." },
  ],
  [
    "SUBI",
    {
      forms: [["value"]],
      summary: "Subtracts a value from the top of the stack, with SUBB, SUBDB or SUBQB.",
    },
  ],
  ["J", { forms: [["target"]], summary: "Jumps, with JB, JDB or JQB." }],
  ["CALL", { forms: [["target"]], summary: "Calls, with LFC or DFC." }],
  ["JEQ", conditionalJump("=", true)],
  ["JNE", conditionalJump("≠", true)],
  ["JLT", conditionalJump("<")],
  ["JLE", conditionalJump("≤")],
  ["JGT", conditionalJump(">")],
  ["JGE", conditionalJump("≥")],
]);

export const directives: ReadonlyMap<string, Described> = new Map([
  [".org", { forms: [["address"]], summary: "Goes on at this byte address." }],
  [
    ".align",
    { forms: [["bytes"], []], summary: "Skips to the next multiple of so many bytes; 4 if none is given." },
  ],
  [".space", { forms: [["bytes"]], summary: "Skips so many bytes, which read as zero." }],
  [".byte", { forms: [["value, …"]], summary: "Places bytes, each from −128 to 255." }],
  [".word", { forms: [["value, …"]], summary: "Places 32-bit words, the most significant byte first." }],
  [".ascii", { forms: [['"text", …']], summary: "Places text, a byte a character, with no terminator." }],
  [
    ".vector",
    { forms: [["address", "target"]], summary: "Places a jump at a vector, and goes on where it was." },
  ],
  [".absent", { forms: [["wordAddress"]], summary: "Makes the page of a word address absent." }],
  [".readonly", { forms: [["wordAddress"]], summary: "Makes the page of a word address read-only." }],
  [".include", { forms: [['"file"']], summary: "Assembles another file, or a part of the library, here." }],
  [".proc", { forms: [["name"]], summary: "Begins a procedure: a label whose inner names are its own." }],
  [".endproc", { forms: [[]], summary: "Ends a procedure." }],
  [".macro", { forms: [["name parameter, …"]], summary: "Begins a macro. Each use has its own labels." }],
  [".endmacro", { forms: [[]], summary: "Ends a macro. It may be written .endm." }],
]);

export const mnemonics: readonly string[] = [
  ...shortForms.keys(),
  ...instructionsByName.keys(),
  ...[...familiesByName.values()].map((type) => type.family),
];

export function isMnemonic(name: string): boolean {
  const key = name.toUpperCase();
  return instructionsByName.has(key) || familiesByName.has(key) || shortForms.has(key);
}

export function formsOf({ format, literal, name }: InstructionType): Forms {
  switch (format) {
    case "I":
    case "LR":
      return [[]];
    case "XO":
      return [["offset"]];
    case "XRO":
      return [["LOCAL a", name.endsWith("AI") ? "AUX b" : "LOCAL b", "offset"]];
    case "RRR":
      return [["c", "a", "b"]];
    case "QR":
      return [["mode", "b"]];
    case "RD":
      return [["s", "b", "target"]];
    case "LBD":
      return [["comparand", "target"]];
    default:
      return literalForms[literal];
  }
}

/** For the spelling that takes the member's number as its first operand: `LRIn 3, offset`. */
export function familyFormsOf(first: InstructionType): Forms {
  return formsOf(first).map((form) => ["n", ...form]);
}

const literalForms: Readonly<Record<InstructionType["literal"], Forms>> = {
  number: [["value"]],
  signed: [["offset"]],
  distance: [["target"]],
  address: [["address"]],
  field: [["insert", "mask", "shift"], ["descriptor"]],
  io: [["address", "command"], ["both"]],
  register: [["register"]],
  padding: [[], ["filler"]],
};
