/**
 * The one instruction table. The assembler, the disassembler, the processor's decoder, hovers and the manual's
 * instruction reference all read it. Opcodes are in octal, as in the period documents.
 */
import { constantCount, hex, localCount, xopVector } from "./architecture";

/** The formats of the Dragon's Principles of Operation. */
export type Format = "I" | "LR" | "LB" | "LH" | "LW" | "XO" | "XRO" | "RRR" | "QR" | "RD" | "LBD";

/** What the literal of an LB, LH or LW instruction means, and so how it is written. */
export type Literal = "number" | "signed" | "distance" | "address" | "field" | "io" | "register" | "padding";

export interface InstructionType {
  readonly opcode: number;
  readonly name: string;
  /** The name that the members of a numbered family share, such as `LRn`; otherwise the same as `name`. */
  readonly family: string;
  /** Its number within that family. */
  readonly member: number;
  readonly format: Format;
  readonly literal: Literal;
  /** In bytes, with the opcode. */
  readonly length: number;
  readonly group: string;
  readonly title: string;
  readonly effect: string;
}

type Row = readonly [opcode: number, name: string, format: Format, title: string, effect: string, Literal?];

const aluOperations = [
  ["OR", "Or", "a OR b"],
  ["AND", "And", "a AND b"],
  ["RX", "Read indexed", "Mem[a + b]"],
  ["BC", "Bounds check", "a; BoundsCheck unless a < b, unsigned"],
  ["ADD", "Add", "a + b + Carry; Carry ← 0; may raise Overflow"],
  ["SUB", "Subtract", "a − b − Carry; Carry ← 0; may raise Overflow"],
  ["LADD", "Lisp add", "a + b; Carry ← 0; may raise LispNaN"],
  ["LSUB", "Lisp subtract", "a − b; Carry ← 0; may raise LispNaN"],
] as const;

/** Each of these operations has a stack form, a quick form and a three-register form, in the same column. */
const aluRows = aluOperations.flatMap(([name, title, result], column): Row[] => {
  const of = (a: string, b: string): string => result.replace(/\ba\b/g, a).replace(/\bb\b/g, b);
  return [
    [0o100 + column, name, "I", title, `[S−1] ← ${of("[S−1]", "[S]")}; pop`],
    [0o200 + column, `Q${name}`, "QR", `${title}, quick`, `Rc ← ${of("Ra", "Rb")}`],
    [0o300 + column, `R${name}`, "RRR", `${title}, registers`, `Rc ← ${of("Ra", "Rb")}`],
  ];
});

const comparisons = [
  ["E", "=", "equal", 0o341, 0o355],
  ["L", "<", "less", 0o342, 0o356],
  ["LE", "≤", "less or equal", 0o343, 0o357],
  ["NE", "≠", "not equal", 0o345, 0o351],
  ["GE", "≥", "greater or equal", 0o346, 0o352],
  ["G", ">", "greater", 0o347, 0o353],
] as const;

const registerJumpRows = comparisons.flatMap(([letters, sign, words, unlikely, likely]): Row[] => {
  const effect = `if Rs ${sign} Rb then PC ← PC + sx(β)`;
  return [
    [unlikely, `RJ${letters}B`, "RD", `Jump if ${words}`, effect],
    [likely, `RJ${letters}BJ`, "RD", `Jump if ${words}, predicted to jump`, effect],
  ];
});

