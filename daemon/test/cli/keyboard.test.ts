import assert from "node:assert/strict";
import { closeSync, openSync, readFileSync } from "node:fs";
import { Recording } from "../../disk/recording";
import { build } from "../../disk/build";
import { LenientDecoder } from "../../cli/lenient-decoder";
import { eventually, example, useSandbox } from "../support/sandbox";

const lines = (text) => text.replaceAll("; ", "\n");
/** Prompts, and then prints what is typed, up to a full stop. */
const echo = lines(
  "LC '>'; IOD 16, 1; again: IOD 16, 0; JGT CONSTANT 0, Top, empty; DUP; IOD 16, 1; JNE '.', again; HALT; empty: DIS; J again",
);
/** Takes -1 for the end of its input, and prints how many characters came before it. */
const count =
  "next: IOD 16, 0; JGT CONSTANT 0, PopTop, done; RADD AUX 8, AUX 8, CONSTANT 1; J next; done: LIP AUX 8; IOD 17, 1; HALT";
const echoInMesa =
  "DIRECTORY Console;\nEcho: PROGRAM IMPORTS Console = BEGIN\nDO Console.PutChar[Console.GetChar[]] ENDLOOP;\nEND.";

suite("standard input as the keyboard", () => {
  let sandbox;
  useSandbox((made) => (sandbox = made), { shared: true });

  function piped(text, ...args) {
    const command = sandbox.spawn(["run", ...args]);
    command.stdin.on("error", () => {}).end(text);
    return command.done;
  }

  test("the library's run does not wait for typing that cannot come", () => {
    const recording = Recording.start(build(example("calculator/Calculator.mesa")));
    recording.apply({ kind: "type", text: "1+2\n" });
    assert.equal(recording.run().reason, "halt");
    assert.equal(recording.report().output, "> 1+2\n3\n");
  });

  test("is left for the next command by a program that never reads", async () => {
    const file = openSync(sandbox.write("list.txt", "one\ntwo\n"));
    const { status } = await sandbox.spawn(["run", example("hello/hello.dragon")], { stdio: [file] }).done;
    assert.deepEqual([status, readFileSync(file, "utf8")], [0, "one\ntwo\n"]);
    closeSync(file);
  });

  test("is there for the first read, even by the first instruction, and for all of a long input", async () => {
    const long = `${"a".repeat(2 ** 20 - 1)}\u{1F409}${"b".repeat(2 ** 20)}`;
    assert.equal((await piped(long, sandbox.write("count.dragon", lines(count)))).stdout, String(2 ** 21));
    const first = sandbox.write("first.dragon", lines(`.org 0x101020; ${count}`));
    assert.equal((await piped("abc", first)).stdout, "3");
  });

  test("may be UTF-8 or Latin-1, wherever its pieces are cut", async () => {
    const bytes = Buffer.concat([Buffer.from("é€\u{1F409}"), Buffer.from("café.é", "latin1")]);
    for (let cut = 0; cut <= bytes.length; cut++) {
      const decoder = new LenientDecoder();
      const pieces = [bytes.subarray(0, cut), bytes.subarray(cut)].map((piece) => decoder.decode(piece));
      assert.equal(pieces.join("") + decoder.end(), "é€\u{1F409}café.é");
    }
    const { stdout } = await piped(Buffer.from("café.", "latin1"), sandbox.write("latin.dragon", echo));
    assert.equal(stdout, ">café.");
  });

  test("is typed on a board, after a device has done its work", async () => {
    sandbox.write("device.dragon", lines(`LC 1; IOD 32, 1; ${count}`));
    const parts = { cpu: { kind: "dragon", program: "device.dragon" }, disk: { kind: "alpine" } };
    const board = sandbox.write("device.board.json", JSON.stringify({ parts }));
    assert.equal((await piped("abcd", board)).stdout, "4");
  });

  test("that has ended ends a program that waits, at its own line, unless a last moment is given", async () => {
    const program = sandbox.write("Echo.mesa", echoInMesa);
    const { status, stdout, stderr } = await piped("hi", program);
    assert.deepEqual([status, stdout], [1, "hi"]);
    assert.match(stderr, /^Echo.mesa:3: failure: the program waits for a character, but its input has ended/);
    const report = await sandbox.json("run", program, "--input", "hi");
    assert.deepEqual([report.stop, report.failures.length], ["limit", 1]);
    assert.ok(stderr.includes(report.digest));
    const limited = await sandbox.json("run", program, "--until", "5000");
    assert.deepEqual([limited.moment, limited.failures], [5000, []]);
  });

  test("that has ended is told to a program that asks, and the stream has that", async () => {
    const program = example("calculator/Calculator.mesa");
    const given = await sandbox.json("run", program, "--input", "1+2", "--record", "sums.tgs");
    assert.deepEqual([given.stop, given.output, given.exitStatus], ["halt", "> 1+2\n3\n", 0]);
    assert.ok(given.moment < 10_000, "it waited for the end");
    assert.equal((await sandbox.json("replay", "sums.tgs", "--verify")).digest, given.digest);
    const { status, stdout } = await piped("2*3\n4", program, "--until", "10000");
    assert.deepEqual([status, stdout], [0, "> 2*3\n6\n> 4\n4\n"]);
  });

  test("that a test has used up is told to a program that asks", async () => {
    const program = sandbox.write("asks.dragon", lines("again: IOD 22, 0; JEBB 0, again; HALT"));
    assert.equal((await sandbox.tarragon("test", program, "--coverage")).status, 0);
    assert.equal((await piped("", program)).status, 0);
  });

  test("that a test lacks fails it at once, at the line that waits", async () => {
    const { status, stdout } = await sandbox.tarragon("test", sandbox.write("Echo.mesa", echoInMesa));
    assert.equal(status, 1);
    assert.match(stdout, /Echo.mesa:3: .*the program waits for a character, but its input has ended/);
  });

  test("is not waited for once a debugger has taken the run to its end", async () => {
    const program = sandbox.write("held.dragon", echo);
    const command = sandbox.spawn(["run", program]);
    await eventually(() => command.written.stdout === ">");
    const client = await sandbox.client();
    const { id } = (await client.runs()).find((listed) => listed.program === program);
    const run = await client.attach(id);
    await eventually(async () => {
      const { moving, position } = await run.call("state", {});
      return !moving && position.moment > 10;
    });
    await run.call("input", { input: { kind: "type", text: "b." } });
    await eventually(() => command.written.stderr.includes("a debugger has paused the run"));
    await run.call("travel", {});
    await run.release();
    const { status, stdout } = await command.done;
    assert.deepEqual([status, stdout], [0, ">b."]);
  });

  for (const flags of [[], ["--no-daemon"]]) {
    test(`holds a program that waits, until more is typed or Ctrl-C ${flags}`, async () => {
      for (const finish of [(command) => command.stdin.write("."), (command) => command.kill("SIGINT")]) {
        const command = sandbox.spawn(["run", sandbox.write("echo.dragon", echo), ...flags]);
        for (const shown of [">", ">a"]) {
          await eventually(() => command.written.stdout === shown);
          command.stdin.write("a");
        }
        await eventually(() => command.written.stdout === ">aa");
        finish(command);
        const { status, stdout, stderr } = await command.done;
        assert.equal(status, stdout.endsWith(".") ? 0 : 130);
        // Had it spun meanwhile, the moment would be in the thousands, and have a comma.
        assert.match(stderr, /^\w+ at moment \d+; digest/);
      }
    });
  }
});
