// Random programs that keep running: every trap has a handler, and the main program is one endless loop.
import { trapNames } from "../../../language/dragon/architecture";
import { instructionTypes } from "../../../language/dragon/instructions";

/** Mulberry32. */
export function randomFrom(seed) {
  let state = seed;
  const below = (count) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * count);
  };
  return { below, pick: (items) => items[below(items.length)], chance: (percent) => below(100) < percent };
}

const pages = {
  data: 0x1000000,
  low: 0x3000,
  readOnly: 0x1000400,
  absent: 0x1000800,
  lowAbsent: 0x2c00,
  lowReadOnly: 0x3400,
};
export const watchedWords = [pages.data + 3, pages.low + 3];
const procedureCount = 4;
const ownHandlers = {
  IFUStackOverflow: "forget",
  EUStackOverflow: "moveZone",
  Reschedule: "tick",
  StackUnderflow: "main",
};

const kernel = (slice) => `
.include "names"
.absent ${pages.absent}
.readonly ${pages.readOnly}
.absent ${pages.lowAbsent}
.readonly ${pages.lowReadOnly}
${trapNames.flatMap((trap) => (trap === "Reset" ? [] : `.vector ${trap}Vector, ${ownHandlers[trap] ?? "skip"}`)).join("\n")}
${instructionTypes.flatMap(({ family, opcode }) => (family === "XOP" ? `.vector XopVectors + 16 * ${opcode}, back` : [])).join("\n")}
.vector KFCVector, promote
back:     RETN
promote:  LC TrapsEnabled; EXDIS; J leave
forget:   LIP EldestPC; DIS; J leave
moveZone: LIP SLimit; LIB 37; RVADD Under, Under, PopTop; SIP SLimit; J leave
tick:     LIB 0; SIP Status; LIDB ${slice}; IOD IOTimer, IOWrite; J leave
skip:     LIP YoungestPC; LIB 1; RVADD Under, Under, PopTop; SIP YoungestPC
leave:    ALS 0; RETK -1
`;

const plainTypes = instructionTypes.filter(
  ({ group, name }) => /Arith|field|stack|Memory/.test(group) && !/^[LS]IP$/.test(name),
);
const plainFamilies = [...new Set(plainTypes.map(({ family }) => family))];
const edges = [0, 1, 2, 31, 32, 255, -1, 2 ** 29 - 1, -(2 ** 29), 2 ** 31 - 1, -(2 ** 31)];

class Writer {
  labels = 0;

  constructor(random) {
    Object.assign(this, random);
  }

  label() {
    return `l${this.labels++}`;
  }

  block(depth) {
    return Array.from({ length: 1 + this.below(7) }, () => this.piece(depth)).join("\n");
  }

  piece(depth) {
    if (this.chance(45)) return this.plain();
    const simple = [
      this.word,
      this.word,
      this.access,
      this.access,
      this.call,
      this.call,
      this.control,
      this.patch,
      this.xop,
    ];
    const nested =
      depth > 0
        ? [
            this.loop,
            this.loop,
            this.loop,
            this.branch,
            this.branch,
            this.branch,
            this.computedJump,
            this.tangle,
          ]
        : [];
    return this.pick([...simple, ...nested]).call(this, depth - 1);
  }

  /** After a trap the handler goes on one byte later, so operand bytes run as instructions too. */
  plain() {
    const family = this.pick(plainFamilies);
    const { opcode, length, literal } = this.pick(plainTypes.filter((type) => type.family === family));
    const operand = Array.from({ length: length - 1 }, () =>
      literal === "signed" ? this.below(7) - 3 : this.below(256),
    );
    const writesConstant = opcode >= 0o300 && opcode < 0o320 && operand[0] >= 0x80 && (operand[0] & 15) < 8;
    if (writesConstant && this.chance(97)) operand[0] = (operand[0] & 0xf0) | (8 + this.below(8));
    return `.byte ${[opcode, ...operand].join(", ")}`;
  }

  word() {
    return `LIQB ${this.chance(50) ? this.pick(edges) : this.below(2 ** 32)}`;
  }

  access() {
    const page = this.chance(80) ? this.pick([pages.data, pages.low]) : this.pick(Object.values(pages));
    const uses = [
      "RB 1",
      "RSB 2",
      "WB 3",
      "LR1; WSB 3",
      "LR2; PSB 0",
      "LR0; LR1; CST 3",
      "LIB 0; DUP; CST 4",
      "SR3; LRI3 2",
      "SR3; SRI3 3",
    ];
    // Now and then one instruction reaches several pages.
    const stray = this.chance(15) ? "LIP AUX 8; SHL 0, 11, 10; RVSUB Under, Under, PopTop; " : "";
    return `LIQB ${page + this.below(3)}; ${stray}${this.pick(uses)}`;
  }

  call() {
    const target = `procedure${this.below(procedureCount)}`;
    const call = this.pick([
      `LFC ${target}`,
      `LFC ${target}`,
      `DFC ${target}`,
      `LIQB ${target}; SFC`,
      `LIQB ${target}At / 4; SFCI`,
    ]);
    const after = this.label();
    // Recursion ends once a counter in AUX 12 has run down.
    return `RJGEB CONSTANT 0, AUX 12, ${after}; RVSUB AUX 12, AUX 12, CONSTANT 1; ${call}; ${after}:`;
  }

