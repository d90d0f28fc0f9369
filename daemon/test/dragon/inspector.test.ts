import assert from "node:assert/strict";
import { Recording } from "../../disk/recording";
import { checksumOf } from "../../machines/snapshot";
import { blueprintOf, mainPath } from "./support";

const program = `.include "runtime"
.proc start
        ALS 1
        LC 30
        CALL SumTo
        LC total / 4
        WB 0
        PrintCharacter '!'
        RET -1
.endproc
.proc SumTo
n = LOCAL 0
        ALS 0
        JNE CONSTANT 0, n, deeper
bottom: RET 0
deeper: RSUB Push, n, CONSTANT 1
        CALL SumTo
        RADD n, n, PopTop
        RET 0
.endproc
        .align 4
total:  .word 7
table:  .word 10, 11, 100000
`;

test("a callee that has yet to set L has its arguments, and its caller keeps the rest", () => {
  const { recording, inspector, to, value, open } = debug();
  to({ kind: "function", name: "SumTo" }, { condition: "n = 28" });
  const shown = () => [
    open(inspector.scopes({ thread: 1, depth: 0 })[0]).map(({ name, value }) => `${name} ${value}`),
    inspector.picture().frames.map(({ l, size }) => [l, size]),
  ];
  const before = shown();
  assert.deepEqual([before[0], value("Local[0]"), value("n", 1)], [["n 28"], "29", "29"]);
  recording.run({ step: "instruction" });
  assert.deepEqual(shown(), before);
});

function debug(text = program) {
  const recording = Recording.start(blueprintOf(text));
  const { inspector } = recording.machine;
  const to = (trigger, more = {}) => recording.run({ breakpoints: [{ id: 1, trigger, ...more }], ...more });
  const line = () => inspector.frames(1, 1)[0].place?.line;
  const steps = (names, backwards) =>
    names.split(" ").map((step) => (recording.run({ step, backwards }), line()));
  const open = ({ children }) => inspector.children(children.handle, 0, children.count);
  const value = (expression, depth = 0) => inspector.evaluate(expression, { thread: 1, depth }).value;
  return { recording, inspector, to, line, steps, open, value };
}

const bottom = { kind: "function", name: "SumTo.bottom" };
const shown = (variables) => variables.map(({ name, value }) => `${name} = ${value}`);

function outline({ name, value, role, how, place, causes = [] }, indent = "") {
  const head = `${indent}${role === "control" ? "(control) " : ""}${name} = ${value}: ${how}${place ? `, line ${place.line}` : ""}`;
  return [head, ...causes.flatMap((cause) => outline(cause, `${indent}  `))];
}

