import assert from "node:assert/strict";
import { pane, recordingOf, reportOf } from "./support";

const setup = 'begin S; create S f 2; write S f 0 "old"; leader S f "old"; commit S; checkpoint; begin T';

/** Each leaves T's records durable, and its fate for recovery to find. */
const endings = { committed: "prepare T; commit T", aborted: "prepare T; abort T", ready: "prepare T" };

const writeLocks = (...parts) => ["file f = T holds IW", ...parts.map((part) => `${part} of f = T holds W`)];

/** For each record: what T does, what recovery says by fate, the state with and without T, and T's locks if ready. */
const table = [
  [
    "create",
    "create T g 3",
    ["keep the file", "delete the file", "keep the file, and write-lock it"],
    "g size 3",
    "g absent",
    ["file g = T holds W"],
  ],
  [
    "delete",
    "delete T f",
    ["delete the file", "nothing", "pending; write-lock the file"],
    "f absent",
    "f size 2",
    ["file f = T holds W"],
  ],
  [
    "setSize",
    "resize T f 5",
    ["grow now", "cut back", "pending; write-lock the size"],
    "f size 5",
    "f size 2",
    writeLocks("size"),
  ],
  [
    "setSize",
    "resize T f 1",
    ["grow now if needed; shrink at commit", "cut back", "pending"],
    "f size 1",
    "f size 2",
    ["file f = T holds W", "size of f = T holds W"],
  ],
  [
    "writePages",
    'write T f 0 "new"',
    ["redo", "skip", "pending; write-lock the pages"],
    'f 0 "new"',
    'f 0 "old"',
    writeLocks("page 0"),
  ],
  [
    "writeLeaderPage",
    'leader T f "new"',
    ["redo", "skip", "pending; write-lock the properties"],
    'f leader "new"',
    'f leader "old"',
    writeLocks("stringName"),
  ],
  [
    "lock",
    "lock T f update",
    ["nothing", "nothing", "take the lock again"],
    "f size 2",
    "f size 2",
    ["file f = T holds W"],
  ],
];

function checkPasses(text) {
  const { failures, stop } = reportOf(text);
  assert.deepEqual({ failures, stop }, { failures: [], stop: "end" });
}

suite("Alpine's recovery table", () => {
  for (const [record, action, sayings, withT, withoutT, locks] of table) {
    Object.entries(endings).forEach(([fate, ending], index) => {
      test(`${record} (${action}), ${fate}: ${sayings[index]}`, () => {
        const recovered = `${setup}; ${action}; ${ending}; crash; recover`;
        const recording = recordingOf(recovered);
        const steps = recording
          .events({ only: "update" })
          .map(({ description }) => description.replace(/ at \d+/, ""));
        assert.ok(
          steps.some((step) => step.startsWith(`update pass, ${record}: ${fate}: ${sayings[index]}`)),
          steps.join("\n"),
        );
        assert.deepEqual(pane(recording, "Locks"), fate === "ready" ? locks : []);
        const expectation = `expect ${fate === "committed" ? withT : withoutT}`;
        checkPasses(`${recovered}; ${expectation}; crash; recover; ${expectation}`);
        if (fate !== "ready") return;
        checkPasses(
          `${recovered}; checkpoint; crash 1; recover; commit T; expect ${withT}; crash; recover; expect ${withT}`,
        );
        checkPasses(`${recovered}; abort T; expect ${withoutT}; crash; recover; expect ${withoutT}`);
      });
    });
  }
});

suite("Alpine's recovery", () => {
  test("a transaction with no outcome is aborted, and its creating and growing are undone", () => {
    const text = `${setup}; resize T f 9; create T g 1; checkpoint; crash; recover; expect f size 2; expect g absent`;
    checkPasses(text);
    assert.match(reportOf(text).output, /recover: undid T\n/);
  });

  test("a local worker that is still ready is settled by its coordinator's record", () => {
    const text = `${setup}; write T f 0 "new"; commit T; crash; recover; expect f 0 "new"`;
    checkPasses(text);
    assert.match(
      recordingOf(text).events({ only: "final" })[0].description,
      /coordinatorCompleting.*carry out the commit/,
    );
  });

  test("a ready transaction keeps its lock on a size that it did not change", () => {
    const { state } = reportOf(`${setup}; resize T f 2; prepare T; crash; recover; begin U; resize U f 5`);
    assert.equal(state.transactions.U, "waiting");
  });

  test("pages that a later transaction cut off do not come back", () => {
    const regrow = "begin U; resize U f 0; commit U; begin V; resize V f 2; commit V";
    checkPasses(
      `${setup}; write T f 1 "gone"; commit T; ${regrow}; crash 3; recover; expect f 0 ""; expect f 1 ""`,
    );
  });

  test("records of a file that was deleted do not touch a new one of its name", () => {
    const replace = "begin U; delete U f; create U f 1; commit U";
    checkPasses(
      `${setup}; write T f 0 "first"; commit T; ${replace}; crash 9; recover; expect f 0 ""; expect f size 1`,
    );
  });

  test("records of a transaction that a checkpoint completed are skipped", () => {
    const recording = recordingOf(`${setup}; begin U; write U f 0 "u"; commit U; checkpoint; crash; recover`);
    assert.ok(
      recording
        .events({ only: "update" })
        .some(({ description }) => /writePages.*its transaction is complete/.test(description)),
    );
  });

  test("a transaction that only read can still be told its outcome", () => {
    checkPasses(`${setup}; read T f 0; prepare T; crash; recover; commit T`);
  });
});
