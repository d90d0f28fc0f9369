// Every expected value here was worked out from the specification. A reset leaves S = 0 and L = 1, so the first
// word pushed is LOCAL 0. Code begins at 0x102000, and the zeros after it halt.
import assert from "node:assert/strict";
import { instructionTypes } from "../../../language/dragon/instructions";
import { check as checkOnce } from "./support";

const origin = 0x102000;
const [smallest, largest] = [-(2 ** 31), 2 ** 31 - 1];
const setCarry = "RUSUB Above, CONSTANT 0, CONSTANT 1";
const data = "; .org 4 * 500; .word 50, 51, 52, 53";
const range = (count) => Array.from({ length: count }, (_, n) => n);
const pushAll = (values) => values.map((value) => `LC ${value}`).join("; ");
const sixteen = range(16).map((n) => 100 + n);

suite("Dragon instructions", () => {
  const namesRun = new Set();
  const observer = ({ kind, name }) => kind === "instruction" && namesRun.add(name);
  const check = (text, expected, settings) => checkOnce(text, expected, settings, observer);

  test("power-on and reset", () => {
    const constants = [0, 1, 2, 3, 4, 0xfffffffe, 0xffffffff, 0x80000000, 0, 0, 0, 0];
    check(".org 0x101020; HALT", {
      moment: 0,
      ending: "halt",
      pc: 0x101020,
      s: 0,
      l: 1,
      carry: 0,
      status: 0x01000002,
      constants,
    });
  });

  for (const [name, a, b, result] of [
    ["OR", 0b1100, 0b1010, 0b1110],
    ["AND", 0b1100, 0b1010, 0b1000],
    ["RX", 499, 3, 52],
    ["BC", 6, 7, 6],
    ["ADD", -9, 7, -2],
    ["SUB", 7, 9, -2],
    ["LADD", 2 ** 29 - 2, 1, 2 ** 29 - 1],
    ["LSUB", 1 - 2 ** 29, 1, -(2 ** 29)],
  ]) {
    test(`${name}, Q${name} and R${name}`, () => {
      check(`LC ${a}; LC ${b}; ${name}${data}`, { pushed: [result], "Stack[2]": b });
      check(`LC ${b}; LC ${a}; Q${name} TopATop, LOCAL 0${data}`, { pushed: [b, result] });
      check(`LC ${a}; LC ${b}; R${name} Push, LOCAL 0, LOCAL 1${data}`, { pushed: [a, b, result] });
    });
  }

  test("Carry goes into and comes out of each ALU operation", () => {
    for (const [name, a, b, result, carry] of [
      ["RADD", 5, 3, 9, 0],
      ["RSUB", 5, 3, 1, 0],
      ["RUADD", 5, 3, 9, 0],
      ["RUADD", -1, 0, 0, 1],
      ["RUADD", -1, -1, -1, 1],
      ["RUSUB", 5, 4, 0, 0],
      ["RUSUB", 5, 5, -1, 1],
      ["RUSUB", -1, -1, -1, 1],
      ["RVADD", largest, 1, smallest, 1],
      ["RVSUB", smallest, 1, largest, 1],
      ["RLADD", 5, 3, 8, 0],
      ["RLSUB", 5, 3, 2, 0],
      ["RAND", 5, 3, 1, 1],
      ["ROR", 5, 3, 7, 1],
      ["RXOR", 5, 3, 6, 1],
      ["RBC", 3, -1, 3, 1],
      ["RRX", 500, 1, 51, 1],
    ]) {
      check(`LC ${a}; LC ${b}; ${setCarry}; ${name} Under, Under, PopTop${data}`, {
        pushed: [result],
        carry,
      });
    }
    check("LC -1; RUADD Top, Top, CONSTANT 1; RUADD Push, CONSTANT 0, CONSTANT 0", {
      pushed: [0, 1],
      carry: 0,
    });
  });

  test("literals are added and subtracted zero-extended, with Carry", () => {
    check("LC 1; ADDB 255; DUP; ADDDB 65535; DUP; ADDQB 0xFFFFFFFF", { pushed: [256, 65791, 65790] });
    check("LC 1; SUBB 255; DUP; SUBDB 65535; DUP; SUBQB 0xFFFFFFFF", { pushed: [-254, -65789, -65788] });
    check(`LC 1; ${setCarry}; ADDB 1; DUP; ${setCarry}; SUBB 1`, { pushed: [3, 1], carry: 0 });
  });

  test("register specifiers", () => {
    const three = "LC 10; LC 20; LC 30";
    check(`${three}; RADD LOCAL 0, Top, Under`, { pushed: [50, 20, 30] });
    check(`${three}; RADD Under, PopTop, CONSTANT 4`, { pushed: [10, 34] });
    check(`${three}; RADD Top, PopUnder, LOCAL 0`, { pushed: [10, 20], "Stack[3]": 30 });
    check(`${three}; RADD Above, Top, Top`, { pushed: [10, 20, 30], "Stack[4]": 60 });
    check(`${three}; RADD Push, PopTop, PopUnder`, { pushed: [10, 20], "Stack[4]": 50 });
    check(`${three}; RADD Push, PopTop, PopTop`, { s: 2, "Stack[4]": 60 });
    check(`${three}; RADD AUX 15, Top, CONSTANT -2; RSUB Push, AUX 15, AUX 0`, { pushed: [10, 20, 30, 28] });
    check(`${three}; RADD CONSTANT 11, Top, Under; RADD CONSTANT 0, Top, Under; LC11; LC0`, {
      pushed: [10, 20, 30, 50, 0],
    });
    check("LC 9; ROR CONSTANT 1, PopTop, CONSTANT 0; LC1; QADD PushA1, CONSTANT 1", { pushed: [9, 18] });
    check("LC 7; QADD TopATop, Top; QADD PushATop, LOCAL 0; QSUB PushA0, Top; QSUB PushA1, Under", {
      pushed: [14, 28, -28, -27],
    });
    check("LC 7; LC 8; QADD PushATop, PopUnder", { pushed: [7, 8], "Stack[3]": 15 });
    check("AL -3; LC 5; RADD LOCAL 1, LOCAL 3, LOCAL 3", { l: 126, "Stack[127]": 10 });
  });

  test("the field unit", () => {
    const word = 0x12345678;
    for (const [instruction, result] of [
      ["SHL 0, 32, 4", 0x23456780],
      ["SHL 0, 32, 0", word],
      ["SHL 0, 32, 32", 0],
      ["SHL 0, 0, 4", 0],
      ["SHR 0, 28, 28", 0x01234567],
      ["SHR 0, 32, 8", 0x34567812],
      ["SHR 0, 8, 24", 0x56],
      ["SHR 0, 63, 36", 0x23456780],
      ["SHR 1, 63, 36", word],
      ["SHR 0xE000 + 8 * 64 + 24", 0x56],
    ]) {
      check(`LC ${word}; ${instruction}`, { pushed: [result] });
    }
    check(`LC 0xAB; LC ${word}; SHDL 1, 16, 8`, { pushed: [0x1234ab78] });
    check(`LC ${word}; LC 0xAB; SHDR 1, 16, 8`, { pushed: [0x1234ab78] });
    check(`LC 0xAB; LC ${word}; SHDL 0, 32, 8`, { pushed: [0xab12] });
    check(`LC 0x70008; ${setCarry}; FSDB 1, 16, 0`, { pushed: [], field: 0x71408, carry: 1 });
    check(`LC 0xAB; LC ${word}; LC 0x70008; FSDB 1, 16, 0; RFU Push, Under, Top`, {
      pushed: [0xab, word, 0x1234ab78],
    });
  });

  test("constants and the stack", () => {
    check(
      range(12)
        .map((n) => `LC${n}`)
        .join("; "),
      { pushed: [0, 1, 2, 3, 4, -2, -1, smallest, 0, 0, 0, 0] },
    );
    check("LIB 255; LIDB 65535; LIQB 0x89ABCDEF", { pushed: [255, 65535, 0x89abcdef | 0], pc: origin + 10 });
    check(
      `${pushAll(sixteen)}; ${range(16)
        .map((n) => `LR${15 - n}`)
        .join("; ")}`,
      { pushed: [...sixteen, ...sixteen.toReversed()] },
    );
    check(
      `AS 16; ${range(16)
        .map((n) => `LC ${100 + n}; SR${n}`)
        .join("; ")}`,
      { pushed: sixteen },
    );
    check("LC 5; DUP", { pushed: [5, 5] });
    check("LC 5; LC 6; DIS", { pushed: [5], "Stack[2]": 6 });
    check("LC 5; LC 6; EXDIS", { pushed: [6] });
    check("DIS; DIS; LC 9", { s: 127, "Stack[127]": 9 });
  });

  test("the index instructions work modulo 128", () => {
    check("AS 10; ALS -3", { s: 10, l: 7 });
    check("AL 200", { s: 0, l: 73 });
    check("AL 4; ASL -7", { s: 126, l: 5 });
    check("AS 127; AS 3", { s: 2, l: 1 });
  });

  test("loads", () => {
    check(`LC 500; RB 2${data}`, { pushed: [52] });
    check(`LC 246; RSB 255${data}`, { pushed: [246, 51] });
    check(`LC -1; RB 1; .org 0; .word 77`, { pushed: [77] });
    check(`LC -64000; SIP AUX 0; LGF 64503${data}`, { pushed: [53] });
    check(`LC 500; SIP AUX 9; RAI LOCAL 2, AUX 9, 1${data}`, { s: 0, "Stack[3]": 51 });
    check(`LC 0; LC 500; RRI LOCAL 0, LOCAL 1, 3${data}`, { pushed: [53, 500] });
    for (const n of range(16)) check(`AS ${n}; LC 500; LRI${n} 1${data}`, { s: n + 2, Top: 51 });
    check("LC 0xFFFFFFF0; RB 0", { pushed: [0] });
  });

  test("stores", () => {
    check("LC 9; LC 500; WB 2", { pushed: [], "Mem[502]": 9 });
    check("LC 500; LC 9; WSB 2", { pushed: [], "Mem[502]": 9 });
    check("LC 500; LC 9; PSB 2", { pushed: [500], "Mem[502]": 9 });
    check("LC 9; LC -2; SIP AUX 9; WAI LOCAL 0, AUX 9, 1", { pushed: [9], "Mem[0xFFFFFFFF]": 9 });
    check("LC 9; LC 500; WRI LOCAL 0, LOCAL 1, 255", { pushed: [9, 500], "Mem[755]": 9 });
    for (const n of range(16)) check(`AS ${n}; LC 500; LC 9; SRI${n} 1`, { s: n + 1, "Mem[501]": 9 });
  });

  test("CST stores only if the word is as expected, and pushes what it found", () => {
    check(`LC 500; LC 9; LC 51; CST 1${data}`, { pushed: [500, 9, 51, 51], "Mem[501]": 9 });
    check(`LC 500; LC 9; LC 50; CST 1${data}`, { pushed: [500, 9, 50, 51], "Mem[501]": 51 });
  });

  test("code is big-endian, needs no alignment, and may be stored into", () => {
    check(".org 0x102003; start: LIQB 0x01020304; LC 0x40801; RB 0", { pushed: [0x01020304, 0x01020304] });
    check("LC 0x14141400; LC patch / 4; WB 0; J patch; .align 4; patch: LC1; LC1; LC1; LC1", {
      pushed: [4, 4, 4],
    });
  });

  test("processor registers", () => {
    check("LC 7; SIP 100; LIP 100", { pushed: [7], "Stack[100]": 7 });
    check("LC 7; SIP MAR; LC -8; SIP Field; LIP 130; LIP 131", { pushed: [7, -8], field: 0xfffffff8 });
    check("LC 7; SIP 143; LC 8; SIP 144; LC11; LIP AUX 0; LIP 139", { pushed: [7, 8, smallest] });
    for (const number of [128, 129, 132, 160, 239, 246, 255])
      check(`LC 7; SIP ${number}; LIP ${number}`, { pushed: [0] });
    check("LC 200; SIP SLimit; LIP SLimit", { pushed: [72] });
  });

  test("a write to Status leaves alone each flag whose Keep bit is set", () => {
    check("LC 0x01; SIP Status; LIP Status", { pushed: [0x01000003] });
    check("LC 0x01; SIP Status; LC 0x02; SIP Status", { status: 0x01000003 });
    check("LC 0x01; SIP Status; LC 0xFFFFFFC0; SIP Status", { status: 0x01000002 });
    check("LC 0x3F; SIP Status", { status: 0x01000002 });
    check("LC 100; SIP SLimit; LC 0x04; SIP Status; LC 0x18; SIP Status", { status: 0x01000016 });
  });

  test("the ends of the IFU stack", () => {
    const two = "LC 1000; SIP EldestPC; LC 133; SIP EldestL; LC 2000; SIP EldestPC";
    check(two, {
      entries: [
        [1000, 5],
        [2000, 0],
      ],
    });
    check(`${two}; LIP YoungestPC; LIP YoungestL; LIP EldestL; LIP EldestPC`, {
      pushed: [1000, 5, 0, 2000],
      entries: [[1000, 5]],
    });
    check(`${two}; LC 3000; SIP YoungestPC; LC -1; SIP YoungestL`, {
      entries: [
        [3000, 127],
        [2000, 0],
      ],
    });
  });

  test("unconditional jumps count from their own opcode", () => {
    check("J1; J2; J3; J5", { pc: origin + 11, moment: 5 });
    check("JB 127", { pc: origin + 127 });
    check("JB -128", { pc: origin - 128 });
    check("JDB -32768", { pc: origin - 32768 });
    check("JQB 0xFFFFFFFF", { pc: 0xffffffff });
    check("LC -2; ADDB 100; JSR", { pc: origin + 3 + 98, pushed: [] });
    check("LC 5000; JSD", { pc: 5000, pushed: [] });
    check(".org 0xFFFFFFFF; LC 1", { pc: 0, pushed: [1] });
  });

  test("conditional jumps compare signed words, and pop either way", () => {
    const outcomes = { E: "010", NE: "101", L: "100", LE: "110", G: "001", GE: "011" };
    for (const [letters, taken] of Object.entries(outcomes)) {
      [
        [smallest, largest],
        [4, 4],
        [1, -1],
      ].forEach(([left, right], index) => {
        for (const name of [`RJ${letters}B`, `RJ${letters}BJ`]) {
          const pc = origin + 10 + (taken[index] === "1" ? 50 : 3);
          check(`LIQB ${right}; LIQB ${left}; ${name} PopTop, LOCAL 0, 50`, { pc, pushed: [right] });
        }
      });
    }
    check("LC 0; RJEB Top, CONSTANT 0, -20", { pc: origin - 19, s: 1 });
    check("LC 0; RJEB CONSTANT 0, PopTop, -20", { pc: origin - 19, s: 0 });
    check("LC 1; LC 0; RJEB CONSTANT 1, PopUnder, -20", { pc: origin - 18, s: 1 });
    for (const [name, ifEqual, ifNot] of [
      ["JEBB", -9, 3],
      ["JEBBJ", -9, 3],
      ["JNEBB", 3, -9],
      ["JNEBBJ", 3, -9],
    ]) {
      check(`LIQB 255; ${name} 255, -9`, { pc: origin + 5 + ifEqual, s: 0 });
      check(`LIQB -1; ${name} 255, -9`, { pc: origin + 5 + ifNot, s: 0 });
    }
  });

  test("calls save the next PC and L, and leave L alone", () => {
    check("AL 2; DFC 5000", { pc: 5000, l: 3, s: 0, entries: [[origin + 7, 3]] });
    check("LFC -300", { pc: origin - 300, entries: [[origin + 3, 1]] });
    check("LIDB 5000; SFC", { pc: 5000, pushed: [], entries: [[origin + 4, 1]] });
    check(`LIDB 501; SFCI${data}`, { pc: 51, pushed: [501], entries: [[origin + 4, 1]] });
    const user = "LC 100; SIP SLimit; LC 0x14; SIP Status";
    check(`${user}; KFC; .org 0x100540; HALT`, {
      pc: 0x100540,
      pushed: [0x01000016],
      status: 0x01000002,
      entries: [[origin + 9, 1]],
    });
  });

  test("returns restore PC and L, and set S from the callee's L", () => {
    const call = "LC 7; LC 8; LFC callee; HALT; callee: ALS 0; LC 9; LC 9";
    check(`${call}; RET 1`, { pc: origin + 7, l: 1, pushed: [7, 8, 9], entries: [] });
    check(`${call}; RET -1`, { pushed: [7] });
    check(`${call}; RETN`, { pc: origin + 7, l: 1, s: 4 });
    check(`${call}; LC 0x11; RETK 0`, { pc: origin + 7, l: 1, s: 2, status: 0x01000013 });
  });

  test("every Xop pushes its operand, if it has one, and calls its own vector", () => {
    for (const { opcode, name, length } of instructionTypes.filter(({ family }) => family === "XOP")) {
      const vector = 0x100000 + 16 * opcode;
      const operand = [0xf1, 0xf1f2, 0, 0xf1f2f3f4 | 0][length - 2];
      const expected = {
        pc: vector,
        pushed: length === 1 ? [] : [operand],
        entries: [[origin + length, 1]],
        status: 0x01000002,
      };
      if (opcode !== 0) check(`${name} ${operand ?? ""}; .org ${vector}; HALT`, expected);
    }
    const halting = "HALT; .org 0x100000; ION 18, 1";
    check(halting, { pc: 0x100003, entries: [[origin + 1, 1]] }, { zeroIsXop: true });
  });

  test("input and output", () => {
    check("LC 65; LC 10; IODA 6, 1; LC 7; IODA 9, 0", { output: "A", pushed: [-1] });
    check("LC -12; IOD 17, 255; LC 0x141; IOD 16, 1; IOD 16, 0", { output: "-12A", pushed: [-1] });
    check("ION 17, 1; ION 16, 0", { output: "0", pushed: [] });
    check("LC 5; IOD 200, 1; IOD 200, 0; IOD 1, 0; IOD 2, 0", { pushed: [0, 0, 0], status: 0x01000002 });
    check("ION 1, 1", { status: 0x01000003 });
    check("J1; J1; IOD 19, 0", { pushed: [3] });
  });

  test("the programs above run all 256 opcodes", () => {
    assert.deepEqual(
      instructionTypes.map(({ name }) => name).filter((name) => !namesRun.has(name)),
      [],
    );
  });
});