// prettier-ignore
const groups: Readonly<Record<string, readonly Row[]>> = {
  "Arithmetic and logic": [
    ...aluRows,
    [0o310, "RXOR", "RRR", "Exclusive or", "Rc ← Ra XOR Rb"],
    [0o314, "RVADD", "RRR", "Vanilla add", "Rc ← Ra + Rb; Carry is neither used nor changed"],
    [0o315, "RVSUB", "RRR", "Vanilla subtract", "Rc ← Ra − Rb; Carry is neither used nor changed"],
    [0o316, "RUADD", "RRR", "Unsigned add", "Rc ← Ra + Rb + Carry; Carry ← the carry out"],
    [0o317, "RUSUB", "RRR", "Unsigned subtract", "Rc ← Ra − Rb − Carry; Carry ← the borrow"],
    [0o224, "ADDB", "LB", "Add byte", "[S] ← [S] + α, as ADD"],
    [0o324, "ADDDB", "LH", "Add double byte", "[S] ← [S] + αβ, as ADD"],
    [0o064, "ADDQB", "LW", "Add quad byte", "[S] ← [S] + αβγδ, as ADD"],
    [0o225, "SUBB", "LB", "Subtract byte", "[S] ← [S] − α, as SUB"],
    [0o325, "SUBDB", "LH", "Subtract double byte", "[S] ← [S] − αβ, as SUB"],
    [0o065, "SUBQB", "LW", "Subtract quad byte", "[S] ← [S] − αβγδ, as SUB"],
  ],
  "The field unit": [
    [0o370, "SHL", "LH", "Shift left", "[S] ← F([S], 0, αβ)", "field"],
    [0o371, "SHR", "LH", "Shift right", "[S] ← F([S], [S], αβ)", "field"],
    [0o372, "SHDL", "LH", "Shift double left", "[S−1] ← F([S−1], [S], αβ); pop", "field"],
    [0o373, "SHDR", "LH", "Shift double right", "[S−1] ← F([S], [S−1], αβ); pop", "field"],
    [0o323, "FSDB", "LH", "Field setup", "Field ← [S] + αβ; pop", "field"],
    [0o312, "RFU", "RRR", "Field unit, registers", "Rc ← F(Ra, Rb, Field)"],
  ],
  "Constants and the stack": [
    [0o020, "LCn", "I", "Load constant", "push Const[n]"],
    [0o222, "LIB", "LB", "Load immediate byte", "push α"],
    [0o322, "LIDB", "LH", "Load immediate double byte", "push αβ"],
    [0o062, "LIQB", "LW", "Load immediate quad byte", "push αβγδ"],
    [0o140, "LRn", "LR", "Load register", "push Local[n]"],
    [0o160, "SRn", "LR", "Store register", "Local[n] ← [S]; pop"],
    [0o110, "DUP", "I", "Duplicate", "push [S]"],
    [0o111, "DIS", "I", "Discard", "pop"],
    [0o113, "EXDIS", "I", "Exchange and discard", "[S−1] ← [S]; pop"],
    [0o210, "ALS", "LB", "Add to L from S", "L ← S + α", "signed"],
    [0o211, "AL", "LB", "Add to L", "L ← L + α", "signed"],
    [0o212, "ASL", "LB", "Add to S from L", "S ← L + α", "signed"],
    [0o213, "AS", "LB", "Add to S", "S ← S + α", "signed"],
    [0o220, "LIP", "LB", "Load from processor register", "push processor register α", "register"],
    [0o221, "SIP", "LB", "Store to processor register", "processor register α ← [S]; pop", "register"],
  ],
  "Memory": [
    [0o230, "RB", "LB", "Read", "[S] ← Mem[[S] + α]"],
    [0o232, "RSB", "LB", "Read, saving the address", "push Mem[[S] + α]"],
    [0o231, "WB", "LB", "Write", "Mem[[S] + α] ← [S−1]; pop both"],
    [0o233, "WSB", "LB", "Write, swapped", "Mem[[S−1] + α] ← [S]; pop both"],
    [0o237, "PSB", "LB", "Put, swapped", "Mem[[S−1] + α] ← [S]; pop the value"],
    [0o240, "LRIn", "XO", "Load register indirect", "push Mem[Local[n] + α]"],
    [0o260, "SRIn", "XO", "Store register indirect", "Mem[Local[n] + α] ← [S]; pop"],
    [0o320, "LGF", "LH", "Load global frame", "push Mem[Aux[0] + αβ]"],
    [0o330, "RAI", "XRO", "Read, aux indirect", "Local[a] ← Mem[Aux[b] + α]"],
    [0o331, "WAI", "XRO", "Write, aux indirect", "Mem[Aux[b] + α] ← Local[a]"],
    [0o332, "RRI", "XRO", "Read, register indirect", "Local[a] ← Mem[Local[b] + α]"],
    [0o333, "WRI", "XRO", "Write, register indirect", "Mem[Local[b] + α] ← Local[a]"],
    [0o214, "CST", "LB", "Conditional store", "push Mem[[S−2] + α], and store [S−1] there if it equalled [S]"],
  ],
  "Jumps": [
    [0o126, "J1", "I", "No operation, 1 byte", "nothing"],
    [0o226, "J2", "LB", "No operation, 2 bytes", "nothing", "padding"],
    [0o326, "J3", "LH", "No operation, 3 bytes", "nothing", "padding"],
    [0o066, "J5", "LW", "No operation, 5 bytes", "nothing", "padding"],
    [0o227, "JB", "LB", "Jump, byte distance", "PC ← PC + sx(α)", "distance"],
    [0o327, "JDB", "LH", "Jump, double byte distance", "PC ← PC + sx(αβ)", "distance"],
    [0o067, "JQB", "LW", "Jump to an address", "PC ← αβγδ", "address"],
    [0o127, "JSR", "I", "Jump, stack relative", "PC ← PC + [S]; pop"],
    [0o117, "JSD", "I", "Jump, stack direct", "PC ← [S]; pop"],
    ...registerJumpRows,
    [0o360, "JEBB", "LBD", "Jump if equal to a byte", "if [S] = α then PC ← PC + sx(β); pop"],
    [0o362, "JEBBJ", "LBD", "Jump if equal to a byte, predicted to jump", "if [S] = α then PC ← PC + sx(β); pop"],
    [0o361, "JNEBB", "LBD", "Jump if not equal to a byte", "if [S] ≠ α then PC ← PC + sx(β); pop"],
    [0o363, "JNEBBJ", "LBD", "Jump if not equal to a byte, predicted to jump", "if [S] ≠ α then PC ← PC + sx(β); pop"],
  ],
  "Calls and returns": [
    [0o061, "DFC", "LW", "Direct function call", "call αβγδ", "address"],
    [0o321, "LFC", "LH", "Local function call", "call PC + sx(αβ)", "distance"],
    [0o114, "SFC", "I", "Stack function call", "call [S]; pop"],
    [0o115, "SFCI", "I", "Stack function call, indirect", "call Mem[[S]]; the pointer stays"],
    [0o124, "KFC", "I", "Kernel function call", "push Status; kernel mode, traps disabled; call 0x100540"],
    [0o216, "RET", "LB", "Return", "S ← L + α; return", "signed"],
    [0o116, "RETN", "I", "Return, leaving S", "return"],
    [0o217, "RETK", "LB", "Return from the kernel", "Status ← [S]; S ← L + α; return. Kernel only", "signed"],
  ],
  "Input and output": [
    [0o334, "IODA", "LH", "IO at an address", "β even: [S] ← IO[[S] + α]. β odd: IO[[S] + α] ← [S−1]; pop both. Kernel only", "io"],
    [0o335, "IOD", "LH", "IO with data", "β even: push IO[α]. β odd: IO[α] ← [S]; pop. Kernel only", "io"],
    [0o336, "ION", "LH", "IO with no data", "β even: read IO[α] and drop it. β odd: IO[α] ← 0. Kernel only", "io"],
  ],
};

