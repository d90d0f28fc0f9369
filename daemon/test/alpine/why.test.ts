import assert from "node:assert/strict";
import { seed } from "../../../language/test/support/property";
import { Recording } from "../../disk/recording";
import { randomWorkload } from "./random-workload";
import { blueprintOf, pane, recordingOf, violationOf } from "./support";

const setup = 'begin S; create S f 2; write S f 0 "100"; commit S; checkpoint; begin T; write T f 0 "70"';

const chain = (link) =>
  [link, ...link.causes].map(({ name, value, how, place }) =>
    `${place?.line}: ${name} = ${value}: ${how}`.replace(/record \d+/g, "record N"),
  );

suite("asking Alpine why", () => {
  test("a page leads to its transaction, its statement and their log records", () => {
    const recording = recordingOf(`${setup}; commit T; checkpoint`);
    assert.deepEqual(chain(recording.why("f[0]")), [
      '8: f[0] = "70": committed by T, from log record N',
      '7: record N = write T f 0 "70": logged',
      "8: record N = commit T: the commit point",
    ]);
    const [write] = recording.why("f 0").causes;
    recording.seek(write.at.moment);
    assert.equal(recording.machine.inspector.evaluate(write.name).value, 'writePages of T: f[0] = "70"');
    assert.equal(recording.why(write.name).how, 'logged by write T f 0 "70"');
  });

  test("a page that was not logged, and one that was never written", () => {
    assert.match(
      chain(recordingOf(setup).why("f[0]"))[1],
      /^3: line 3 = write S f 0 "100": written straight to the file/,
    );
    assert.equal(chain(recordingOf(setup).why("f[1]"))[1], "2: record N = create S f 2: logged");
  });

  test("the last writer counts, though it wrote what was there", () => {
    const recording = recordingOf(`${setup}; commit T; begin U; write U f 0 "70"; commit U`);
    assert.match(recording.why("f[0]").how, /^committed by U/);
    assert.match(recording.why("f[0]", 9).how, /^committed by T/);
  });

  test("a page that recovery redid, and one that a crash lost", () => {
    const crashed = `${setup}; commit T; crash; recover`;
    assert.equal(
      chain(recordingOf(crashed).why("f[0]"))[0],
      '10: f[0] = "70": committed by T, and restored by recovery, from log record N',
    );
    assert.equal(
      recordingOf(crashed, { disable: "force" }).why("f[0]").how,
      'left so by the crash, although T had committed "70"',
    );
  });

  test("a transaction that waits", () => {
    assert.equal(
      recordingOf(`${setup}; begin U; write U f 0 "0"; checkpoint`).why("U").how,
      "U waits for page 0 of f in update mode, behind T",
    );
  });

  test("a file that a crash lost is not said to be restored", () => {
    const recording = recordingOf("begin S; create S f 2; commit S; crash; recover", { disable: "force" });
    assert.equal(recording.why("f").how, "left so by recovery, although S had committed 2 pages");
    assert.equal(recording.why("f.leader").how, 'left so by recovery, although S had committed ""');
  });

  test("a file that was not undone leads to its creation, though its leader page is lost", () => {
    const recording = violationOf(blueprintOf("begin S; create S f 2; commit S", { disable: "undo" }));
    const { how, causes } = recording.why("f");
    assert.equal(how, "left so by recovery; no transaction has committed it");
    assert.equal(causes[0].how, "logged by create S f 2");
    assert.equal(recording.why("f[0]").value, "damaged");
    assert.deepEqual(pane(recording, "Files"), ["f = 2 pages"]);
  });

  test("a crash from outside is named as what lost a page", () => {
    const recording = Recording.start(blueprintOf(`${setup}; commit T`, { disable: "force" }));
    recording.run();
    recording.apply({ kind: "crash" });
    recording.run();
    assert.equal(recording.why("f[0]").how, 'left so by the crash, although T had committed "70"');
  });

  test("a change from outside stays one when recovery redoes it", () => {
    const recording = Recording.start(blueprintOf(`${setup}; crash; recover`));
    recording.run({ until: 7 });
    recording.apply(recording.machine.inspector.assignment("f[1]", "5"));
    recording.run();
    assert.equal(recording.why("f[1]").how, "set from outside the run, and restored by recovery");
  });

  test("with every safeguard on, a file's parts are as their authors committed them", () => {
    const recording = Recording.start({ ...blueprintOf(""), design: randomWorkload(seed, 80) });
    for (let moment = 10; moment <= 80; moment += 10) {
      recording.run({ until: moment });
      if (!recording.machine.inspector.evaluate("server.up").holds) continue;
      for (const { name } of recording.machine.inspector.ports())
        assert.match(recording.why(name).how, /^committed by/, `SEED=${seed}: ${name} at ${moment}`);
    }
  });
});