suite("the Dragon's inspector", () => {
  test("steps go by source line, pass over the library and its spills, and have mirrors", () => {
    const { steps, value } = debug();
    assert.deepEqual(steps("over over over over over over over"), [3, 4, 5, 6, 7, 8, 9]);
    assert.deepEqual(steps("over over over in in out", true), [8, 7, 6, 19, 18, 5]);
    assert.deepEqual(steps("in over over over over out"), [13, 14, 16, 17, 18, 6]);
    assert.equal(value("Top"), "465");
  });

  test("the call stack has the spilled frames too, each with its own locals", () => {
    const { inspector, to, open, value } = debug();
    to(bottom);
    const frames = inspector
      .frames(1, 100)
      .map(({ name, place }) => `${name}:${name === "Startup" ? "" : place.line}`);
    assert.deepEqual(frames, ["SumTo:15", ...Array(30).fill("SumTo:17"), "start:5", "Startup:"]);
    for (const depth of [0, 1, 9, 10, 11, 30]) {
      assert.deepEqual(shown(open(inspector.scopes({ thread: 1, depth })[0])), [`n = ${depth}`]);
      assert.equal(value("2 * n + 1", depth), String(2 * depth + 1));
    }
    assert.equal(inspector.frames(1, 5).length, 5);
  });

  test("the call stack stays whole while the library spills and refills", () => {
    const { recording, inspector } = debug();
    while (recording.run({ step: "instruction" }).reason === "step") {
      const names = inspector.frames(1, 100).map(({ name }) => name);
      if (!names.includes("Frames") && names.includes("SumTo"))
        assert.deepEqual(names.slice(-2), ["start", "Startup"]);
    }
  });

  test("setting a local of a spilled frame changes the future, on a new branch", () => {
    const { recording, inspector, to, value } = debug();
    recording.run();
    to(bottom, { backwards: true });
    recording.apply(inspector.assignment("n", "1000 + 25", { thread: 1, depth: 25 }));
    recording.run();
    assert.deepEqual([value("total"), recording.position.branch], ["1465", 1]);
  });

  test("data, registers and expressions", () => {
    const { inspector, to, open, value } = debug();
    to(bottom);
    const [, data, registers] = inspector.scopes({ thread: 1, depth: 0 });
    assert.deepEqual(shown(open(data)), ["total = 7", "table = 3 words"]);
    assert.deepEqual(shown(open(open(data)[1])), ["[0] = 10", "[1] = 11", "[2] = 100000 (0x186A0)"]);
    const status = open(registers).find(({ name }) => name === "Status");
    assert.deepEqual(shown([status, ...open(status)]), [
      "Status = 0x1000006",
      "reschedule = 0",
      "trapsEnabled = 1",
      "userMode = 0",
    ]);
    assert.deepEqual(
      ["table[1]", "Mem[table / 4 + 1]", "CONSTANT 5", "total > 6 AND n = 0"].map((text) => value(text)),
      ["11", "11", "-2", "1"],
    );
    assert.equal(inspector.evaluate("n").holds, false);
    assert.throws(
      () => value("totl"),
      /'totl' is no register and no name of the program; did you mean 'total'\?/,
    );
    assert.throws(() => value("Aux[16]"), /Aux takes 0 to 15/);
    assert.throws(() => inspector.assignment("1 + 2", "3"), /is no register or word/);
  });

  test("breakpoints work in both directions", () => {
    const { inspector, to, line, value } = debug();
    const trigger = inspector.resolve({ kind: "line", file: mainPath, line: 11 });
    assert.equal(trigger.line, 13);
    to(trigger, { condition: "Top = 4" });
    assert.equal(inspector.frames(1, 100).length, 29);
    to({ kind: "change", name: "total" });
    assert.deepEqual([line(), value("total")], [8, "465"]);
    to({ kind: "line", file: mainPath, line: 17 }, { backwards: true, hitCondition: "12" });
    assert.equal(value("n"), "19");
    assert.equal(to({ kind: "event", event: "stackOverflow" }).detail, "IFUStackOverflow");
    assert.equal(inspector.resolve({ kind: "line", file: mainPath, line: 99 }), undefined);
    assert.equal(inspector.resolve({ kind: "function", name: "Nowhere" }), undefined);
    assert.match(inspector.resolve({ kind: "change", name: "table" }).name, /^Mem\[0x\w+\] FOR 3$/);
  });

  test("a fault is shown at the instruction that raised it, and can be mended in the past", () => {
    const { recording, inspector, to, value } = debug("start: LC 4; LC 3; BC; ADDB 1");
    assert.match(to({ kind: "event", event: "fault" }).detail, /^unhandled trap BoundsCheck/);
    assert.deepEqual(
      inspector.frames(1, 9).map(({ name, place }) => [name, place?.line]),
      [
        ["the BoundsCheck vector", undefined],
        ["start", 3],
      ],
    );
    recording.run({ step: "instruction", backwards: true });
    recording.apply(inspector.assignment("Top", "5"));
    assert.deepEqual([recording.run().reason, value("Top")], ["halt", "5"]);
  });

  test("memory and disassembly are right after a seek, even of code that was stored into", () => {
    const { recording, inspector } = debug(
      "LIQB 0x14141400; LIQB patch / 4; WB 0; patch: LC1; LC1; LC1; LC1",
    );
    const texts = () => inspector.memory.disassemble(0x10200c, -2, 4).map(({ text }) => text);
    recording.run();
    assert.deepEqual(texts(), ["LIQB 0x40803", "WB 0", "LC4", "LC4"]);
    recording.seek(2);
    assert.deepEqual(texts(), ["LIQB 0x40803", "WB 0", "LC1", "LC1"]);
    assert.deepEqual([...inspector.memory.read(0x10200b, 2)], [0, 0x11]);
    assert.equal(inspector.memory.read(2 ** 34 - 2, 8).length, 2);
    assert.equal(inspector.memory.disassemble(1, -5, 10).length, 10);
  });

  test("why leads from a trampled word to the store that did it, and on to its operands", () => {
    const { recording } = debug(`LC buffer / 4
      LC 40
fill: ADDB 1
      WRI LOCAL 1, LOCAL 0, 0
      RADD LOCAL 0, LOCAL 0, CONSTANT 1
      DUP
      JNE 42, fill
      HALT
      .org 0x4000
buffer: .word 0
canary: .word 99`);
    recording.run();
    assert.deepEqual(outline(recording.why("canary")), [
      "Mem[0x1001] = 42: canary, stored by WRI LOCAL 1, LOCAL 0, 0, line 4",
      "  Stack[2] = 42: computed by ADDB 1, line 3",
      "    Stack[2] = 41: computed by ADDB 1, line 3",
      "      Stack[2] = 40: loaded by LIB 40, line 2",
      "  (control) Stack[1] = 4097: computed by RADD LOCAL 0, LOCAL 0, CONSTANT 1, line 5",
      "    Stack[1] = 4096: loaded by LIDB 4096, line 1",
    ]);
    assert.deepEqual(outline(recording.why("canary", 3)), [
      "Mem[0x1001] = 99: loaded with the program, line 11",
    ]);
  });

  test("why ends at the keyboard, and at a value that was set from outside", () => {
    const { recording, inspector } = debug("IOD 16, 0; LIP AUX 8; ADD");
    recording.apply(inspector.command("type A").input);
    recording.apply(inspector.assignment("Aux[8]", "2"));
    recording.run();
    assert.deepEqual(outline(recording.why("Top")).slice(1), [
      "  Stack[1] = 65: read from IO[16] by IOD 16, 0, line 1",
      "  Stack[2] = 2: loaded by LIP AUX 8, line 2",
      "    Aux[8] = 2: set from outside the run",
    ]);
  });

  test("inputs carry over to an edited program by name, and typing by the count of reads", () => {
    const input = debug().inspector.assignment("total", "5");
    const { recording, inspector, value } = debug(
      program.replace("total:", ".word 0; total:").replace("LC 30", "ION 16, 0; LC 30"),
    );
    recording.run();
    recording.apply(inspector.adopt(input));
    assert.deepEqual([value("total"), inspector.milestone({ kind: "type", text: "a" }).ticks], ["5", 1]);
    assert.throws(() => debug("J1").inspector.adopt(input), /'total' is no register/);
  });

  test("the picture shows which frame each register of the ring belongs to", () => {
    const { inspector, to } = debug();
    to(bottom);
    const { s, registers, frames, moreFrames } = inspector.picture();
    assert.deepEqual(
      registers.slice(s - 1, s + 2).map(({ frame, name }) => [frame, name]),
      [
        [1, "n"],
        [0, "n"],
        [null, null],
      ],
    );
    assert.deepEqual(
      [frames.filter(({ isSpilled }) => !isSpilled).length, frames.length + moreFrames],
      [11, 33],
    );
  });

  test("fine events tell of each instruction and what it wrote", () => {
    const { recording } = debug("LIB 65; DUP; PSB 1; IOD 16, 1");
    recording.run();
    const told = recording
      .events({ from: 4 })
      .map(({ moment, kind, name, value }) => [moment, kind, name, value]);
    assert.deepEqual(told, [
      [4, "instruction", "PSB", undefined],
      [4, "store", "Mem[0x42]", 65],
      [5, "instruction", "IOD", undefined],
      [5, "output", "IO[16]", 65],
    ]);
  });

  test("a bad input, or a state that does not fit, is refused", () => {
    const { machine } = debug().recording;
    const before = machine.snapshot();
    assert.throws(() => machine.apply({ kind: "poke" }), /a Dragon takes the inputs/);
    assert.throws(() => machine.apply({ kind: "set", name: "Const[0]", value: 1 }), /wired to 0/);
    assert.equal(checksumOf(machine.snapshot()), checksumOf(before));
    for (const [name, chunk] of [
      ["registers", new Uint8Array(832).fill(255)],
      ["page/4194304", new Uint8Array(4)],
      ["progress", new Uint8Array(1)],
    ]) {
      assert.throws(() => machine.restore(new Map([...before, [name, chunk]])), /does not fit this design/);
    }
  });
});
