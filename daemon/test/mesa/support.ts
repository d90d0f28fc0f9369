import assert from "node:assert/strict";
import { resolve } from "node:path";
import { memoryFiles } from "../../../language/source/file-system";
import { Loader } from "../../../language/source/loader";
import { buildWith } from "../../disk/build";
import { DragonMachine } from "../../machines/dragon/machine";
import { engines } from "../../machines/machine-kind";
import { endOf } from "../../machines/point";
import { checksumOf } from "../../machines/snapshot";

export const pathOf = (name) => resolve("/project", name);

/** A main program round a body, whose first line is line 1. `P` prints numbers, and `S` a rope, with a space after each. */
export function programOf(body) {
  const head =
    "DIRECTORY Basics, Console, Dragon, Rope; Main: CEDAR PROGRAM IMPORTS Basics, Console, Dragon, Rope = BEGIN";
  const put =
    "P: PROC [n: INT] = {Console.PutInt[n]; Console.PutChar[' ]}; S: PROC [r: ROPE] = {Console.PutRope[r]; Console.PutChar[' ]};";
  return `${head} ROPE: TYPE = Rope.ROPE; ${put} B: PROC [b: BOOL] = {S[IF b THEN "yes" ELSE "no"]}; ${body.replace(/^\n/, "")}\nEND.`;
}

/** `source` is the body of a main program, or files by their names, of which the first is the one to run. */
export function built(source, settings = {}) {
  const files = typeof source === "string" ? { "Main.mesa": programOf(source) } : source;
  const contents = Object.fromEntries(Object.entries(files).map(([name, text]) => [pathOf(name), text]));
  return buildWith(new Loader(memoryFiles(contents)), pathOf(Object.keys(files)[0]), {
    settings: { memoryLimit: 16, ...settings },
  });
}

export function blueprintOf(source, settings = {}) {
  const { blueprint, problems } = built(source, settings);
  assert.ok(
    blueprint,
    problems.map(({ file, line, column, message }) => `${file}:${line}:${column}: ${message}`).join("\n"),
  );
  return blueprint;
}

export function machineOf(source, engine = "compiled") {
  return new DragonMachine(blueprintOf(source).design, { engine });
}

/** Runs a program to its end on both engines, which must agree. */
export function run(source, { typed = "", settings = {} } = {}) {
  const { design } = blueprintOf(source, settings);
  const [compiled, reference] = engines.map((engine) => {
    const machine = new DragonMachine(design, { engine, hotAfter: 50 });
    machine.apply({ kind: "type", text: typed });
    return { machine, outcome: machine.run({ until: endOf(2e7) }) };
  });
  assert.equal(checksumOf(compiled.machine.snapshot()), checksumOf(reference.machine.snapshot()));
  const { transcript, point } = compiled.machine;
  const failure = transcript
    .notes("failure")
    .map(({ line, message }) => `${line}: ${message}`)
    .join("\n");
  return { ending: compiled.outcome.ending, output: transcript.outputFrom(0), failure, moment: point.moment };
}

export function prints(source, expected, options = {}) {
  const { ending, output, failure } = run(source, options);
  assert.deepEqual(
    { output: output.trimEnd(), failure, ending },
    { output: expected, failure: "", ending: "halt" },
  );
}

/** `expected` is the line and the first line of the message. */
export function faults(source, expected) {
  const { ending, failure } = run(source);
  assert.deepEqual([failure.split("\n")[0], ending], [expected, "fault"]);
}

/** Each of `expected` is a line and a message. */
export function refuses(source, ...expected) {
  const { blueprint, problems } = built(source);
  assert.deepEqual(
    problems.filter(({ severity }) => severity === "error").map(({ line, message }) => `${line}: ${message}`),
    expected,
  );
  assert.equal(blueprint, undefined);
}
