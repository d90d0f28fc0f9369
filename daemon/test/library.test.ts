import assert from "node:assert/strict";
import * as library from "../index";

/** Programs import these, so a name may be added here but never taken away. */
const promised = `
  AlpineError BuildError Circuit Client Diagnostics DragonMachine Home Loader NetlistNames Recording SourceFile
  UserError Volume alpineKind assemble build circuitKind crashTest daemonStatus decode digestOf disassemble dragonKind
  endOf instructionTypes memoryFiles netlistWriters nodeName pageBytes problemOf readNetlist readWorkload realFiles
  registerBehaviour release stopDaemon wireCircuit`;

suite("the library", () => {
  test("exports what it has promised, and nothing by accident", () => {
    assert.deepEqual(Object.keys(library).sort(), promised.trim().split(/\s+/).sort());
  });

  test("says what a recording starts from, to one who gives it a file's name", () => {
    assert.throws(() => library.Recording.start("counter.thy"), /write build\("counter.thy"\)/);
  });
});
