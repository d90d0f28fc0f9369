import assert from "node:assert/strict";
import { recordingOf } from "./support";

const setup = "begin S; create S f 2; commit S; checkpoint";
const commits = 'begin A; write A f 0 "a"; commit A; begin B; write B f 1 "b"; commit B';

suite("a commit that a crash loses", () => {
  test("reads as lost exactly when its page is gone", () => {
    const seen = new Set();
    for (let seed = 0; seed < 40; seed++) {
      const { inspector } = recordingOf(
        `disable force; ${setup}; ${commits}; crash ${seed}; recover`,
      ).machine;
      const [s, a, b, first, second] = ["S", "A", "B", "f[0]", "f[1]"].map(
        (name) => inspector.evaluate(name).value,
      );
      const statusFor = (isThere) => (isThere ? "committed" : "lost");
      assert.deepEqual([s, a, b], [true, first === '"a"', second === '"b"'].map(statusFor), `crash ${seed}`);
      seen.add(`${a} ${b}`);
    }
    assert.ok(seen.has("lost lost") && seen.has("committed lost"), [...seen].join());
  });

  test("is counted in the summary", () => {
    const { remarks } = recordingOf(`disable force; ${setup}; ${commits}; crash; recover`).report();
    assert.match(remarks.join(), /3 committed \(2 of them lost\), 0 aborted/);
  });

  test("is not one that a checkpoint has made durable since, nor one that was forced", () => {
    for (const text of [`disable force; ${setup}; ${commits}; checkpoint`, `${setup}; ${commits}`]) {
      const { state } = recordingOf(`${text}; crash; recover; crash; recover`).report();
      assert.deepEqual(state.transactions, { S: "committed", A: "committed", B: "committed" });
    }
  });
});
