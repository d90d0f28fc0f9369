// What each statement does.
import { spellStatement } from "../../../../language/alpine/forms";
import { quote } from "../../../../language/alpine/text";
import type { Expectation, Statement, TransactionStatement } from "../../../../language/alpine/workload";
import { UserError } from "../../../../language/base/user-error";
import { CommittedState } from "../emulated/committed";
import {
  abort,
  AlpineError,
  begin,
  checkpoint,
  commit,
  describeWait,
  MustWait,
  prepare,
  type Transaction,
  type Work,
} from "../../../store/engine";
import { actOnFile, unmetExpectation } from "./actions";
import { nameOfPart } from "./authors";
import type { Clients } from "./clients";
import type { RunContext } from "./context";
import { describeChange, describeCrash, describeRecovery } from "./wording";

/** A statement is `skipped` if its transaction has been aborted for it, and `refused` if it is wrong. */
export type Result = "done" | "waits" | "skipped" | "refused" | "interrupted";

type Run = RunContext & { readonly clients: Clients };

export function* perform(run: Run, statement: Statement): Work<Result> {
  try {
    return yield* dispatch(run, statement);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    run.note("failure", error.message);
    return "refused";
  }
}

export function cutPower(context: Run, seed: number): void {
  const { volume, state } = context;
  const unforced = volume.crash(seed);
  context.clients.noteLostCommits();
  const summary = describeCrash(unforced);
  state.schedule.deferred.clear();
  state.lastCrash = unforced.map(({ path, change, fate }) => ({
    change: describeChange(path, change),
    fate,
  }));
  state.totals.crashes++;
  context.transcript.print(`crash: ${summary}\n`);
  context.tell("crash", "server", { seed, message: summary, writes: state.lastCrash });
}

function* dispatch(run: Run, statement: Statement): Work<Result> {
  const { volume } = run;
  if (statement.kind === "crash") cutPower(run, statement.seed ?? 0);
  else if (statement.kind === "recover") yield* restart(run);
  else if (volume.status !== "up") throw new UserError("the server is down; 'recover' must come first");
  else if ("transaction" in statement) return yield* forTransaction(run, statement);
  else if ("file" in statement) expect(run, statement);
  else yield* checkpoint(volume.server);
  return "done";
}

function* restart(run: Run): Work {
  if (run.volume.status === "up") return;
  const summary = describeRecovery(yield* run.volume.recover());
  run.clients.noteLosses();
  run.transcript.print(`recover: ${summary}\n`);
  run.tell("recovered", "server", { message: summary });
}

function expect(run: Run, expectation: Expectation): void {
  const message = unmetExpectation(new CommittedState(run.volume), expectation);
  run.state.totals[message ? "failed" : "passed"]++;
  if (message) run.note("failure", message);
}

function* forTransaction(run: Run, statement: TransactionStatement): Work<Result> {
  const { clients, volume } = run;
  const name = statement.transaction;
  const transaction = clients.transactionOf(name);
  if (statement.kind !== "begin")
    return transaction ? yield* attempt(run, transaction, statement) : forEndedTransaction(run, statement);
  if (transaction) throw new UserError(`${name} has begun already, and has not ended`);
  clients.noteBegin(name);
  clients.noteBegin(name, yield* begin(volume.server, name));
  return "done";
}

function forEndedTransaction({ clients, transcript }: Run, statement: TransactionStatement): Result {
  const { kind, transaction: name } = statement;
  const client = clients.named(name);
  if (!client) throw new UserError(`unknown transaction '${name}': it has not begun`);
  if (client.status === "cancelled") {
    if (kind !== "abort")
      transcript.print(`${name} was aborted, so this is skipped: ${spellStatement(statement)}\n`);
    return "skipped";
  }
  if (client.status === "lost") throw new UserError(`${name} has already committed, though a crash lost it`);
  if (client.status !== "readOnly") throw new UserError(`${name} has already ${client.status}`);
  if ("file" in statement) throw new UserError(`${name} has prepared, and can only commit or abort`);
  if (kind !== "prepare") client.status = kind === "commit" ? "committed" : "aborted";
  return "done";
}

function* attempt(run: Run, transaction: Transaction, statement: TransactionStatement): Work<Result> {
  const { id, name } = transaction;
  try {
    yield* act(run, transaction, statement);
    return "done";
  } catch (error) {
    if (error instanceof AlpineError && transaction.abortReason) return "skipped";
    if (!(error instanceof MustWait)) throw error;
    const message = `${name} waits for ${describeWait(run.volume.server, id)}`;
    run.schedule.putBack(name, statement);
    run.transcript.print(`${message}\n`);
    run.tell("wait", name, { message });
    return "waits";
  }
}

function* act(
  { clients, volume, transcript }: Run,
  transaction: Transaction,
  statement: TransactionStatement,
): Work {
  const { server } = volume;
  if ("file" in statement) {
    clients.beginChange();
    const text = yield* actOnFile(server, transaction, statement);
    if (statement.kind === "read") {
      transcript.print(
        `${transaction.name} reads ${nameOfPart(statement.file, statement.page)}: ${quote(text ?? "")}\n`,
      );
    } else if (statement.kind !== "lock") clients.noteChange(statement);
  } else if (statement.kind === "commit") yield* commit(server, transaction);
  else if (statement.kind === "abort") yield* abort(server, transaction);
  else if ((yield* prepare(server, transaction)) === "readOnly") clients.noteReadOnly(transaction.name);
}
