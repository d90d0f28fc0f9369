import assert from "node:assert/strict";
import { Recording } from "../../disk/recording";
import { engines } from "../../machines/machine-kind";
import { boardOf } from "../board/support";
import { blueprintOf } from "./support";

const breakpoints = [{ id: 1, trigger: { kind: "event", event: "keyboardWait" } }];

/** What it has printed when it comes to wait, or undefined if it never does. */
function outputAtWait(blueprint, typed = "") {
  const [first, second] = engines.map((engine) => {
    const [watched, plain] = [0, 1].map(() => Recording.start(blueprint, { engine }));
    for (const recording of [watched, plain]) recording.apply({ kind: "type", text: typed });
    const { reason } = watched.run({ until: 5000, breakpoints });
    plain.run({ until: watched.position.moment });
    assert.equal(watched.report().digest, plain.report().digest);
    return reason === "breakpoint" ? watched.report().output : undefined;
  });
  assert.equal(first, second);
  return first;
}

const loop = (body, before = "") =>
  `${before}; again: IOD 16, 0; ${body}; JGT CONSTANT 0, Top, empty; IOD 16, 1; J again; empty: DIS; J again`;

suite("a Dragon that waits for a character", () => {
  test("is found once it has read all that was typed", () => {
    assert.equal(outputAtWait(blueprintOf(loop("J1")), "abc"), "abc");
  });

  test("may store what it reads, and call a procedure", () => {
    const program = `${loop("DUP; LC 0x2000; WB 0; CALL nothing")}; nothing: RETN`;
    assert.equal(outputAtWait(blueprintOf(program), "a"), "a");
  });

  const working = {
    "counts in a register": loop("RVADD AUX 8, AUX 8, CONSTANT 1"),
    "counts in memory": loop("LC 9; RSB 0; ADDB 1; WSB 0; LC 0; LC 0; DIS; DIS"),
    "prints as it goes": loop("ION 17, 1"),
    "watches the clock": loop("ION 19, 0"),
    "has set the timer": loop("J1", "LC 100000; IOD 19, 1"),
  };
  for (const [what, program] of Object.entries(working)) {
    test(`is not one that ${what}`, () => assert.equal(outputAtWait(blueprintOf(program)), undefined));
  }

  test("is stopped in front of the first read that would find nothing", () => {
    const trigger = { kind: "event", event: "keyboardRead" };
    for (const engine of engines) {
      const recording = Recording.start(blueprintOf(loop("J1")), { engine });
      recording.apply({ kind: "type", text: "a".repeat(1000) });
      assert.equal(recording.run({ until: 1e5, breakpoints: [{ id: 1, trigger }] }).reason, "breakpoint");
      assert.deepEqual(
        [recording.report().output.length, recording.machine.core.devices.consoleReads],
        [1000, 1000],
      );
    }
  });

  test("holds up a board only once the other processors have halted", () => {
    const other = "IOD 20, 0; JEQ 0, again; LC 300; work: SUBB 1; JNE Top, CONSTANT 0, work; IOD 17, 1; HALT";
    const parts = { cpu: { kind: "dragon", program: "main.dragon", processors: 2 } };
    const board = boardOf({ parts }, { "main.dragon": loop("J1", other).replaceAll("; ", "\n") });
    assert.equal(outputAtWait(board), "0");
  });
});
