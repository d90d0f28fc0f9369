import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import { sumProgram } from "../stream/support";
import { endless, eventually, example, useSandbox } from "../support/sandbox";
import { Debugger } from "./support";

suite("a debugging session", () => {
  let sandbox;
  let editor;
  let sum;
  useSandbox((made) => (sandbox = made), { shared: true });
  setup(() => {
    editor = new Debugger(sandbox);
    sum = sandbox.write("sum.dragon", sumProgram(5));
  });
  teardown(() => editor.ask("disconnect"));

  test("takes breakpoints before the launch, and stops at them without stopOnEntry", async () => {
    await editor.ask("initialize", { adapterID: "tarragon" });
    const [{ id, verified }] = await editor.breakAt(sum, { line: 9, condition: "count = 3" });
    await editor.ask("configurationDone");
    await editor.move("launch", { program: sum });
    assert.deepEqual(
      [verified, editor.bodiesOf("breakpoint")[0].breakpoint],
      [false, { id, verified: true, line: 9 }],
    );
    assert.deepEqual(
      [await editor.line(), await editor.value("total"), editor.said("stdout")],
      [9, "6", ".."],
    );
  });

  test("takes a circuit's lists, with their paths from `cwd`", async () => {
    sandbox.copy("gate-level");
    sandbox.write("sub/first.cmd", "set a 11");
    sandbox.write("sub/second.cmd", "set b 01\ns");
    const files = { program: "../adder.v", stimulus: "first.cmd", scripts: ["second.cmd"] };
    await editor.ask("initialize", { adapterID: "tarragon" });
    await editor.ask("configurationDone");
    await editor.move("launch", { ...files, library: ["../cells.spice"], cwd: sandbox.path("sub") });
    assert.equal(await editor.value("sum"), "0x4");
  });

  test("that cannot be built or is wrongly configured says where and why", async () => {
    await assert.rejects(
      editor.open({ program: sandbox.write("bad.thy", "circuit = {\n  a: Nonesuch[];\n};") }),
      /bad.thy:2:\d+: error/,
    );
    await assert.rejects(editor.ask("launch", {}), /needs a 'program'/);
    await assert.rejects(
      editor.ask("launch", { program: sum, engine: "steam" }),
      /'engine' in the launch configuration/,
    );
    await assert.rejects(editor.ask("next", { threadId: 1 }), /launch or attach first/);
  });

  test("without debugging runs to the end, and exits with the run's status", async () => {
    await editor.open({ program: example("charge-sharing/charge-sharing.thy"), noDebug: true });
    await Promise.all([editor.waitForEvent("terminated"), editor.ask("configurationDone")]);
    assert.deepEqual(editor.bodiesOf("exited"), [{ exitCode: 1 }]);
    assert.match(editor.said("stderr"), /failure: assertion failed/);
  });

  test("stops for a failed assertion at the assertion's own line", async () => {
    await editor.begin({ program: example("charge-sharing/charge-sharing.thy") });
    await editor.ask("setExceptionBreakpoints", { filters: ["assertion"] });
    const script = readFileSync(example("charge-sharing/charge-sharing.cmd"), "utf8").split("\n");
    assert.match((await editor.move("continue")).text, /out is 1, expected 0/);
    assert.equal(script[(await editor.line()) - 1], "assert out 0");
  });

  test("pauses a runaway program, heeds a breakpoint set while it runs, and cancels a long search", async () => {
    const program = sandbox.write("endless.dragon", endless);
    await editor.begin({ program });
    await editor.ask("continue", { threadId: 1 });
    assert.equal((await editor.move("pause")).reason, "pause");
    await editor.ask("continue", { threadId: 1 });
    assert.equal(
      (await editor.move("setBreakpoints", { source: { path: program }, breakpoints: [{ line: 3 }] })).reason,
      "breakpoint",
    );

    await editor.breakAt(program, { line: 3, condition: "Top < 0" });
    await editor.ask("tarragon/seek", { moment: 100_000_000 });
    const [{ body }] = await Promise.all([
      editor.waitForEvent("progressStart"),
      editor.ask("reverseContinue", { threadId: 1 }),
    ]);
    assert.equal((await editor.move("cancel", { progressId: body.progressId })).reason, "pause");
    assert.equal((await editor.position()).moment, 100_000_000);
  });

  test("does not answer a late request about the last stop with later values", async () => {
    await editor.begin({ program: sandbox.write("endless.dragon", endless) });
    const [{ id }] = await editor.frames(1);
    await editor.ask("continue", { threadId: 1 });
    await assert.rejects(editor.ask("scopes", { frameId: id }), /the machine has moved/);
  });

  test("keeps memory and disassembly right after going back, and sets a variable", async () => {
    await editor.begin({ program: sum });
    const { memoryReference } = await editor.ask("evaluate", { expression: "total" });
    const read = async () =>
      Buffer.from(
        (await editor.ask("readMemory", { memoryReference, count: 4 })).data,
        "base64",
      ).readUInt32BE();
    const here = (await editor.frames())[0].instructionPointerReference;
    const { instructions } = await editor.ask("disassemble", {
      memoryReference: here,
      instructionOffset: -2,
      instructionCount: 9,
    });
    assert.deepEqual([instructions.length, instructions[2].address, instructions[8].line], [9, here, 8]);
    await editor.move("continue");
    assert.equal(await read(), 15);
    await editor.ask("setInstructionBreakpoints", {
      breakpoints: [{ instructionReference: instructions[8].address }],
    });
    assert.equal((await editor.move("reverseContinue")).reason, "instruction breakpoint");
    assert.deepEqual(
      [await read(), editor.bodiesOf("memory").at(-1)],
      [10, { memoryReference, offset: 0, count: 4 }],
    );

    const { scopes } = await editor.ask("scopes", { frameId: (await editor.frames())[0].id });
    const { variablesReference } = scopes[0];
    await editor.ask("variables", { variablesReference });
    assert.equal(
      (await editor.ask("setVariable", { variablesReference, name: "count", value: "2" })).value,
      "2",
    );
  });

  test("feeds the keyboard from the console", async () => {
    await editor.begin({ program: example("kernel/kernel.dragon") });
    await editor.console("type hello");
    await editor.move("continue");
    assert.match(editor.said("stdout").replaceAll(".", ""), /HELLO/);
  });

  test("opens a stream whose sources are gone, at a given moment", async () => {
    await sandbox.tarragon("run", sum, "--record", "sum.tgs");
    rmSync(sum);
    await editor.begin({ program: sandbox.path("sum.tgs"), moment: 20 });
    const [{ source }] = await editor.frames();
    assert.equal(
      (await editor.ask("source", { sourceReference: source.sourceReference })).content,
      sumProgram(5),
    );
    await editor.ask("setBreakpoints", { source, breakpoints: [{ line: 13 }] });
    await editor.move("continue");
    assert.equal(await editor.value("total"), "15");
  });

  test("attaches to a run of the command line's, which goes on when the debugger leaves", async () => {
    const waiting = sandbox.write(
      "waiting.dragon",
      "ION 16, 0\nLC '>'\nIOD 16, 1\nwait: IOD 16, 0\nADDB 1\nJEBB 0, wait\nHALT\n",
    );
    const command = sandbox.spawn(["run", waiting]);
    const client = await sandbox.client();
    await eventually(
      async () => command.written.stdout === ">" && (await client.runs())[0].status === "paused",
    );
    assert.equal((await editor.begin({}, "attach")).reason, "pause");
    await editor.move("stepBack");
    await editor.console("type x");
    await editor.ask("disconnect");
    const { status, stderr } = await command.done;
    assert.deepEqual([status, /a debugger has paused the run[^]*halted/.test(stderr)], [0, true]);
    editor = new Debugger(sandbox);
  });

  test("follows when another client moves the run", async () => {
    await editor.begin({ program: sum });
    const other = await (await sandbox.client()).attach(editor.bodiesOf("tarragon/run")[0].run);
    const [{ body }] = await Promise.all([
      editor.waitForEvent("stopped"),
      other.call("seek", { moment: 30 }),
    ]);
    assert.match(body.description, /moment 30/);
  });
});
