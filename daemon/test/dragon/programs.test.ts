import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { holds } from "../../../language/test/support/property";
import { Recording } from "../../disk/recording";
import { build } from "../../disk/build";
import { engines } from "../../machines/machine-kind";
import { check, examplePath, run } from "./support";

const withLibrary = (body) => `.include "runtime"; start: ALS 1; ${body}`;

suite("the Dragon's examples", () => {
  for (const [name, output] of Object.entries({
    hello: /^Hello from the Dragon!\n$/,
    sieve: /^9592 primes\n$/,
    fibonacci: /^6765\n$/,
    "deep-recursion": /^50005000\n$/,
    crc32: /^CBF43926\n/,
  })) {
    test(name, () => {
      const recording = Recording.start(build(examplePath(name)));
      assert.equal(recording.run().reason, "halt");
      assert.match(recording.report().output, output);
    });
  }

  test("quicksort", () => {
    const recording = Recording.start(build(examplePath("quicksort")));
    recording.run();
    let random = 1985;
    const next = () => ((random ^= random << 13), (random ^= random >>> 17), (random ^= random << 5));
    const words = Array.from({ length: 1000 }, (_, index) =>
      recording.machine.core.memory.read(0x200000 + index),
    );
    assert.deepEqual(words, [...Int32Array.from({ length: 1000 }, next).sort()]);
  });

  test("the kernel, recorded with typed input, replays to the same digest on each engine", () => {
    const folder = mkdtempSync(join(tmpdir(), "tarragon-"));
    try {
      const record = join(folder, "kernel.tgs");
      const live = Recording.start(build(examplePath("kernel")), { record });
      for (const [until, text] of [
        [300, "one "],
        [1500, "Two "],
        [2600, "three"],
      ]) {
        live.run({ until });
        live.apply({ kind: "type", text });
      }
      live.run();
      const report = live.report();
      live.close();
      assert.equal(report.output.replaceAll(".", ""), "ONE TWO THREE\n");
      assert.match(report.output, /E.*\..*T.*\..*E/);
      for (const engine of engines) {
        const replay = Recording.open(record, { engine });
        replay.seek();
        assert.deepEqual(replay.report(), report);
      }
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});

suite("the Dragon's run-time library", () => {
  const word = fc.oneof(
    fc.integer(),
    fc.integer({ min: -50000, max: 50000 }),
    fc.constantFrom(0, 1, -1, 2 ** 31 - 1, -(2 ** 31)),
  );
  const fits = (value) => value === (value | 0);

  test("multiplies and divides", () => {
    const property = fc.property(
      fc.array(fc.tuple(word, word), { minLength: 40, maxLength: 40 }),
      (pairs) => {
        const cases = pairs.flatMap(([a, b]) => [
          [a, b, "Multiply", [Math.imul(a, b)]],
          ...(fits(a * b) ? [[a, b, "MultiplyChecked", [a * b]]] : []),
          ...(b !== 0 ? [[a, b, "DivideUnsigned", [(a >>> 0) / (b >>> 0), (a >>> 0) % (b >>> 0)]]] : []),
          ...(b !== 0 && fits(Math.trunc(a / b)) ? [[a, b, "Divide", [a / b, a % b]]] : []),
        ]);
        const calls = cases.map(
          ([a, b, name, results]) =>
            `LC ${a}; LC ${b}; CALL ${name}${"; PrintNumber; PrintCharacter 32".repeat(results.length)}`,
        );
        const expected = cases.flatMap(([, , , results]) =>
          results.toReversed().map((value) => `${value | 0} `),
        );
        check(withLibrary(`${calls.join("; ")}; RET -1`), { output: expected.join("") });
      },
    );
    holds(property, 4);
  });

  test("blames the caller's line for what cannot be computed", () => {
    const failureOf = (a, b, name) => run(withLibrary(`LC ${a}; LC ${b}; CALL ${name}; RET -1`)).failures[0];
    assert.match(failureOf(7, 0, "Divide"), /^5: division by zero/);
    assert.match(failureOf(-(2 ** 31), -1, "Divide"), /^5: unhandled trap Overflow/);
    assert.match(failureOf(65536, 32768, "MultiplyChecked"), /^5: unhandled trap Overflow/);
    assert.match(failureOf(-(2 ** 31), -1, "MultiplyChecked"), /^5: unhandled trap Overflow/);
  });

  test("spills and refills frames of any size, and keeps Carry and Field", () => {
    for (const words of [1, 2, 15, 16, 17, 33, 70, 100]) {
      const pushes = "DUP; ".repeat(words - 1);
      const deeper = `RSUB Push, LOCAL 0, CONSTANT 1; RUSUB Above, CONSTANT 0, CONSTANT 1; CALL Sum`;
      const sum = `Sum: ALS 0; RUADD Above, Top, CONSTANT 0; JEQ Top, CONSTANT 0, done; ${pushes}${deeper}${"; RVADD Under, Under, PopTop".repeat(words)}`;
      const done = "done: RUSUB Above, CONSTANT 0, CONSTANT 1; RET 0";
      const text = withLibrary(`LC 77; SIP Field; LC 40; CALL Sum; PrintNumber; RET -1; ${sum}; ${done}`);
      check(text, { output: String(words * 820), carry: 1, field: 77, ending: "halt" });
    }
  });

  test("says so when one frame outgrows the ring", () => {
    assert.match(run(withLibrary("again: LC 1; J again")).failures[0], /^3: one frame has grown beyond/);
  });

  test("tells a frame that is popped too far from one that has grown", () => {
    assert.match(
      run(withLibrary("LC 3; ADD; ADD; RET -1")).failures[0],
      /^5: the program has popped more words than it pushed/,
    );
    assert.match(run(withLibrary("again: AS 9; J again")).failures[0], /one frame has grown beyond/);
  });

  test("recursion without end meets the memory limit", () => {
    assert.match(
      run(withLibrary("LC 1; CALL start"), { memoryLimit: 1 }).failures[0],
      /^4: .*memory limit of 1 MB/,
    );
  });
});

test("a Dragon that ends in a beginner's way gives a hint, and one that ends well gives none", () => {
  const hintFor = (text) => run(text).machine.summary().remarks.join();
  assert.match(hintFor("LC 1; RET 0"), /^hint: nothing called this code/);
  assert.match(hintFor("again: CALL again"), /^hint: with .include "runtime"/);
  assert.match(hintFor("JQB 0x5000"), /^hint: it ran into empty memory at 0x5000/);
  assert.deepEqual(["LC 1", "LC 1; HALT", "ION 18, 1"].map(hintFor), ["", "", ""]);
});
