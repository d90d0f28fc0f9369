// Vectors and Status words are written out as the specification gives them, and not taken from our own tables.
import assert from "node:assert/strict";
import { check, machineOf, run } from "./support";

const vectors = {
  StackUnderflow: 0x101000,
  IFUPageFault: 0x101010,
  IFUStackOverflow: 0x101030,
  EUStackOverflow: 0x101040,
  Reschedule: 0x101050,
  ModeFault: 0x101140,
  Overflow: 0x101180,
  BoundsCheck: 0x101190,
  LispNaN: 0x1011a0,
  AddressCheckFault: 0x1011f0,
  EUPageFault: 0x101220,
  EUWriteFault: 0x101230,
};
const handlers = [...Object.values(vectors), 0x100540, 0x100010]
  .map((vector) => `; .org ${vector}; HALT`)
  .join("");
const [kernel, enabled, userOnly, user] = [0x01000002, 0x01000006, 0x01000012, 0x01000016];
const enter = (status, limit = 100) => `LC ${limit}; SIP SLimit; LC ${status & 0x15}; SIP Status`;
const calls = (count) => Array(count).fill("LFC 3").join("; ");
const setCarry = "RUSUB Above, CONSTANT 0, CONSTANT 1";

/** The instruction at `here` must raise the trap, and change nothing: `pushed` is the stack before it. */
function traps(name, text, { pushed = [], status = kernel, ...expected } = {}) {
  const pending = status & 1;
  const result = check(text + handlers, {
    pc: vectors[name],
    pushed: [...pushed, status],
    status: kernel | pending,
    ...expected,
  });
  assert.deepEqual(result.entries[0], [result.machine.core.sourceMap.symbol("here").value, 1], text);
}

function stops(text, reason, expected = {}) {
  const result = check(text + handlers, { ending: "fault", ...expected });
  assert.equal(result.pc, result.machine.core.sourceMap.symbol("here").value);
  assert.match(result.failures[0], reason);
}

