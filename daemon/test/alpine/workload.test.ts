import assert from "node:assert/strict";
import { listed, pane, recordingOf, reportOf } from "./support";

const setup = 'begin S; create S f 4; write S f 0 "old"; commit S; checkpoint; begin T';

/** The records that the last statement logs and what it does to the disk, in order. */
function doings(text) {
  const recording = recordingOf(`${setup}; ${text}`);
  const events = recording.events({ from: recording.position.moment, only: "disk,record" });
  return events
    .map(({ type, description }) => type ?? description)
    .filter((step) => !/^write .* the log$/.test(step));
}

const commits = (count) =>
  Array.from({ length: count }, (_, n) => `begin U; write U f ${1 + (n % 3)} "${n}"; commit U`).join("; ");

suite("Alpine's log", () => {
  test("creating and growing force their records before they touch the file", () => {
    assert.deepEqual(doings("create T g 1"), [
      "create",
      "force the log",
      "make g 1 page long",
      "write the leader page of g",
    ]);
    assert.deepEqual(doings("resize T f 6"), ["setSize", "force the log", "make f 6 pages long"]);
  });

  test("a page that a ready transaction has added is waited for, across a crash too", () => {
    const grown = `${setup}; resize T f 8; write T f 7 "new"; prepare T; crash; recover; begin R; read R f 7`;
    assert.match(
      reportOf(`${grown}; commit T`).output,
      /R waits for size of f.*\n(.*\n)*R reads f\[7\]: "new"/,
    );
    assert.match(reportOf(`${grown}; abort T`).failures[0].message, /page 7 is past the end/);
  });

  test("other changes are only logged", () => {
    assert.deepEqual(doings('write T f 0 "new"'), ["writePages"]);
    assert.deepEqual(doings("resize T f 1"), ["setSize"]);
    assert.deepEqual(doings("delete T f"), ["delete"]);
    assert.deepEqual(doings("lock T f write"), ["lock"]);
    assert.deepEqual(doings("lock T f read"), []);
  });

  test("a local commit forces once, at the commit point; one that only read does not", () => {
    const expected =
      "writeLeaderPage, workerReady, coordinatorCompleting, force the log, workerCompleting, coordinatorComplete";
    assert.equal(doings('write T f 0 "new"; commit T').join(", "), expected);
    assert.ok(!doings("read T f 0; commit T").includes("force the log"));
  });

  test("for a remote coordinator, both the vote and the commit are forced", () => {
    assert.deepEqual(doings('write T f 0 "new"; prepare T'), [
      "writeLeaderPage",
      "workerReady",
      "force the log",
    ]);
    assert.deepEqual(doings('write T f 0 "new"; prepare T; commit T').slice(0, 2), [
      "workerCompleting",
      "force the log",
    ]);
  });

  test("a checkpoint flushes the files, forces its record, and then writes the restart file", () => {
    assert.deepEqual(doings('write T f 0 "new"; commit T; checkpoint'), [
      "write page 0 of f",
      "write the leader page of f",
      "force f",
      "workerComplete",
      "checkpointComplete",
      "force the log",
      "write page 0 of the restart file",
      "force the restart file",
    ]);
  });

  test("under a whole-file lock, pages above the high-water mark go straight to the file", () => {
    assert.deepEqual(doings('lock T f update; write T f 2 "new"'), ["write page 2 of f"]);
    assert.deepEqual(doings('lock T f update; write T f 0 "new"'), ["writePages"]);
    assert.equal(doings('lock T f update; write T f 2 "new"; commit T')[0], "force f");
  });

  test("the garbage of an aborted direct write never shows", () => {
    const text = `${setup}; lock T f W; write T f 1 "junk"; abort T; begin U; write U f 3 "u"; commit U; checkpoint; expect f 1 ""`;
    assert.deepEqual(reportOf(text).failures, []);
  });

  test("the log wraps, the cache stays small, and a transaction that pins the log is aborted", () => {
    const recording = recordingOf(`${setup}; set log 64; set cache 2; ${commits(80)}; expect f 2 "79"`);
    const { state, warnings, failures } = recording.report();
    assert.ok(state.log.end > 3 * 64 * 512);
    assert.equal(pane(recording, "Cache").length, 2);
    assert.match(warnings[0].message, /^T was aborted: it began so long ago/);
    assert.deepEqual(failures, []);
  });

  test("a transaction in doubt is never aborted: the log fills, and says why", () => {
    const { failures, stop } = reportOf(`${setup}; set log 64; write T f 0 "t"; prepare T; ${commits(80)}`);
    assert.match(failures[0].message, /^the log, of 64 pages, is full: T is in doubt/);
    assert.equal(stop, "fault");
  });
});

suite("a workload's mistakes", () => {
  for (const [statement, message] of [
    ['write T f 4 "x"', "page 4 is past the end of 'f', which has pages 0 to 3"],
    ["read T g 0", "there is no file 'g'"],
    ["create T f 1", "the file 'f' already exists"],
  ]) {
    test(`${statement} stops the run at its line`, () => {
      const { failures, stop, exitStatus, moment } = reportOf(`${setup}; ${statement}; commit T`);
      assert.deepEqual([listed(failures), stop, exitStatus, moment], [[`7: ${message}`], "fault", 1, 7]);
    });
  }

  test("what the text alone shows is refused before the run", () => {
    assert.throws(() => reportOf("begin T; commit U"), /main.alpine:2:8: unknown transaction 'U'/);
    assert.throws(() => reportOf("crash; begin T"), /main.alpine:2:1: the server is down/);
  });

  test("a failed expectation shows both values, and the run goes on", () => {
    const { failures, stop, exitStatus } = reportOf(
      `${setup}; expect f 0 "new"; expect f size 1; expect f absent; expect f 9 ""; expect g size 0`,
    );
    assert.deepEqual(listed(failures), [
      '7: expected f[0] to be "new", but it is "old"',
      "8: expected f to be 1 page long, but it is 4 pages long",
      "9: expected f to be absent, but it is 4 pages long",
      '10: expected f[9] to be "", but it is past the end of a file of 4 pages',
      "11: expected g to be 0 pages long, but it is absent",
    ]);
    assert.deepEqual([stop, exitStatus], ["end", 1]);
  });
});
