/** What each instruction and directive adds to the image. */
import { closest } from "../source/suggest";
import { pageWords } from "./architecture";
import { bytesOf, encodeFamilyMember, encodeInstruction, instructionNamed } from "./encoder";
import { hintForCommand } from "./hints";
import { misspelled, SourceError } from "../source/source-error";
import { familiesByName, instructionsByName } from "./instructions";
import { directives, mnemonics, shortForms } from "./mnemonics";
import type { Operands } from "./operands";
import { encodingsOf } from "./short-forms";

export type Contribution =
  /** Bytes where the command stands, or `at` some other address. */
  | { readonly kind: "code" | "data"; readonly bytes: readonly number[]; readonly at?: number }
  | { readonly kind: "move"; readonly to: number }
  | { readonly kind: "absent" | "readonly"; readonly page: number };

export const addressSpaceBytes = 2 ** 32;
export const dataLimitBytes = 2 ** 23;
export const tooMuchData = "a program may have at most 8 MB of data; .space takes none";

/** A short form takes at least `leastBytes`: once it has grown it never shrinks, so that the layout settles. */
export function contributionOf(
  operands: Operands,
  leastBytes: number,
  macros: Iterable<string>,
): Contribution {
  const { kind, text } = operands.command.name;
  if (kind === "directive") return directive(text.toLowerCase(), operands);
  const bytes = instruction(text.toUpperCase(), operands, leastBytes);
  if (bytes) return { kind: "code", bytes };
  const aside = operands.count === 0 && !hintForCommand(text) ? " (a label needs a colon)" : "";
  throw unknown(operands, "unknown-instruction", `no instruction or macro${aside}`, [
    ...macros,
    ...mnemonics,
  ]);
}

function unknown({ command }: Operands, code: string, what: string, known: Iterable<string>): SourceError {
  const { text, span } = command.name;
  const hint = hintForCommand(text);
  return hint
    ? new SourceError(span, code, `'${text}' is ${what}; ${hint}`)
    : misspelled(span, code, `'${text}' is ${what}`, closest(text, known));
}

function instruction(name: string, operands: Operands, leastBytes: number): number[] | undefined {
  const type = instructionsByName.get(name);
  if (type) return encodeInstruction(type, operands);
  const family = familiesByName.get(name);
  if (family) return encodeFamilyMember(family, operands);
  const shortForm = shortForms.get(name);
  if (!shortForm) return undefined;
  operands.requireOneOf(shortForm.forms);
  return encodingsOf(name, operands).find((bytes) => bytes.length >= leastBytes);
}

function directive(name: string, operands: Operands): Contribution {
  const described = directives.get(name);
  if (!described) throw unknown(operands, "unknown-directive", "no directive", directives.keys());
  if (name === ".byte" || name === ".ascii") return data(operands, 1);
  if (name === ".word") return data(operands, 4);
  operands.requireOneOf(described.forms);
  const address = (): number => operands.within(0, 0, addressSpaceBytes - 1);
  switch (name) {
    case ".org":
      return { kind: "move", to: address() };
    case ".space":
      return { kind: "move", to: operands.here + address() };
    case ".align": {
      const multiple = operands.count === 0 ? 4 : operands.within(0, 1, addressSpaceBytes);
      return { kind: "move", to: Math.ceil(operands.here / multiple) * multiple };
    }
    case ".vector":
      return { kind: "code", bytes: jumpTo(operands.sized(1, 4)), at: address() };
    default:
      return {
        kind: name === ".absent" ? "absent" : "readonly",
        page: Math.floor(operands.sized(0, 4) / pageWords),
      };
  }
}

export function jumpTo(target: number): number[] {
  return bytesOf(instructionNamed("JQB"), target);
}

/** A string among the values gives one value for each of its characters. */
function data(operands: Operands, size: number): Contribution {
  if (operands.count === 0) operands.requireOneOf([["value, …"]]);
  const bytes: number[] = [];
  const place = (value: number): void => {
    for (let shift = 8 * (size - 1); shift >= 0; shift -= 8) bytes.push((value >> shift) & 0xff);
  };
  for (let index = 0; index < operands.count; index++) {
    const value = operands.value(index);
    const text = value.kind === "string" ? value.text : "";
    if (bytes.length + size * text.length > dataLimitBytes)
      throw operands.mistake(index, "limit", tooMuchData);
    const wide = /[\u0100-\u{10FFFF}]/u.exec(text)?.[0];
    if (wide)
      throw operands.mistake(index, "out-of-range", `'${wide}' does not fit in a byte; text is Latin-1`);
    if (value.kind !== "string") place(operands.sized(index, size));
    for (let at = 0; at < text.length; at++) place(text.charCodeAt(at));
  }
  return { kind: "data", bytes };
}
