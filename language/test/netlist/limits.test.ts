import assert from "node:assert/strict";
import { read as readStimulus } from "../stimulus/support";
import { messagesOf, read } from "./support";

suite("netlists and stimuli that are too large", () => {
  const longLine = "a ".repeat(2_000_001);

  test("a line, or a card with its continuations, beyond the limit is refused before it is cut into words", () => {
    const refusal = /^\S+ too-large.* passes the limit of 4,000,000 characters/;
    assert.match(messagesOf(read({ "a.sim": `n ${longLine}` }))[0], refusal);
    assert.match(
      messagesOf(read({ "a.sp": `*\nX1\n${`+ ${"a ".repeat(50)}\n`.repeat(40_000)}` }))[0],
      refusal,
    );
    for (const name of ["main.cmd", "main.oracle"])
      assert.match(readStimulus({ [name]: longLine }).problems[0], refusal);
  });

  test("a reader stops once it has nothing more to say", () => {
    const junk = "? what;\n".repeat(2000);
    assert.deepEqual(
      readStimulus({ "main.cmd": `${junk}s` }).actions.filter(({ kind }) => kind === "step"),
      [],
    );
  });
});
