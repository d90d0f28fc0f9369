import type { FileStatement } from "../../../../language/alpine/workload";
import { describeWait, type LogEntry, type Transaction } from "../../../store/engine";
import { keptLog } from "../emulated/kept-log";
import { credit } from "./authors";
import type { RunContext } from "./context";
import type { Client } from "./state";

const changeRecords = ["create", "delete", "setSize", "writePages"];

/** Follows a workload's transactions by name, as the programs that began them would. */
export class Clients {
  /** The record of the change that the statement under way has made. */
  private changeRecord: number | null = null;

  constructor(private readonly context: RunContext) {}

  named(name: string): Client | undefined {
    return this.context.state.clients.get(name);
  }

  /** Undefined if the server does not have it. */
  transactionOf(name: string): Transaction | undefined {
    const client = this.named(name);
    return client?.status === "begun" ? this.context.volume.transaction(client.id) : undefined;
  }

  isWaiting(name: string): boolean {
    const transaction = this.transactionOf(name);
    return transaction !== undefined && this.context.volume.server.locks.isWaiting(transaction.id);
  }

  /** "active", "waiting", "ready", "committed" and so on. Only recovery can tell it while the server is down. */
  statusOf(name: string): string {
    const status = this.named(name)?.status;
    if (status === "begun")
      return this.isWaiting(name) ? "waiting" : (this.transactionOf(name)?.phase ?? "unknown");
    return status === "cancelled" ? "aborted" : (status ?? "not begun");
  }

  /** Until the server has answered, the transaction counts as lost. */
  noteBegin(name: string, transaction?: Transaction): void {
    const status = transaction ? "begun" : "cancelled";
    this.context.state.clients.set(name, { id: transaction?.id ?? 0, status, changes: [], commit: null });
  }

  noteRecord({ position, record }: LogEntry, transaction: Transaction | undefined): void {
    const { statement, state } = this.context;
    if (changeRecords.includes(record.type)) this.changeRecord = position;
    const client = transaction && this.clientOf(transaction);
    const isCommit = "outcome" in record && record.outcome === "commit" && statement?.kind === "commit";
    if (client && isCommit) client.commit ??= { statement, at: state.point, record: position };
  }

  /** The server has finished with it, but its coordinator has still to say how it ends. */
  noteReadOnly(name: string): void {
    const client = this.named(name);
    if (client) client.status = "readOnly";
  }

  beginChange(): void {
    this.changeRecord = null;
  }

  noteChange(statement: FileStatement): void {
    const { point } = this.context.state;
    this.named(statement.transaction)?.changes.push({ statement, at: point, record: this.changeRecord });
  }

  noteOutcome(transaction: Transaction): void {
    const { context } = this;
    const { name, phase, abortReason } = transaction;
    const client = this.clientOf(transaction);
    if (!client) return;
    if (phase === "committed") return this.noteCommit(name, client);
    this.noteAbort(name, client, abortReason || context.volume.status !== "up" ? "cancelled" : "aborted");
    if (!abortReason) return;
    context.note("warning", `${name} was aborted: ${abortReason.message}`);
    if (abortReason.code === "deadlock") context.tell("deadlock", name, { message: abortReason.message });
  }

  /** After a crash, marks as lost the commits that were acknowledged, and are beyond the end of what the log kept. */
  noteLostCommits(): void {
    const unforced = [...this.context.state.clients.values()].filter((client) => "unforcedRecord" in client);
    if (unforced.length === 0) return;
    const last = keptLog(this.context.volume).entries.at(-1)?.position ?? Infinity;
    for (const client of unforced) {
      if ((client.unforcedRecord ?? 0) > last) client.status = "lost";
      delete client.unforcedRecord;
    }
  }

  /** After a recovery, marks as aborted the transactions of which nothing reached the disk. */
  noteLosses(): void {
    for (const [name, client] of this.context.state.clients) {
      if (client.status !== "begun") continue;
      if (this.transactionOf(name)?.name === name) client.commit = null;
      else this.noteAbort(name, client, "cancelled");
    }
  }

  warnOfWaiting(): void {
    const { context } = this;
    for (const [name, [statement]] of context.state.schedule.deferred) {
      const wait = describeWait(context.volume.server, this.named(name)?.id ?? 0);
      context.note("warning", `the workload ends while ${name} waits for ${wait}`, statement?.line);
    }
  }

  private clientOf({ id, name }: Transaction): Client | undefined {
    const client = this.named(name);
    return client?.status === "begun" && client.id === id ? client : undefined;
  }

  private noteCommit(name: string, client: Client): void {
    const { context } = this;
    const { commit, changes } = client;
    Object.assign(client, { status: "committed", changes: [], commit: null });
    context.state.totals.commits++;
    context.tell("commit", name);
    if (!commit) return;
    if (
      context.notesLostCommits &&
      commit.record !== null &&
      commit.record >= context.volume.server.log.durable
    )
      client.unforcedRecord = commit.record;
    for (const change of changes) {
      const part = credit(context.state.authors, { change, commit });
      if (part !== undefined) context.tell("set", part, { transaction: name, record: change.record });
    }
  }

  private noteAbort(name: string, client: Client, status: Client["status"]): void {
    Object.assign(client, { status, changes: [], commit: null });
    this.context.state.totals.aborts++;
    this.context.tell("abort", name);
  }
}