suite("Dragon traps", () => {
  test("Overflow leaves Carry as it was", () => {
    traps("Overflow", "LC 0x7FFFFFFF; here: ADDB 1", { pushed: [2 ** 31 - 1] });
    traps("Overflow", `LC 0x7FFFFFFF; ${setCarry}; here: ADDB 0`, { pushed: [2 ** 31 - 1], carry: 1 });
    traps("Overflow", "LC 0x80000000; LC -1; here: ADD", { pushed: [-(2 ** 31), -1] });
    traps("Overflow", "LC 0x80000000; here: SUBB 1", { pushed: [-(2 ** 31)] });
    traps("Overflow", "here: RSUB Push, CONSTANT 0, CONSTANT 80000000H");
    check(`${setCarry}; RSUB Push, CONSTANT 0, CONSTANT 80000000H`, { pushed: [2 ** 31 - 1] });
  });

  test("BoundsCheck compares without sign", () => {
    traps("BoundsCheck", "LC 7; LC 7; here: BC", { pushed: [7, 7] });
    traps("BoundsCheck", "LC -1; LC 7; here: BC", { pushed: [-1, 7] });
  });

  test("LispNaN looks at both operands and the result", () => {
    const big = 2 ** 29;
    for (const [a, b, name] of [
      [big, -1, "LADD"],
      [-1, big, "LADD"],
      [big - 1, 1, "LADD"],
      [-big, 1, "LSUB"],
    ]) {
      traps("LispNaN", `LC ${a}; LC ${b}; here: ${name}`, { pushed: [a, b] });
    }
  });

  test("ModeFault", () => {
    const forbidden = [
      "RETK 0",
      "IOD 16, 0",
      "ION 16, 1",
      "IODA 0, 0",
      "LIP EldestPC",
      "ROR AUX 7, Top, Top",
      "ROR CONSTANT 0, Top, Top",
    ];
    const registers = [130, 132, 143, 144, 151, 160, 240, 244, 245, 255];
    for (const instruction of [...forbidden, ...registers.map((number) => `SIP ${number}`)]) {
      traps("ModeFault", `${enter(userOnly)}; here: ${instruction}`, { status: userOnly });
    }
    const allowed = [127, 128, 129, 131, 152, 159].map((number) => `LIP 130; SIP ${number}`).join("; ");
    check(`${enter(user)}; ${allowed}; ROR AUX 8, Top, Top; LIP Status`, { pushed: [user], ending: "halt" });
  });

  test("AddressCheckFault is for stores alone, and loads MAR", () => {
    traps("AddressCheckFault", `${enter(user)}; LC 9; LC 0xFFFFFF; here: WB 0`, {
      pushed: [9, 0xffffff],
      status: user,
      MAR: 0xffffff,
      "Mem[0xFFFFFF]": 0,
    });
    traps("AddressCheckFault", `${enter(user)}; LC 5; LC 9; LC 1; here: CST 0`, {
      pushed: [5, 9, 1],
      status: user,
      MAR: 5,
    });
    check(`${enter(user)}; LC 9; LC 0xFFFFFF; WB 1; LC 5; RB 0`, {
      pushed: [0],
      "Mem[0x1000000]": 9,
      MAR: 0,
    });
  });

  test("EUPageFault and EUWriteFault", () => {
    traps("EUPageFault", ".absent 2050; LC 3071; here: RB 0", { pushed: [3071], MAR: 3071 });
    traps("EUPageFault", ".absent 2050; LC 2048; here: SFCI", { pushed: [2048], MAR: 2048 });
    traps("EUWriteFault", ".readonly 2050; LC 2047; RSB 1; here: PSB 1", { pushed: [2047, 0], MAR: 2048 });
    check(".absent 2050; LC 2047; RSB 0; LC 3072; RB 0", { pushed: [2047, 0, 0] });
  });

  test("IFUPageFault is for any byte of an instruction, and never for read-ahead", () => {
    traps("IFUPageFault", ".absent 2048; J here; .org 8192; here: LC 1", { MAR: 0 });
    traps("IFUPageFault", ".absent 2048; J here; .org 8188; here: LIQB 1");
    check(".absent 2048; J last; .org 8191; last: HALT", { pc: 8191, ending: "halt" }, { timing: true });
  });

  test("Reschedule waits until traps are enabled, and stays pending", () => {
    traps("Reschedule", "ION 1, 1; LC 100; SIP SLimit; LC 0x06; SIP Status; here: HALT", {
      status: enabled | 1,
    });
  });

  test("the timer asks for a Reschedule after so many moments, not counting its own", () => {
    traps("Reschedule", `${enter(enabled)}; LC 2; IOD 19, 1; J1; J1; here: J1`, { status: enabled | 1 });
    check(`${enter(enabled)}; LC 2; IOD 19, 1; ION 19, 1; J1; J1; J1`, { status: enabled, ending: "halt" });
  });

  test("EUStackOverflow comes when S is in the zone, or would enter it", () => {
    traps("EUStackOverflow", `${enter(enabled, 0)}; here: HALT`, { status: enabled });
    traps("EUStackOverflow", `${enter(enabled, 113)}; here: HALT`, { status: enabled });
    traps("EUStackOverflow", `${enter(enabled, 3)}; LC 1; LC 2; here: LC 3`, {
      status: enabled,
      pushed: [1, 2],
    });
    traps("EUStackOverflow", `${enter(enabled, 112)}; here: DIS`, { status: enabled });
    check(`${enter(enabled, 3)}; AS 19`, { s: 19, ending: "halt" });
    check(`${enter(enabled, 1)}; KFC${handlers}`, { pc: 0x100540, s: 1 });
  });

  test("IFUStackOverflow comes at the 12th call, and takes the place of any other trap", () => {
    for (const instruction of ["LFC 3", "XOP001", "KFC", "XOP223 5", "RBC Push, CONSTANT 1, CONSTANT 0"]) {
      traps("IFUStackOverflow", `${enter(enabled)}; ${calls(11)}; here: ${instruction}`, { status: enabled });
    }
    traps("IFUStackOverflow", `.absent 0; ${enter(enabled)}; ${calls(11)}; here: LGF 9`, {
      status: enabled,
      MAR: 9,
    });
    traps("IFUStackOverflow", `.absent 0; ${enter(enabled)}; ${calls(11)}; LC 4; here: SFCI`, {
      status: enabled,
      pushed: [4],
      MAR: 0,
    });
    assert.equal(run(calls(15)).entries.length, 15);
  });

  test("traps come in their order of priority", () => {
    traps("EUStackOverflow", `${enter(enabled | 1, 0)}; here: HALT`, { status: enabled | 1 });
    traps("Reschedule", `.absent 2048; J on; .org 8184; on: ${enter(enabled | 1)}; here:`, {
      status: enabled | 1,
    });
    traps("IFUPageFault", `.absent 2048; ${enter(user)}; J here; .org 8191; here: RETK 0`, { status: user });
    traps("ModeFault", `${enter(user, 1)}; here: IOD 16, 0`, { status: user });
    traps("EUStackOverflow", `.absent 0; ${enter(enabled, 1)}; here: LGF 9`, { status: enabled, MAR: 0 });
    traps("EUStackOverflow", `${enter(enabled, 1)}; here: QBC PushA1, CONSTANT 0`, { status: enabled });
    traps("AddressCheckFault", `.absent 0; ${enter(user)}; here: WAI LOCAL 0, AUX 0, 3`, {
      status: user,
      MAR: 3,
    });
    traps("EUPageFault", ".absent 0; .readonly 0; here: WAI LOCAL 0, AUX 0, 3", { MAR: 3 });
    traps("EUStackOverflow", `${enter(enabled, 1)}; here: RET 0`, { status: enabled });
  });

  test("both overflows are entered in kernel mode from a hot loop in user mode", () => {
    const counting = (counter, mend) =>
      `LIP Status; SIP AUX 3; RADD ${counter}, ${counter}, CONSTANT 1; ${mend}; ALS 0; RETK -1`;
    const ifu = `.vector 0x101030, ifu; ifu: ${counting("AUX 1", "LIP EldestPC; DIS")}`;
    const eu = `.vector 0x101040, eu; eu: ${counting("AUX 2", "LIP SLimit; ADDB 50; SIP SLimit")}`;
    const loop = (body) =>
      `start: LC 240; SIP AUX 8; ${enter(user, 51)}; LC 0; again: ${body}; ADDB 1; JLT Top, AUX 8, again; HALT; ${ifu}; ${eu}`;
    check(loop("LFC 3"), { status: user, "Aux[1]": 240 - 11, "Aux[2]": 0, "Aux[3]": kernel });
    check(loop("DUP"), { status: user, "Aux[1]": 0, "Aux[2]": 4, "Aux[3]": kernel });
  });

  test("a handler can mend the cause and run the instruction again", () => {
    const handler = ".org 0x101190; ALS -1; RADD LOCAL 0, LOCAL 0, CONSTANT 1; RETK 0";
    check(`${enter(user)}; LC 4; LC 2; BC; HALT; ${handler}`, { pushed: [4], status: user, entries: [] });
  });

  test("a reset is no step of its own, and keeps registers and memory", () => {
    const again = `.org 0x101020; J main; .org 0x102000; main: LIP AUX 8; JEQ 1, done`;
    const once = `LC 1; SIP AUX 8; ${setCarry}; LC 1; SIP Status; AS 9; AL 9; LFC 3; ION 2, 1; done:`;
    check(`${again}; ${once}`, {
      s: 0,
      l: 1,
      carry: 0,
      status: kernel,
      entries: [],
      moment: 15,
      "Aux[8]": 1,
    });
  });

  test("StackUnderflow, if asked for, completes the return's effect on S and Status and pushes nothing", () => {
    const expected = { pc: vectors.StackUnderflow, s: 6, l: 1, status: userOnly, entries: [] };
    check(`LC 0x10; RETK 5${handlers}`, expected, { trapsUnderflow: true });
  });
});

