import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { memoryFiles } from "../../../language/source/file-system";
import { projectRoot } from "../../../language/test/support/outside";
import { build } from "../../disk/build";
import { DragonMachine } from "../../machines/dragon/machine";
import { engines } from "../../machines/machine-kind";
import { endOf } from "../../machines/point";
import { checksumOf } from "../../machines/snapshot";

export const mainPath = resolve("/project/main.dragon");

/** In a test's program, `;` stands for a line end. */
export function blueprintOf(text, settings = {}) {
  return build(mainPath, {
    settings: { memoryLimit: 2, ...settings },
    files: memoryFiles({ [mainPath]: text.replaceAll("; ", "\n") }),
  });
}

export function examplePath(name) {
  return join(projectRoot, "examples", name, `${name}.dragon`);
}

/** An example's text, with other values for some of its names. */
export function exampleText(name, values = {}) {
  const text = readFileSync(examplePath(name), "utf8").replace(/--.*/g, "");
  return text.replace(/^(\w+) = .*/gm, (line, key) => (key in values ? `${key} = ${values[key]}` : line));
}

/** The compiled engine translates whatever it meets, so that short programs test it too. */
export function machineOf(text, { engine = "compiled", settings = {}, ...options } = {}) {
  return new DragonMachine(blueprintOf(text, settings).design, { engine, hotAfter: 1, ...options });
}

/** Runs a program to its end on both engines, which must agree, and tells what it left. */
export function run(text, settings = {}, observer = undefined) {
  const [compiled, machine] = engines.map((engine) => machineOf(text, { engine, settings }));
  const until = endOf(5e6);
  const outcome = machine.run({ until, observer });
  assert.deepEqual(compiled.run({ until }), outcome);
  assert.deepEqual(compiled.summary().state, machine.summary().state);
  assert.equal(checksumOf(compiled.snapshot()), checksumOf(machine.snapshot()));
  const { state } = machine.summary();
  const { registers } = machine.core;
  return {
    ...state,
    machine,
    ending: outcome.ending,
    moment: machine.point.moment,
    /** What has been pushed since the reset, as signed words. */
    pushed: state.stack.slice(1, state.s + 1).map((word) => word | 0),
    /** The IFU stack, the youngest first. */
    entries: Array.from({ length: registers.ifuEntries }, (_, n) => [
      registers.returnPc(n),
      registers.returnL(n),
    ]),
    output: machine.transcript.outputFrom(0),
    failures: machine.transcript.notes("failure").map(({ line, message }) => `${line}: ${message}`),
    valueOf: (expression) => Number.parseInt(machine.inspector.evaluate(expression).value),
  };
}

/** `expected` has some of the fields that `run` gives, and expressions such as `Mem[5]`, with their values. */
export function check(text, expected, settings = {}, observer = undefined) {
  const result = run(text, settings, observer);
  const found = Object.keys(expected).map((key) => [key, key in result ? result[key] : result.valueOf(key)]);
  assert.deepEqual(
    Object.fromEntries(found),
    expected,
    `${text}\n${JSON.stringify(Object.fromEntries(found))}`,
  );
  return result;
}
