import assert from "node:assert/strict";
import { Recording } from "../../disk/recording";
import { blueprintOf, listed, pane, recordingOf } from "./support";

const setup = 'begin S; create S f 2; write S f 0 "100"; commit S; checkpoint; begin T; write T f 0 "70"';

function pausedAt(moment, text) {
  const recording = Recording.start(blueprintOf(text));
  recording.run({ until: moment });
  return recording;
}

function type(recording, line) {
  const { input, runUntil } = recording.machine.inspector.command(line);
  recording.apply(input);
  if (runUntil) recording.run({ stride: runUntil });
}

suite("debugging a workload", () => {
  test("Step Into goes through a recovery record by record, and back out of the crash", () => {
    const recording = pausedAt(9, `${setup}; commit T; crash; recover`);
    const { inspector } = recording.machine;
    const steps = [];
    while (recording.run({ step: "in" }).reason === "step")
      steps.push(inspector.frames(1, 1)[0].name.replace(/ at \d+/, ""));
    assert.ok(steps.includes("analysis pass, coordinatorCompleting: its coordinator decided to commit"));
    assert.ok(steps.includes("write page 0 of f"));
    recording.run({ step: "over", backwards: true });
    assert.deepEqual(
      [inspector.evaluate("f[0]").value, pane(recording, "Disk")[0]],
      ['"100"', "server = down"],
    );
    recording.run({ step: "over", backwards: true });
    assert.deepEqual([inspector.evaluate("f[0]").value, pane(recording, "Disk")[0]], ['"70"', "server = up"]);
  });

  test("the Variables pane", () => {
    const recording = recordingOf(`${setup}; read T f 1; begin U; read U f 0; write U f 0 "u"`);
    assert.deepEqual(pane(recording, "Transactions"), ["U = waiting", "T = active", "S = committed"]);
    assert.ok(pane(recording, "Locks").includes("page 0 of f = T holds U, U holds R, U waits for U"));
    assert.match(
      pane(recording, "Log").join("\n"),
      /checkpointComplete = .* \(durable\)\n[^]*workerBegin = T \(written\)\n\d+ writePages = T: f\[0\] = "70" \(buffered\)/,
    );
    assert.deepEqual(pane(recording, "Cache"), ['page 0 of f = "100", clean']);
    assert.deepEqual(pane(recording, "Files"), ["f = 2 pages"]);
    const { inspector } = recording.machine;
    const { handle, count } = inspector.evaluate("f").children;
    assert.deepEqual(
      inspector.children(handle, count - 2, 9).map(({ storage }) => storage),
      ["f[0]", "f[1]"],
    );
  });

  test("expressions", () => {
    const { inspector } = recordingOf(setup).machine;
    for (const truth of [
      'f[0] == "100"',
      "f[0] > 99",
      "f.size == 2",
      "T != ready",
      "log.durable < log.end",
      "f[0]",
    ]) {
      assert.equal(inspector.evaluate(truth).holds, true, truth);
    }
    for (const untruth of ['f[0] = "70"', "f[1]", "f[7]", "record 3"])
      assert.equal(inspector.evaluate(untruth).holds, false, untruth);
    assert.throws(() => inspector.evaluate("log.ned"), /did you mean 'log.end'/);
  });

  test("a line breakpoint moves down to a statement", () => {
    const { inspector } = recordingOf("begin T; -- note; commit T").machine;
    const { file } = inspector.frames(1, 1)[0].place;
    assert.equal(inspector.resolve({ kind: "line", file, line: 2 }).line, 3);
    assert.equal(inspector.resolve({ kind: "line", file, line: 4 }), undefined);
  });

  test("a crash from the console is recovered from, and the lost transaction is skipped", () => {
    const recording = pausedAt(7, `${setup}; commit T; expect f 0 "70"`);
    type(recording, "crash 4");
    recording.run();
    assert.match(
      recording.report().output,
      /^crash: .*\nrecover: .*\nT was aborted, so this is skipped: commit T\n$/,
    );
    assert.deepEqual(listed(recording.report().failures), ['9: expected f[0] to be "70", but it is "100"']);
  });

  test("a statement from the console runs at once", () => {
    const recording = pausedAt(7, `${setup}; commit T`);
    type(recording, "read T f 0");
    assert.deepEqual(
      [recording.position.moment, recording.machine.transcript.outputFrom(0)],
      [8, 'T reads f[0]: "70"\n'],
    );
    assert.throws(() => type(recording, "commit V"), /unknown transaction 'V'/);
  });

  test("setting a page commits it, unless it is locked", () => {
    const recording = pausedAt(7, `${setup}; commit T`);
    const { inspector } = recording.machine;
    const { digest } = recording.report();
    assert.throws(
      () => recording.apply(inspector.assignment("f[0]", "5")),
      /would have to wait for page 0 of f/,
    );
    assert.equal(recording.report().digest, digest);
    recording.apply(inspector.assignment("f[1]", "5"));
    recording.run();
    assert.deepEqual(
      [inspector.evaluate("f[1]").value, recording.why("f[1]").how],
      ['"5"', "set from outside the run"],
    );
  });

  test("the picture shows the log, also while the server is down", () => {
    const recording = recordingOf(`${setup}; commit T; crash`);
    const { status, records, durable, checkpoint, lastCrash } = recording.machine.inspector.picture("f[0]");
    assert.deepEqual([status, records[0].position, lastCrash[0].fate], ["down", checkpoint, "lost"]);
    assert.deepEqual(
      records.filter(({ isFocused }) => isFocused).map(({ type, transaction }) => [type, transaction]),
      [["writePages", "T"]],
    );
    assert.ok(records.at(-1).position < durable);
  });

  test("its ports are what has been committed, each with the statement that set it", () => {
    const ports = recordingOf(`${setup}; commit T`).machine.inspector.ports();
    assert.deepEqual(
      ports.map(({ name, value, place }) => `${place.line}: ${name} = ${value}`),
      ["2: f.size = 2 pages", '7: f[0] = "70"'],
    );
  });

  test("the log's positions have waveforms", () => {
    assert.match(recordingOf(setup).vcd(), /\$var wire 40 \S+ durable \$end/);
  });
});
