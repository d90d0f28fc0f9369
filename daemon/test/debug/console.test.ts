import assert from "node:assert/strict";
import { sumProgram } from "../stream/support";
import { eventually, example, useSandbox } from "../support/sandbox";
import { Debugger } from "./support";

const calculator = example("calculator/Calculator.mesa");
const echo = `DIRECTORY Console;
Echo: PROGRAM IMPORTS Console = BEGIN
char: CHAR ← Console.GetChar[];
Console.PutChar[char];
END.`;
const recursive = `Deep: CEDAR PROGRAM = BEGIN
Sum: PROC [n: INT] RETURNS [INT] = {
  IF n = 0 THEN
    RETURN [0];
  RETURN [n + Sum[n - 1]]};
answer: INT ← Sum[3];
END.`;

suite("the debug console", () => {
  let sandbox;
  let editor;
  useSandbox((made) => (sandbox = made), { shared: true });
  setup(() => (editor = new Debugger(sandbox)));
  teardown(() => editor.ask("disconnect"));

  const enter = (expression) => editor.move("evaluate", { expression, context: "repl" });
  const state = async () => (await editor.ask("tarragon/state")).state;
  const waiting = () => eventually(async () => (await state()).isWaiting);

  async function whyIn(threadId, depth, name) {
    const { stackFrames } = await editor.ask("stackTrace", { threadId });
    const asked = { expression: `:why ${name}`, context: "repl", frameId: stackFrames[depth].id };
    return (await editor.ask("evaluate", asked)).result;
  }

  async function unread() {
    const { scopes } = await editor.ask("scopes", { frameId: (await editor.frames(1))[0].id });
    const keyboard = scopes.find(({ name }) => name === "Keyboard");
    return keyboard && (await editor.ask("variables", keyboard)).variables[0].value;
  }

  test("marks the stops that come of its lines, and no others", async () => {
    await editor.begin({ program: example("counter/counter.thy") });
    const stops = [await enter(":goto 3"), await enter("s")];
    await editor.console("q0");
    stops.push(await editor.move("next"));
    assert.deepEqual(
      stops.map(({ isFromConsole }) => isFromConsole),
      [true, true, undefined],
    );
  });

  test("marks both stops of a :goto that leaves a wait, with a hint for an editor that selects frames", async () => {
    await editor.begin({ program: calculator, selectsFrames: true });
    await editor.ask("continue", { threadId: 1 });
    await waiting();
    await editor.console(":goto 300");
    assert.deepEqual(
      editor.bodiesOf("stopped").map(({ preserveFocusHint }) => preserveFocusHint),
      [undefined, true, true],
    );
  });

  test("lists the thread that stopped first, for an editor that selects frames", async () => {
    await editor.begin({ program: example("shadow/shadow.board.json"), moment: 3000, selectsFrames: true });
    const { id } = (await editor.ask("threads")).threads.at(-1);
    await editor.move("stepIn", { threadId: id });
    assert.notEqual((await editor.ask("threads")).threads[0].id, id);
    await enter(":goto 2000");
    assert.equal((await editor.ask("threads")).threads[0].id, id);
  });

  test("asks why in the selected frame", async () => {
    const program = sandbox.write("Deep.mesa", recursive);
    await editor.begin({ program });
    await editor.breakAt(program, { line: 4 });
    await editor.move("continue");
    assert.match(await whyIn(1, 0, "n"), /^n = 0/);
    assert.match(await whyIn(1, 2, "n"), /^n = 2/);
  });

  test("asks why in the selected thread of a board", async () => {
    await editor.begin({ program: example("shadow/shadow.board.json"), moment: 3000 });
    const { threads } = await editor.ask("threads");
    assert.match(
      await whyIn(threads.find(({ name }) => name === "adder").id, 0, "sum13"),
      /^adder\.sum13 = /,
    );
  });

  test("says that a step in the past begins a branch, and not that one at the end does", async () => {
    await editor.begin({ program: example("counter/counter.thy") });
    await editor.move("continue");
    await enter("s");
    await enter(":goto 3");
    assert.doesNotMatch(editor.said("console"), /branch/);
    await enter("s");
    assert.match(editor.said("console"), /This is now branch 1\. .*':branch 0'/);
  });

  test("says once where a branch of an opened stream is kept", async () => {
    await sandbox.tarragon("run", example("counter/counter.thy"), "--record", "fixed.tgs");
    await editor.begin({ program: sandbox.path("fixed.tgs"), moment: 12 });
    await editor.console("l enable");
    await enter("s");
    assert.match(
      editor.said("important"),
      /^Warning: the branch is kept only in .*runs.\w+\.tgs, until .* save .*\n$/,
    );
  });

  test("tells how a run that passes has ended", async () => {
    await editor.begin({ program: example("counter/counter.thy") });
    await editor.move("continue");
    assert.match(editor.said("console"), /assertions passed[^]*Ended at moment [\d.]+, with no failures/);
    assert.equal(editor.said("console").match(/\d [nµ]s/g).length, 1);
  });

  test("setting the PC moves the editor, and setting anything else does not", async () => {
    await editor.begin({ program: sandbox.write("sum.dragon", sumProgram(5)) });
    const [first] = await editor.frames(1);
    await editor.move("next");
    await editor.frames();
    await editor.ask("setExpression", { expression: "total", value: "7" });
    assert.equal(editor.bodiesOf("stopped").length, 2);
    await editor.move("setExpression", { expression: "PC", value: first.instructionPointerReference });
    assert.equal(await editor.line(), first.line);
  });

  test("holds the calculator, says so once, and gives it lines and then the end of its input", async () => {
    await editor.begin({ program: calculator });
    await editor.ask("continue", { threadId: 1 });
    for (const line of ["x = 6 * 7", "x + 1"]) {
      await waiting();
      await editor.console(line);
    }
    await waiting();
    assert.match((await enter(":eof")).description, /^Halted at moment \d{1,4}$/);
    assert.equal(editor.said("stdout"), "> x = 6 * 7\n42\n> x + 1\n43\n");
    assert.equal(editor.said("console").match(/waiting for input/g).length, 1);

    await enter(":goto 0");
    assert.equal((await editor.move("continue")).reason, "end");
    assert.equal((await editor.position()).branch, 0);
  });

  test("a step over a wait goes on once a line is typed, and a wait can be paused", async () => {
    await editor.begin({ program: sandbox.write("Echo.mesa", echo) });
    await editor.ask("next", { threadId: 1 });
    await waiting();
    assert.equal((await editor.move("pause")).reason, "pause");
    await editor.move("stepBack");
    await editor.ask("next", { threadId: 1 });
    await waiting();
    await enter("z");
    assert.deepEqual([await editor.line(), await editor.value("char")], [4, "'z"]);
  });

  test("a program that waits for a character after :eof is paused, and goes on if it is typed at", async () => {
    await editor.begin({ program: sandbox.write("Echo.mesa", echo) });
    await editor.ask("continue", { threadId: 1 });
    await waiting();
    const { reason, text } = await enter(":eof");
    assert.deepEqual([reason, text], ["pause", "the program waits for a character, but its input has ended"]);
    assert.ok(editor.said("stderr").includes(text));
    assert.equal((await editor.move("continue")).text, text);
    await editor.console("type z");
    assert.equal((await editor.move("continue")).reason, "end");
  });

  test("so is one that waits for more than the launch's input", async () => {
    await editor.begin({ program: sandbox.write("Echo.mesa", echo), input: "" });
    assert.match((await editor.move("continue")).text, /its input has ended/);
    assert.doesNotMatch(editor.said("console"), /Type a line/);
  });

  test("a program on a board is held too", async () => {
    const parts = { cpu: { kind: "dragon", program: calculator } };
    await editor.begin({ program: sandbox.write("sums.board.json", JSON.stringify({ parts })) });
    await editor.ask("continue", { threadId: 1 });
    await waiting();
    await editor.console("2 * 3");
    await waiting();
    await enter(":eof");
    assert.match(editor.said("stdout"), /^6$/m);
  });

  test("a launch's input is all the input", async () => {
    await editor.begin({ program: calculator, input: "1+2" });
    assert.equal((await editor.move("continue")).reason, "end");
    assert.equal(editor.said("stdout"), "> 1+2\n3\n");
  });

  test("shows what is unread, and a line typed in the past replaces it", async () => {
    await editor.begin({ program: calculator });
    const { moment } = await editor.position();
    assert.equal(await unread(), undefined);
    await editor.console("type 1+2");
    assert.match(await editor.console('type "\\n"'), /after "1\+2\\n"/);
    await editor.move("continue");
    await enter(`:goto ${moment}`);
    assert.equal(await unread(), String.raw`"1+2\n\n"`);
    assert.match(await editor.console('type "3+4\\n\\n"'), /in place of the unread "1\+2/);
    await editor.move("continue");
    assert.equal(editor.said("stdout"), "> 1+2\n3\n> 3+4\n7\n");
  });
});
