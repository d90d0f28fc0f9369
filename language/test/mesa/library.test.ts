import assert from "node:assert/strict";
import { join } from "node:path";
import { realFiles } from "../../source/real-files";
import { kernalLimit, trapNames, trapVector, xopVector } from "../../dragon/architecture";
import { assemble } from "../../dragon/assembler";
import { nacho } from "../../dragon/library";
import { dragon } from "../../dragon/language";
import { checkPaths } from "../../editor/check";
import { catchRecord, memoryMap } from "../../mesa/compiler/library/support";
import { mesa } from "../../mesa/language";
import { Diagnostics } from "../../source/diagnostics";
import { Loader } from "../../source/loader";

const dragonLibrary = join(__dirname, "../../dragon/library");
const mesaLibrary = join(__dirname, "../../mesa/compiler/library");

suite("the files of the run-time libraries", () => {
  test("have no errors and no warnings", () => {
    assert.deepEqual(checkPaths([dragon], [dragonLibrary]), { files: 6, diagnostics: [] });
    assert.deepEqual(checkPaths([mesa, dragon], [mesaLibrary]), { files: 12, diagnostics: [] });
  });

  test("use the numbers that the compiler, the debugger and the machine do", () => {
    const loader = new Loader(realFiles);
    const program = loader.require(join(mesaLibrary, "empty-program.dragon"));
    const { symbols } = assemble(program, loader, new Diagnostics()).image;
    const expected = {
      ...Object.fromEntries(trapNames.map((trap) => [`${trap}Vector`, trapVector(trap)])),
      XopVectors: xopVector(0),
      KernalLimit: kernalLimit,
      "Frames.link": nacho.link,
      "Frames.pc": nacho.pc,
      "Frames.frameL": nacho.l,
      "Frames.further": nacho.further,
      "Frames.registers": nacho.registers,
      "Frames.nachoWords": nacho.words,
      Globals: memoryMap.globals,
      HeapStart: memoryMap.heap,
      FramesStart: memoryMap.frames,
      CatchEntry: catchRecord.entry,
      CatchLink: catchRecord.link,
      CatchIsBusy: catchRecord.isBusy,
    };
    for (const [name, value] of Object.entries(expected))
      assert.equal(symbols.find((symbol) => symbol.name === name)?.value, value, name);
  });
});
