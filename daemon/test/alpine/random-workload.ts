// Random workloads that are never wrong: each statement is tried on a running server, and dropped if it is refused.
import { spellStatement } from "../../../language/alpine/forms";
import { lockModes } from "../../../language/alpine/lock-modes";
import { randomFrom } from "../../machines/alpine/emulated/random";
import { WorkloadRun } from "../../machines/alpine/workload/run";

const weights = {
  write: 30,
  commit: 14,
  resize: 9,
  create: 8,
  read: 6,
  lock: 6,
  leader: 5,
  prepare: 4,
  abort: 4,
  delete: 2,
  checkpoint: 1,
  crash: 2,
};
const kinds = Object.entries(weights).flatMap(([kind, weight]) => Array(weight).fill(kind));

/** Its log is as small as a log can be, so that it wraps. */
export function randomWorkload(seed, length, disabled = []) {
  const random = randomFrom(seed);
  const pick = (choices) => choices[random(choices.length)];
  const workload = {
    file: `seed ${seed}`,
    logPages: pick([64, 64, 96]),
    cachePages: pick([1, 2, 8]),
    disabled: [],
    statements: [],
  };
  const names = ["A", "B", "C"].slice(0, 1 + random(3));
  const files = ["f", "g", "other/h"].slice(0, 1 + random(3));
  const run = new WorkloadRun(workload);
  const statements = [];

  function propose() {
    const line = statements.length + 1;
    if (run.volume.status !== "up") return { kind: "recover", line };
    const [kind, transaction] = [pick(kinds), pick(names)];
    const status = run.clients.statusOf(transaction);
    if (kind === "crash") return { kind, line, seed: random(1000) };
    if (kind === "checkpoint" || status === "waiting")
      return { kind: "checkpoint", line, isIdle: kind !== "checkpoint" };
    if (["not begun", "committed", "aborted"].includes(status)) return { kind: "begin", line, transaction };
    if (["commit", "prepare", "abort"].includes(kind)) return { kind, line, transaction };
    const text = `${transaction}${line}`.padEnd(kind === "write" ? pick([0, 100, 512]) : 0, `.${line}`);
    const mode = pick([...lockModes, "update", "write", "write"]);
    return { kind, line, transaction, file: pick(files), page: random(5), pages: random(7), text, mode };
  }

  for (let tries = 0; statements.length < length && tries < 20 * length; tries++) {
    const statement = propose();
    if (statement.isIdle) continue;
    const before = run.snapshot();
    run.state.schedule.typed.push(statement);
    while (!run.hasEnded) run.advance();
    const refusal = run.transcript.notes("failure").at(0)?.message;
    if (/damaged/.test(refusal)) throw new Error(`seed ${seed}: ${refusal}`);
    if (refusal) run.restore(before);
    else statements.push(statement);
  }
  return { ...workload, disabled, statements };
}

export function textOf({ logPages, cachePages, statements }) {
  return [...statements.map(spellStatement), `set log ${logPages}`, `set cache ${cachePages}`].join("\n");
}
