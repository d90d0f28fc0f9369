/** What a newcomer probably meant by a name that means nothing, where it is no slip of the fingers. */
import { Diagnostics } from "../source/diagnostics";
import { SourceFile } from "../source/source-file";
import { libraryFiles } from "./library";
import { directives } from "./mnemonics";
import { parse } from "./parser";

/** Words of other assemblers, with what does their job here. */
const foreignWords: readonly (readonly [RegExp, string])[] = [
  [/^(JMP|JUMP|BRA?|B|GOTO)$/i, "J jumps"],
  [/^(JZ|JNZ|JE|JL|JG|CMP|B(EQ|NE|LT|LE|GT|GE)Z?)$/i, "JEQ, JNE, JLT, JLE, JGT and JGE compare and jump"],
  [/^(JAL|BL|BSR)$/i, "CALL calls"],
  [/^(PUSH|LI|LDI)$/i, "LC pushes a value, and LRn a local"],
  [/^(POP|DROP)$/i, "DIS drops the top of the stack, and SRn pops it into a local"],
  [/^(MOVE?|MV)$/i, "ROR c, a, CONSTANT 0 copies a register"],
  [/^(LOAD|LD[AR]?|LW)$/i, "RB reads the word whose address is on the stack"],
  [/^(STORE|ST[AR]?|SW)$/i, "WB writes to the word whose address is on the stack"],
  [/^(INC|DEC)$/i, "ADDB 1 and SUBB 1 count on the stack"],
  [/^(NOP|NOOP)$/i, "J1 does nothing"],
  [/^(HLT|STOP|EXIT)$/i, "HALT ends the run"],
  [/^(I?MULT?|I?DIV)$/i, 'CALL Multiply or Divide, with .include "arithmetic"'],
  [/^\.?(DB|DW|DD|INT|LONG|STRING|ASCIZ|ASCIIZ)$/i, ".byte, .word and .ascii place data"],
  [/^\.?(EQU|SET|DEFINE)$/i, "write name = value"],
  [/^\.(TEXT|DATA|BSS|SECTION|GLOBA?L|END)$/i, "a program is one section, and needs no such line"],
];

/** For the first word of a statement. */
export function hintForCommand(word: string): string | undefined {
  const directive = `.${word.toLowerCase()}`;
  if (directives.has(directive)) return `write ${directive}`;
  return inclusionFor(word) ?? foreignWords.find(([pattern]) => pattern.test(word))?.[1];
}

/** For a name in an expression. */
export function hintForName(name: string): string | undefined {
  const [, bank, index] = /^(LOCAL|AUX|CONSTANT|R)(\d\d?)$/i.exec(name) ?? [];
  if (bank) return `a register is written ${bank.length === 1 ? "LOCAL" : bank.toUpperCase()} ${index}`;
  const digits = /^\$([\dA-Fa-f]+)$|^([A-F][\dA-F]+)[Hh]$/.exec(name)?.slice(1).join("");
  return digits ? `hex is written 0x${digits}` : inclusionFor(name);
}

function inclusionFor(name: string): string | undefined {
  const part = partDefining(name);
  return part && `the library has it: .include "${part}"`;
}

let partsByName: ReadonlyMap<string, string> | undefined;

/** The part of the library that defines a name or a macro. */
export function partDefining(name: string): string | undefined {
  partsByName ??= new Map(
    [...libraryFiles].flatMap(([part, text]) =>
      parse(new SourceFile(part, text), new Diagnostics())
        .filter(({ kind }) => kind !== "command")
        .map((statement) => [statement.name.text, part] as const),
    ),
  );
  return partsByName.get(name);
}
