// Small files that ask for too much. Each is refused in words, by a process whose heap could not hold what they ask for.
import assert from "node:assert/strict";
import { truncateSync } from "node:fs";
import { useSandbox } from "./support/sandbox";

const times = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");
const nested = (open, inside, close) => open.repeat(20_000) + inside + close.repeat(20_000);
const inverter = "n a y Gnd\np a y Vdd\n";

/** Forty files, each of which takes in the next one twice. */
const doubling = (ending, text) =>
  Object.fromEntries(
    Array.from({ length: 41 }, (_, n) => [`f${n}${ending}`, n === 40 ? "" : text(`f${n + 1}${ending}`)]),
  );

/** The first file is run. A number is the size of a file of zero bytes. */
const cases = {
  "a file's size": [{ "a.sim": 2 ** 28 + 1 }, /larger than the limit of 256 MB/],
  "a binary file": [{ "a.thy": 2 ** 24 }, /not a text file/],
  "Thyme's parentheses": [{ "a.thy": `circuit[x _ ${nested("(", "1", ")")}] = {}` }, /limit of 200/],
  "Thyme's ranges": [{ "a.thy": times(5000, (n) => `n${n}x{0:65000}: node;`) }, /limit of 5,000,000 names/],
  "Thyme's includes": [
    doubling(".thy", (next) => `A: circuit = { ! ${next} }; B: circuit = { ! ${next} };`),
    /more includes than the limit/,
  ],
  "flattening Thyme": [
    {
      "a.thy": `C0: circuit = {};\n${times(80, (n) => `C${n + 1}: circuit = { ?: C${n}[]; ?: C${n}[] };`)}`,
    },
    /limit of 20,000,000 elements/,
  ],
  "flattening SPICE": [
    {
      "a.sp": `*\n.subckt c0 a\nR1 a 0 1\n.ends\n${times(80, (n) => `.subckt c${n + 1} a\nX1 a c${n}\nX2 a c${n}\n.ends`)}`,
    },
    /limit of 20,000,000 elements/,
  ],
  "SPICE's parentheses": [{ "a.sp": `*\nR1 a 0 {${nested("(", "1", ")")}}` }, /limit of 50/],
  "a .sim file's includes": [
    doubling(".sim", (next) => `@ ${next}\n@ ${next}`),
    /more includes than the limit/,
  ],
  "a script's calls": [
    { ...doubling(".cmd", (next) => `@ ${next}\n@ ${next}`), "f0.sim": inverter },
    /limit of 500,000 calls/,
  ],
  "the assembler's macros": [
    {
      "a.dragon": `.macro m0\nDUP\n.endm\n${times(40, (n) => `.macro m${n + 1}\nm${n}\nm${n}\n.endm`)}\nm40`,
    },
    /1,?000,?000 statements/,
  ],
  "Mesa's blocks": [{ "A.mesa": `A: PROGRAM = ${nested("{", "", "}")}.` }, /nested more than 400 deep/],
  "a workload's statements": [{ "a.alpine": "crash\n".repeat(1_000_001) }, /at most 1,000,000 statements/],
  "a page's text": [{ "a.alpine": `begin T\ncreate T f 1\nwrite T f 0 "${"a".repeat(100_000)}"` }, /512/],
};

suite("input beyond a limit", () => {
  let sandbox;
  useSandbox((made) => (sandbox = made));

  test("a file that cannot be read does not keep the rest of its folder from being checked", async () => {
    truncateSync(sandbox.write("project/a.sim", ""), 2 ** 24);
    sandbox.write("project/b.thy", "circuit = { a node; };");
    const { diagnostics } = await sandbox.json("check", "project");
    assert.deepEqual(
      diagnostics.map(({ code }) => code),
      ["unreadable", "syntax"],
    );
  });

  for (const [name, [files, refusal]] of Object.entries(cases)) {
    test(name, async () => {
      for (const [path, content] of Object.entries(files)) {
        if (typeof content === "string") sandbox.write(path, content);
        else truncateSync(sandbox.write(path, ""), content);
      }
      const env = { ...sandbox.environment, NODE_OPTIONS: "--max-old-space-size=256" };
      const { status, stderr } = await sandbox.spawn(["run", "--no-daemon", Object.keys(files)[0]], { env })
        .done;
      assert.match(stderr, refusal);
      assert.doesNotMatch(stderr, /^\s+at /m);
      assert.equal(status, 2);
    });
  }
});
