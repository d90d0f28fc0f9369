// Writes docs/dragon-instructions.md from the instruction table: npx tsx scripts/dragon-reference.ts
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { groupNames, instructionTypes, octal, type InstructionType } from "../language/dragon/instructions";
import { familyFormsOf, formsOf } from "../language/dragon/mnemonics";

export const referencePath = join(__dirname, "../docs/dragon-instructions.md");

const introduction = `# The Dragon's instructions

<!-- Made by scripts/dragon-reference.ts from language/dragon/instructions.ts. -->

Opcodes are in octal. α, β, γ and δ are the bytes after the opcode, the most significant first; they are unsigned unless
written sx(…). \`[S]\` is the top of the stack and \`[S−1]\` the word under it. \`Local[n]\` is the register n above L. Ra, Rb,
Rc and Rs are the registers that the operands name. PC is the address of the instruction itself. F is the field unit.
[The Dragon](dragon.md) explains these, and [Dragon assembly](dragon-assembly.md) how operands are written.`;

const xops = `## Xops

Every other opcode is an Xop, written \`XOP\` and three octal digits. It pushes its operand, if it has one, and calls the byte
address 0x100000 + 16 × opcode. \`XOP000\` is also written \`HALT\`, and ends the run.`;

function rowOf(first: InstructionType): string {
  const members = instructionTypes.filter(({ family }) => family === first.family);
  const isFamily = members.length > 1;
  const opcodes = isFamily
    ? `${octal(first.opcode)}–${octal(first.opcode + members.length - 1)}`
    : octal(first.opcode);
  const written =
    `${first.family} ${(isFamily ? familyFormsOf(first) : formsOf(first))[0].join(", ")}`.trimEnd();
  const effect = isFamily ? first.effect.replace("[0]", "[n]") : first.effect;
  return `| ${opcodes} | \`${written}\` | ${first.length} | ${first.title} | ${effect} |`;
}

function sectionOf(group: string): string {
  const rows = instructionTypes.filter((type) => type.group === group && type.member === 0).map(rowOf);
  return [`## ${group}\n`, "| Opcode | Written | Bytes | Name | Effect |", "|-|-|-|-|-|", ...rows].join("\n");
}

function xopsOfLength(bytes: number): string {
  const types = instructionTypes.filter(({ family, length }) => family === "XOP" && length === bytes);
  return `- ${bytes} byte${bytes > 1 ? "s" : ""}: ${types.map(({ opcode }) => octal(opcode)).join(" ")}`;
}

export async function instructionReference(): Promise<string> {
  const text = [
    introduction,
    ...groupNames.map(sectionOf),
    xops,
    [1, 2, 3, 5].map(xopsOfLength).join("\n"),
  ].join("\n\n");
  return format(text, { ...(await resolveConfig(referencePath)), filepath: referencePath });
}

if (require.main === module) void instructionReference().then((text) => writeFileSync(referencePath, text));
