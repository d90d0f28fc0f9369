// The Variables pane. A handle is the kind of a branch, a space, and its name.
import { abbreviationOf } from "../../../../language/alpine/lock-modes";
import { spellStatement } from "../../../../language/alpine/forms";
import { quote, textOnPage } from "../../../../language/alpine/text";
import { counted } from "../../../../language/base/counting";
import type { Variable } from "../../inspector";
import { CommittedState } from "../emulated/committed";
import { describeWait, unlessDamaged } from "../../../store/engine";
import { nameOfPart } from "../workload/authors";
import type { WorkloadRun } from "../workload/run";
import { describeChange, describePages } from "../workload/wording";
import { keptLog } from "../emulated/kept-log";
import { picturedRecords } from "./picture";
import { partOf, type Subject, type Subjects } from "./subjects";

/** Made only as far as they are asked for, since a file may have a million pages. */
interface Rows {
  readonly length: number;
  at(index: number): Variable | undefined;
}

const headings = ["Transactions", "Locks", "Log", "Cache", "Files", "Disk"];

export class VariableTree {
  constructor(
    private readonly run: WorkloadRun,
    private readonly subjects: Subjects,
  ) {}

  scopes(): Variable[] {
    return headings.map((name) => this.branch({ name, value: "" }, name));
  }

  children(handle: string, start: number, count: number): Variable[] {
    const [, kind = "", name = ""] = /^(\w+) ?([^]*)$/.exec(handle) ?? [];
    const rows = this.rows(kind, name);
    const length = Math.max(Math.min(count, rows.length - start), 0);
    return Array.from({ length }, (_, index) => rows.at(start + index) ?? []).flat();
  }

  variableFor(subject: Subject, name = subject.name): Variable {
    const variable = {
      name,
      value: this.subjects.valueOf(subject),
      expression: subject.name,
      storage: subject.name,
    };
    if (subject.kind === "transaction") return this.branch(variable, "transaction", subject.name);
    return subject.kind === "part" && subject.part === "size"
      ? this.branch(variable, "file", subject.file)
      : variable;
  }

  private branch(variable: Variable, kind: string, name = ""): Variable {
    const count = this.rows(kind, name).length;
    return count > 0 || headings.includes(kind)
      ? { ...variable, children: { handle: `${kind} ${name}`, count } }
      : variable;
  }

  private rows(kind: string, name: string): Rows {
    const { state, volume } = this.run;
    switch (kind) {
      case "Transactions":
        return lazily([...state.clients.keys()].reverse(), (name) =>
          this.variableFor({ kind: "transaction", name }),
        );
      case "transaction":
        return this.transaction(name);
      case "Locks":
        return this.locks();
      case "Log":
        return this.log();
      case "Cache":
        return lazily([...volume.server.cache.pages.values()], ({ path, page, bytes, isDirty }) =>
          row(describePages(path, page), `${quote(textOnPage(bytes))}, ${isDirty ? "dirty" : "clean"}`),
        );
      case "Files":
        return lazily(new CommittedState(volume).names(), (file) =>
          this.variableFor(partOf(file, "size"), file),
        );
      case "file":
        return this.file(name);
      case "Disk":
        return this.disk();
      default:
        return [];
    }
  }

  private transaction(name: string): Variable[] {
    const { clients, volume, state } = this.run;
    const transaction = clients.transactionOf(name);
    if (!transaction) return [];
    const { id } = transaction;
    const { locks } = volume.server;
    const changes = clients.named(name)?.changes ?? [];
    return [
      row("first record", String(id)),
      ...(locks.isWaiting(id) ? [row("waits for", describeWait(volume.server, id))] : []),
      ...changes.map(({ statement, record }, index) =>
        row(
          `change ${index + 1}`,
          `${spellStatement(statement)} (${record === null ? "no record" : `record ${record}`})`,
        ),
      ),
      ...locks.locksOf(id).map((lock) => row(`lock on ${lock}`, locks.modeOf(id, lock))),
      ...(state.schedule.deferred.get(name) ?? []).map((statement, index) =>
        row(`to do ${index + 1}`, spellStatement(statement)),
      ),
    ];
  }

  private locks(): Rows {
    const { server } = this.run.volume;
    const { holders, waiting } = server.state.locks;
    return lazily([...holders], ([lock, modes]) => {
      const held = Array.from(modes, ([id, mode]) => `${server.nameOf(id)} holds ${abbreviationOf(mode)}`);
      const waiters = [...waiting].filter(([, request]) => request.lock === lock);
      const wanted = waiters.map(
        ([id, { mode }]) => `${server.nameOf(id)} waits for ${abbreviationOf(mode)}`,
      );
      return row(lock, [...held, ...wanted].join(", "));
    });
  }

  private log(): Variable[] {
    const log = keptLog(this.run.volume);
    const marks = (["start", "checkpoint", "durable", "end"] as const).map((mark) => ({
      ...row(mark, String(log[mark])),
      expression: `log.${mark}`,
      storage: `log.${mark}`,
    }));
    const records = picturedRecords(this.run, log.entries, log).map(
      ({ position, type, transaction, contents, durability }) => ({
        ...row(
          `${position} ${type}`,
          `${[transaction, contents].filter(Boolean).join(": ")} (${durability})`,
        ),
        expression: `record ${position}`,
        storage: `record ${position}`,
      }),
    );
    return [...marks, ...records];
  }

  private file(name: string): Rows {
    const state = new CommittedState(this.run.volume);
    const file = state.file(name);
    if (!file) return [];
    const leader = unlessDamaged(() => state.leader(file));
    const properties = [
      this.variableFor(partOf(name, "leader"), "leader"),
      ...(leader
        ? [row("version", String(leader.version)), row("highWaterMark", String(leader.highWaterMark))]
        : []),
      row("still in the log", counted(file.unapplied.size, "page")),
    ];
    const page = (index: number): Variable => this.variableFor(partOf(name, index), nameOfPart("", index));
    return {
      length: properties.length + file.size,
      at: (index) => properties[index] ?? page(index - properties.length),
    };
  }

  private disk(): Variable[] {
    const { volume, state } = this.run;
    const unforced = [...volume.disk.unforced].flatMap(([path, changes]) =>
      changes.map((change) => describeChange(path, change)),
    );
    return [
      row("server", volume.status),
      ...unforced.map((change, index) => row(`unforced ${index + 1}`, change)),
      ...state.lastCrash.map(({ change, fate }, index) =>
        row(`last crash ${index + 1}`, `${fate}: ${change}`),
      ),
    ];
  }
}

function row(name: string, value: string): Variable {
  return { name, value };
}

function lazily<Item>(items: readonly Item[], describe: (item: Item) => Variable): Rows {
  return { length: items.length, at: (index) => describe(items[index]) };
}