  xop() {
    const { name, length } = this.pick(instructionTypes.filter(({ family }) => family === "XOP"));
    return `${name} ${length > 1 ? this.below(256) : ""}`;
  }

  control() {
    return this.pick([
      `LIB ${this.pick([0x04, 0x04, 0x04, 0x14, 0x14, 0x00, 0x10, 0x05, 0x2a])}; SIP Status`,
      `LIB ${this.below(128)}; SIP SLimit`,
      `LIP ${this.pick([this.below(160), 130, 131, 244, 245])}`,
      `SIP ${this.pick([this.below(132), 130, 131, 140 + this.below(16)])}`,
      `LFC 3; LIP YoungestL; LIP EldestL; SIP YoungestL; LIP YoungestPC; LIP EldestPC`,
      "KFC",
      "IOD IOTimer, IORead",
      "IOD IONumber, IOWrite",
      this.chance(10) ? "ION IOReset, IOWrite" : "ION IOReschedule, IOWrite",
    ]);
  }

  /** Stores into the code that follows, now and then with another value than it has. */
  patch() {
    if (this.chance(70)) return this.plain();
    const target = this.label();
    const value = `LIP AUX 8; SHR 0, 1, ${28 + this.below(4)}; LIQB 0x56565610; OR`;
    return `${value}; LIQB ${target} / 4; WB 0; J ${target}; .align 4; ${target}: J1; J1; J1; LC0`;
  }

  loop(depth) {
    const [head, counter] = [this.label(), `AUX ${8 + depth}`];
    const level = this.chance(85) ? `ASL ${this.below(6)}` : "J1";
    const body = `${head}: ${this.block(depth)}; ${level}; RVSUB ${counter}, ${counter}, CONSTANT 1`;
    const again = `LIB 31; RAND ${counter}, ${counter}, PopTop; JLT CONSTANT 0, ${counter}, ${head}`;
    return `LIB ${2 + this.below(20)}; SIP ${counter}; ${level}; ${body}; ${again}`;
  }

  test(target) {
    if (this.chance(20)) return `${this.pick(["JEQ", "JNE"])} ${this.below(3)}, ${target}`;
    const [left, right] = [
      ["Top", "PopTop", "CONSTANT 0", "CONSTANT 1"],
      ["LOCAL 0", "LOCAL 2", "AUX 8", "Under", "PopUnder", "CONSTANT 3"],
    ];
    return `${this.pick(["JEQ", "JNE", "JLT", "JLE", "JGT", "JGE"])} ${this.pick(left)}, ${this.pick(right)}, ${target}`;
  }

  branch(depth) {
    const [other, end] = [this.label(), this.label()];
    return `${this.test(other)}; ${this.block(depth)}; J ${end}; ${other}: ${this.block(depth)}; ${end}:`;
  }

  /** A loop with two ways in, which WebAssembly's loops cannot express. */
  tangle(depth) {
    const [top, middle] = [this.label(), this.label()];
    const count = `RVADD AUX 13, AUX 13, CONSTANT 1; RAND Push, AUX 13, CONSTANT 3; JNE 0, ${top}`;
    return `${this.test(middle)}; ${top}: ${this.block(depth)}; ${middle}: ASL 2; ${count}`;
  }

  computedJump() {
    const [from, to] = [this.label(), this.label()];
    return `${this.pick([`LIQB ${to}; JSD`, `LIB ${to} - ${from}; ${from}: JSR`])}; ${this.plain()}; ${to}:`;
  }

  procedure(index) {
    const [start, end] = [
      this.pick(["ALS 0", "ALS -1", "ALS 1", "DIS; ALS 0", "J1"]),
      this.pick(["RET 0", "RET -1", "RET 1", "RETN"]),
    ];
    const name = `procedure${index}`;
    // The translator follows calls into small procedures.
    const small = [this.plain(), this.pick([this.plain, this.control, this.access, this.call]).call(this)];
    const body = this.chance(50) ? small : [this.block(1), this.call(), this.block(1)];
    return `.align 4; ${name}At: .word ${name}; ${name}: ${start}; ${body.join("; ")}; ${end}`;
  }
}

export const randomSettings = { trapsUnderflow: true, zeroIsXop: true, memoryLimit: 8 };

export function randomProgram(random) {
  const writer = new Writer(random);
  const slice = 30 + random.below(3000);
  const status = random.pick([
    "0",
    "TrapsEnabled",
    "TrapsEnabled",
    "TrapsEnabled",
    "TrapsEnabled | UserMode",
  ]);
  return [
    kernel(slice),
    `start: LIB 100; SIP SLimit; LIDB ${slice}; IOD IOTimer, IOWrite; LIB ${status}; SIP Status`,
    `main: LIB ${random.below(30)}; SIP AUX 12; ${writer.loop(2)}; ${writer.block(2)}; J main`,
    ...Array.from({ length: procedureCount }, (_, index) => writer.procedure(index)),
  ].join("\n");
}