suite("the ends of a Dragon's run", () => {
  test("a machine stop leaves the state as it was, and is no moment", () => {
    stops("LC 0x10; here: RETK 5", /a return found the IFU stack empty/, { s: 1, status: kernel, moment: 2 });
    stops(`${calls(13)}; ${enter(enabled)}; here: RETN`, /a return found 13 entries/);
    stops(`${calls(13)}; LC 100; SIP SLimit; LC 4; here: RETK 0`, /a return found 13 entries/, {
      status: kernel,
    });
    stops(`${calls(12)}; ${enter(enabled)}; here: KFC`, /a call found 12 entries/);
    stops(
      `${calls(14)}; ${enter(enabled)}; here: QBC PushA1, CONSTANT 0`,
      /the trap BoundsCheck found 14 entries/,
    );
    stops(`${calls(15)}; here: XOP001`, /a call found the IFU stack full/);
    stops(`.absent 0; ${calls(15)}; here: LGF 9`, /the trap EUPageFault found the IFU stack full/, {
      MAR: 0,
    });
    stops(`${calls(15)}; here: SIP EldestPC`, /SIP 243 found the IFU stack full/);
    for (const use of ["LIP 240", "LIP 241", "LIP 242", "LIP 243", "SIP 240", "SIP 241", "SIP 242"]) {
      stops(`here: ${use}`, /found the IFU stack empty/, { s: 0 });
    }
    check(`${calls(11)}; LC 0x1000; SIP EldestPC; ${enter(enabled)}; LC 9; SIP YoungestPC; RETN`, {
      pc: 9,
      ending: "halt",
    });
  });

  test("an unhandled trap ends the run just after its entry, and names its cause and line", () => {
    const failures = [
      "3: unhandled trap BoundsCheck: an index is not below its bound (at 0x102002, in start)",
    ];
    check("start: LC 4; LC 3; BC", {
      ending: "fault",
      moment: 4,
      pc: vectors.BoundsCheck,
      pushed: [4, 3, kernel],
      failures,
    });
  });

  test("so does an Xop or KFC with no code at its vector", () => {
    check("J1; XOP223 7", {
      ending: "fault",
      pushed: [7],
      failures: ["2: unhandled XOP223: its vector, 0x100930, has no code (at 0x102001)"],
    });
    check("KFC", { ending: "fault", pc: 0x100540 });
  });

  test("the halt switch stops after its instruction, and any value but 0 is a failure", () => {
    check("ION 18, 1; LC 1", { ending: "halt", pushed: [], moment: 2, failures: [] });
    check("LC 3; IOD 18, 1; LC 1", {
      ending: "halt",
      failures: ["2: the program halted with the failure code 3 (at 0x102001)"],
    });
  });

  test("a program that writes all over memory meets the limit", () => {
    const scatter = "LC 0; again: DUP; PSB 0; LC 0x10001; RVADD Under, Under, PopTop; J again";
    const { ending, failures } = run(scatter, { memoryLimit: 2 });
    assert.equal(ending, "fault");
    assert.match(failures[0], /^3: .*beyond the memory limit of 2 MB \(see --memory-limit\)/);
  });

  test("a runaway program gives up its turn", () => {
    const machine = machineOf("forever: J forever");
    assert.equal(machine.run({ workLimit: 1e6 }).reason, "yielded");
    assert.ok(machine.point.moment < 2e6);
  });
});
