// Corners of the Debug Adapter Protocol that VS Code seldom reaches.
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { sumProgram } from "../stream/support";
import { useSandbox } from "../support/sandbox";
import { Debugger } from "./support";

suite("the debug adapter's protocol", () => {
  let sandbox;
  let editor;
  let program;
  useSandbox((made) => (sandbox = made), { shared: true });
  setup(() => {
    editor = new Debugger(sandbox);
    program = sandbox.write("sum.dragon", sumProgram(5));
  });
  teardown(() => editor.ask("disconnect"));

  test("instructions before address 0 are invalid", async () => {
    await editor.begin({ program });
    const { instructions } = await editor.ask("disassemble", {
      memoryReference: "0",
      instructionOffset: -2,
      instructionCount: 3,
    });
    assert.deepEqual(
      instructions.map(({ address, presentationHint }) => [address, presentationHint]),
      [
        ["-2", "invalid"],
        ["-1", "invalid"],
        ["0x00000000", undefined],
      ],
    );
  });

  test("bytes are unreadable only past the end of memory", async () => {
    await editor.begin({ program });
    const read = async (address, count) => {
      const { data, unreadableBytes } = await editor.ask("readMemory", {
        memoryReference: String(address),
        count,
      });
      return [Buffer.from(data, "base64").length, unreadableBytes];
    };
    assert.deepEqual(await read(0, 2 ** 20 + 4096), [2 ** 20 + 4096, 0]);
    assert.deepEqual(await read(2 ** 34 - 4, 12), [4, 8]);
  });

  test("an unknown frame is refused", async () => {
    await editor.begin({ program });
    await assert.rejects(
      editor.ask("evaluate", { expression: "1", frameId: 999, context: "watch" }),
      /has moved/,
    );
  });

  test("a folder and a program to attach to may be URIs", async () => {
    await editor.begin({ program: "sum.dragon", cwd: pathToFileURL(sandbox.folder).href });
    const second = new Debugger(sandbox);
    await second.begin({ program: pathToFileURL(program).href }, "attach");
    assert.deepEqual(await second.position(), await editor.position());
    await second.ask("disconnect");
  });

  test("a launch that is cancelled fails, and leaves nothing being debugged", async () => {
    await editor.ask("initialize", { adapterID: "tarragon" });
    const launching = assert.rejects(editor.ask("launch", { program }), /cancelled/);
    await editor.ask("cancel", { requestId: 2 });
    await launching;
    assert.deepEqual((await editor.ask("threads")).threads, []);
  });
});
