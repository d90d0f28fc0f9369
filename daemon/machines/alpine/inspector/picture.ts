// The log as a strip, for a view to draw. Positions count bytes from the log's very beginning, over every lap.
import { isDiskStep, type LogEntry, pageBytes } from "../../../store/engine";
import type { LogPicture, PicturedRecord } from "../../pictures";
import type { WorkloadRun } from "../workload/run";
import { describeContents } from "../workload/wording";
import { keptLog } from "../emulated/kept-log";
import type { Subject } from "./subjects";

const recordLimit = 400;

/** What is pictured of a workload's run, or of anything else that has a volume. */
export interface Pictured extends Pick<WorkloadRun, "volume">, Partial<Pick<WorkloadRun, "step">> {
  readonly state: Pick<WorkloadRun["state"], "lastCrash">;
  readonly clients: Pick<WorkloadRun["clients"], "statusOf">;
}

export function pictureOf(run: Pictured, focus?: Subject): LogPicture {
  const { volume, step, state, clients } = run;
  const { entries, ...marks } = keptLog(volume);
  const all = picturedRecords(run, entries, marks, focus);
  const recovery =
    step && !isDiskStep(step)
      ? { pass: step.kind, position: step.entry.position, action: step.action }
      : null;
  const centre = all.findLastIndex((record) =>
    focus ? record.isFocused : record.position === recovery?.position,
  );
  const last =
    centre < 0 ? all.length : Math.min(all.length, Math.max(centre + recordLimit / 2, recordLimit));
  const first = Math.max(last - recordLimit, 0);
  const records = all.slice(first, last);
  const names = new Set(records.flatMap(({ transaction }) => transaction ?? []));
  return {
    machine: "alpine",
    status: volume.status,
    pageBytes,
    capacityBytes: volume.server.log.capacityBytes,
    ...marks,
    records,
    omittedBefore: first,
    omittedAfter: all.length - last,
    recovery,
    transactions: Array.from(names, (name) => ({ name, status: clients.statusOf(name) })),
    lastCrash: state.lastCrash.slice(0, recordLimit),
  };
}

export function picturedRecords(
  { volume }: Pictured,
  entries: readonly LogEntry[],
  { durable, written }: { durable: number; written: number },
  focus?: Subject,
): PicturedRecord[] {
  const names = new Map(
    entries.flatMap(({ record }) =>
      record.type === "workerBegin" ? [[record.transaction, record.name]] : [],
    ),
  );
  return entries.map((entry) => {
    const { position, end = position, record } = entry;
    const transaction =
      "transaction" in record
        ? (names.get(record.transaction) ?? volume.server.nameOf(record.transaction))
        : null;
    const durability = end <= durable ? "durable" : end <= written ? "written" : "buffered";
    const isFocused = focus?.kind === "transaction" ? focus.name === transaction : concerns(entry, focus);
    return {
      position,
      type: record.type,
      transaction,
      contents: describeContents(record),
      durability,
      isFocused,
    };
  });
}

function concerns({ position, record }: LogEntry, focus: Subject | undefined): boolean {
  if (focus?.kind === "record") return focus.position === position;
  if (focus?.kind !== "part" || !("file" in record) || record.file !== focus.file) return false;
  if (focus.part === "leader") return record.type === "writeLeaderPage";
  return focus.part === "size" || (record.type === "writePages" && record.firstPage === focus.part);
}
