import * as v from "valibot";
import { getOrMake } from "../../../../language/base/remember";
import { type Statement, statementSchema } from "../../../../language/alpine/workload";
import { count } from "../../../store/engine/schemas";

export const scheduleStateSchema = v.object({
  /** The index of the first statement of the file that has not been reached. */
  cursor: count,
  /** Statements from outside the file, which go first. */
  typed: v.array(statementSchema),
  /** For each transaction that had to wait: the statement that waits, and those of its own that came since. */
  deferred: v.map(v.string(), v.array(statementSchema)),
});

export type ScheduleState = v.InferOutput<typeof scheduleStateSchema>;

export function newSchedule(): ScheduleState {
  return { cursor: 0, typed: [], deferred: new Map() };
}

/** Says which statement is next: that of a transaction whose wait is over, or else the next in order. */
export class Schedule {
  constructor(
    private readonly statements: readonly Statement[],
    readonly state: ScheduleState,
    private readonly isWaiting: (transaction: string) => boolean,
  ) {}

  get next(): Statement | undefined {
    return this.urgentQueue()?.[0] ?? this.statements[this.state.cursor];
  }

  take(): Statement {
    const statement = this.urgentQueue()?.shift() ?? this.statements[this.state.cursor++];
    const { deferred } = this.state;
    if ("transaction" in statement && deferred.get(statement.transaction)?.length === 0)
      deferred.delete(statement.transaction);
    return statement;
  }

  /** Has a statement run again once its transaction has its lock. */
  putBack(transaction: string, statement: Statement): void {
    const { deferred } = this.state;
    deferred.set(transaction, [statement, ...(deferred.get(transaction) ?? [])]);
  }

  /** Passes over the statements of transactions that wait, so that `next` is one that can run. */
  passWaiting(): void {
    const { state } = this;
    for (let statement; (statement = this.next) && "transaction" in statement;) {
      if (!this.isWaiting(statement.transaction)) return;
      if (!state.typed.shift()) state.cursor++;
      getOrMake(state.deferred, statement.transaction, () => []).push(statement);
    }
  }

  private urgentQueue(): Statement[] | undefined {
    const { deferred, typed } = this.state;
    for (const [transaction, queue] of deferred)
      if (queue.length > 0 && !this.isWaiting(transaction)) return queue;
    return typed.length > 0 ? typed : undefined;
  }
}
