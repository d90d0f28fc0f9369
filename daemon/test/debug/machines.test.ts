// The same requests, put to each machine.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { holds } from "../../../language/test/support/property";
import { build } from "../../disk/build";
import { comparePoints } from "../../machines/point";
import { sumProgram } from "../stream/support";
import { example, useSandbox } from "../support/sandbox";
import { Debugger } from "./support";

const machines = [
  {
    title: "a circuit",
    program: () => example("counter/counter.thy"),
    source: () => example("counter/counter.cmd"),
    line: 23,
    name: "q1",
    newValue: "0",
    setting: ["enable", "0"],
    event: "unknown",
    provocation: "u reset",
  },
  {
    title: "the Dragon",
    program: (sandbox) => sandbox.write("sum.dragon", sumProgram(9)),
    line: 9,
    name: "total",
    newValue: "77",
    setting: ["count", "3"],
    event: "output",
    label: "loop",
  },
  {
    title: "Alpine",
    program: () => example("bank-transfer/bank.alpine"),
    line: 18,
    name: "accounts[0]",
    setting: ["accounts[1]", '"9"'],
    event: "crash",
    command: "crash 1",
  },
];

for (const machine of machines) {
  suite(`debugging ${machine.title}`, () => {
    const { line, name } = machine;
    let sandbox;
    let editor;
    let program;
    let source;
    useSandbox((made) => (sandbox = made), { shared: true });

    suiteSetup(async () => {
      program = machine.program(sandbox);
      source = machine.source?.() ?? program;
      editor = new Debugger(sandbox);
      assert.equal((await editor.begin({ program })).reason, "entry");
    });

    teardown(async () => {
      await editor.breakAt(source);
      await editor.ask("setDataBreakpoints", { breakpoints: [] });
      await editor.ask("setFunctionBreakpoints", { breakpoints: [] });
      await editor.ask("setExceptionBreakpoints", { filters: [] });
      assert.equal((await editor.move("restart")).reason, "entry");
    });

    /** The position of each stop for `reason` on the way to the end. The way back must have the same. */
    async function stopsBothWays(reason) {
      const [there, back] = [[], []];
      while ((await editor.move("continue")).reason === reason) there.push(await editor.position());
      const end = await editor.position();
      while ((await editor.move("reverseContinue")).reason === reason) back.unshift(await editor.position());
      assert.deepEqual(
        back,
        there.filter((position) => comparePoints(position, end) < 0),
      );
      return there;
    }

    async function stopAtLine() {
      await editor.breakAt(source, { line });
      await editor.move("continue");
      await editor.breakAt(source);
    }

    test("shows threads, frames, scopes and sources", async () => {
      await stopAtLine();
      assert.equal((await editor.ask("threads")).threads[0].id, 1);
      const frames = await editor.frames();
      assert.ok(
        frames.some(
          (frame) => frame.source?.path === source && frame.line === line && !frame.source.sourceReference,
        ),
      );
      const { scopes } = await editor.ask("scopes", { frameId: frames[0].id });
      const lists = await Promise.all(
        scopes.map(({ variablesReference }) => editor.ask("variables", { variablesReference })),
      );
      const variable = lists.flatMap(({ variables }) => variables).find(({ evaluateName }) => evaluateName);
      assert.equal(await editor.value(variable.evaluateName), variable.value);
      assert.ok((await editor.ask("loadedSources")).sources.some(({ path }) => path === program));
      assert.equal(
        (await editor.ask("source", { source: { path: source }, sourceReference: 0 })).content,
        readFileSync(source, "utf8"),
      );
      await assert.rejects(editor.value("no such thing"));
    });

    test("stops at a line in both directions", async () => {
      const [breakpoint, beyond] = await editor.breakAt(source, { line }, { line: 5000 });
      assert.deepEqual([breakpoint.verified, breakpoint.line, beyond.verified], [true, line, false]);
      assert.deepEqual((await editor.move("continue")).hitBreakpointIds, [breakpoint.id]);
      await editor.move("reverseContinue");
      assert.ok((await stopsBothWays("breakpoint")).length > 0);
    });

    test("stops where a value changes in both directions", async () => {
      await stopAtLine();
      const { dataId } = await editor.ask("dataBreakpointInfo", { name });
      await editor.move("reverseContinue");
      await editor.ask("setDataBreakpoints", { breakpoints: [{ dataId }] });
      assert.ok((await stopsBothWays("data breakpoint")).length > 1);
    });

    test("stops at a kind of event in both directions", async () => {
      await editor.ask("setExceptionBreakpoints", { filters: [machine.event] });
      if (machine.provocation) {
        await editor.console(":goto 6");
        await editor.console(machine.provocation);
      }
      assert.equal((await editor.move("continue")).reason, "exception");
      assert.ok((await editor.ask("exceptionInfo", { threadId: 1 })).description);
      const first = await editor.position();
      while ((await editor.move("continue")).reason === "exception");
      await editor.ask("tarragon/seek", { moment: first.moment + 1 });
      while (comparePoints(await editor.position(), first) > 0) await editor.move("reverseContinue");
      assert.deepEqual(await editor.position(), first);
    });

    test("a log point speaks, and does not stop", async () => {
      await editor.breakAt(source, { line, logMessage: `here it is {${name}}` });
      assert.equal((await editor.move("continue")).reason, "end");
      assert.match(editor.said("console"), /here it is [^<]/);
    });

    test("a step back mirrors a step", async () => {
      await stopAtLine();
      for (const [request, step] of [
        ["next", "over"],
        ["stepIn", "in"],
      ]) {
        const before = await editor.position();
        await editor.move(request);
        assert.notDeepEqual(await editor.position(), before);
        await (step === "over"
          ? editor.move("stepBack")
          : editor.move("tarragon/step", { step, backwards: true }));
        assert.deepEqual(await editor.position(), before);
      }
    });

    test("a random walk always shows what a straight run shows", async () => {
      const blueprint = build(program);
      const straight = blueprint.kind.start(blueprint.design, { engine: "reference" });
      const start = straight.snapshot();
      const move = fc.oneof(
        fc.tuple(
          fc.constantFrom("next", "stepIn", "stepOut", "stepBack", "continue", "reverseContinue"),
          fc.constant({}),
        ),
        fc.tuple(
          fc.constant("tarragon/step"),
          fc.record({ step: fc.constantFrom("in", "out", "instruction"), backwards: fc.boolean() }),
        ),
        fc.tuple(fc.constant("tarragon/seek"), fc.record({ moment: fc.nat(40) })),
      );
      await editor.breakAt(source, { line });
      const attempt = (look) =>
        Promise.resolve()
          .then(look)
          .catch((error) => error.message);
      const property = fc.asyncProperty(fc.noShrink(move), async ([request, args]) => {
        await editor.move(request, args);
        straight.restore(start);
        straight.run({ until: await editor.position() });
        assert.equal(
          await attempt(() => editor.value(name)),
          await attempt(() => straight.inspector.evaluate(name).value),
        );
        assert.equal(
          (await editor.frames()).at(-1)?.line,
          straight.inspector.frames(1, 1000).at(-1)?.place?.line ?? 0,
        );
      });
      await holds(property, 60);
    });

    test("a change in the past begins a branch, and the old future can still be reached", async () => {
      await editor.move("continue");
      const end = await editor.position();
      await editor.ask("tarragon/seek", { moment: 12 });
      if (machine.command) await editor.console(machine.command);
      else
        assert.match(
          (await editor.ask("setExpression", { expression: name, value: machine.newValue })).value,
          /\d/,
        );
      assert.equal((await editor.position()).branch, 1);
      assert.match(editor.said("console"), /now branch 1/);
      assert.match(await editor.console(":branch 0"), /\* 0: from the start.*\n {2}1: from moment 12/);
      assert.deepEqual(await editor.position(), end);
    });

    test("the console goes to moments and bookmarks, and answers why", async () => {
      assert.match(await editor.console(":goto 14"), /^moment 14/);
      await editor.console(":bookmark look here");
      await editor.console(":goto 3");
      assert.match(await editor.console(":goto look here"), /^moment 14/);
      assert.match(await editor.console(`:why ${name}`), /\[moment \d+.*:\d+\]/);
      assert.ok((await editor.ask("tarragon/why", { name })).place);
      await assert.rejects(editor.console(":goto nowhere"), /neither a moment/);
    });

    test("a function breakpoint stops at a label, where the machine has such things", async () => {
      const { breakpoints } = await editor.ask("setFunctionBreakpoints", {
        breakpoints: [{ name: machine.label ?? "nothing" }],
      });
      assert.equal(breakpoints[0].verified, machine.label !== undefined);
      assert.equal((await stopsBothWays("function breakpoint")).length, machine.label ? 9 : 0);
    });

    test("memory and instructions are shown, or refused in words", async () => {
      const reference = (await editor.frames())[0].instructionPointerReference;
      const read = editor.ask("readMemory", { memoryReference: reference ?? "0", count: 4 });
      if (reference) assert.equal(Buffer.from((await read).data, "base64").length, 4);
      else {
        await assert.rejects(read, /has no memory/);
        await assert.rejects(
          editor.ask("disassemble", { memoryReference: "0", instructionCount: 1 }),
          /has no memory/,
        );
        const { breakpoints } = await editor.ask("setInstructionBreakpoints", {
          breakpoints: [{ instructionReference: "0" }],
        });
        assert.equal(breakpoints[0].verified, false);
      }
    });

    test("a variable is set in the pane", async () => {
      await editor.ask("tarragon/seek", { moment: 12 });
      const { scopes } = await editor.ask("scopes", { frameId: (await editor.frames())[0].id });
      const set = (name, value) =>
        editor.ask("setVariable", { variablesReference: scopes[0].variablesReference, name, value });
      await assert.rejects(set("no such thing", "1"));
      assert.ok((await set(...machine.setting)).value.startsWith(machine.setting[1]));
      assert.ok((await editor.value(machine.setting[0])).startsWith(machine.setting[1]));
    });

    test("a second editor attaches, and neither its pause, its cancel nor its leaving moves the run", async () => {
      await stopAtLine();
      const [{ run }, position] = [await editor.ask("tarragon/state"), await editor.position()];
      const second = new Debugger(sandbox);
      await second.begin({ run }, "attach");
      await second.ask("pause", { threadId: 1 });
      await second.ask("cancel", { progressId: "travel" });
      assert.deepEqual([await second.position(), await second.line()], [position, await editor.line()]);
      await second.ask("disconnect");
      assert.deepEqual(await editor.position(), position);
    });

    test("it reconnects at the same moment if the daemon dies", async () => {
      await editor.move("continue");
      await editor.ask("tarragon/seek", { moment: 14 });
      const before = [await editor.position(), await editor.value(name)];
      await sandbox.killDaemon();
      assert.deepEqual([await editor.position(), await editor.value(name)], before);
      assert.equal((await editor.move("next")).reason, "step");
      assert.deepEqual(editor.bodiesOf("terminated"), []);
    });
  });
}