export const groupNames: readonly string[] = Object.keys(groups);

export function lengthOf(opcode: number): number {
  if (opcode >= 0o200) return opcode >= 0o300 ? 3 : 2;
  return opcode >= 0o040 && opcode < 0o100 ? 5 : 1;
}

export function octal(opcode: number): string {
  return opcode.toString(8).padStart(3, "0");
}

function typesOf(
  [first, family, format, title, effect, literal = "number"]: Row,
  group: string,
): InstructionType[] {
  const shared = { family, format, literal, length: lengthOf(first), group, title };
  if (!family.endsWith("n")) return [{ ...shared, opcode: first, name: family, member: 0, effect }];
  return Array.from({ length: family === "LCn" ? constantCount : localCount }, (_, member) => ({
    ...shared,
    opcode: first + member,
    name: family.replace("n", String(member)),
    member,
    effect: effect.replace("[n]", `[${member}]`),
  }));
}

/** Every opcode without a row is an Xop: a call to that opcode's own vector. */
function xop(opcode: number): InstructionType {
  const length = lengthOf(opcode);
  const format = length === 1 ? "I" : length === 2 ? "LB" : length === 3 ? "LH" : "LW";
  const push = length === 1 ? "" : `push ${"αβγδ".slice(0, length - 1)}; `;
  return {
    opcode,
    name: `XOP${octal(opcode)}`,
    family: "XOP",
    member: opcode,
    format,
    literal: "number",
    length,
    group: "Xops",
    title: opcode === 0 ? "Halt" : "Extended operation",
    effect: opcode === 0 ? "end the run" : `${push}call ${hex(xopVector(opcode))}`,
  };
}

const defined = groupNames.flatMap((group) => groups[group].flatMap((row) => typesOf(row, group)));

/** All 256, by opcode. */
export const instructionTypes: readonly InstructionType[] = Array.from(
  { length: 256 },
  (_, opcode) => defined.find((type) => type.opcode === opcode) ?? xop(opcode),
);

/** By mnemonic, in capitals. */
export const instructionsByName: ReadonlyMap<string, InstructionType> = new Map([
  ...instructionTypes.map((type) => [type.name, type] as const),
  ["HALT", instructionTypes[0]],
]);

/** The first member of each family that may be written with its number as an operand: `LRn 3`. */
export const familiesByName: ReadonlyMap<string, InstructionType> = new Map(
  defined
    .filter((type) => type.name !== type.family && type.member === 0)
    .map((type) => [type.family.toUpperCase(), type]),
);

/** Reads the big-endian operand bytes of the instruction at `address`, as an unsigned number. */
export function operandAt(byteAt: (address: number) => number, address: number, length: number): number {
  let operand = 0;
  for (let index = 1; index < length; index++) operand = operand * 256 + byteAt((address + index) >>> 0);
  return operand;
}
