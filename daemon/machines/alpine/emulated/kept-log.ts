import { type LogEntry, pageBytes, unlessDamaged } from "../../../store/engine";
import type { EmulatedVolume } from "./volume";
import type { LogFile } from "../../../store/engine/log-pages";
import { scanLog } from "../../../store/engine/log-scan";

export interface KeptLog {
  readonly entries: readonly LogEntry[];
  readonly start: number;
  readonly checkpoint: number;
  readonly durable: number;
  readonly written: number;
  readonly end: number;
}

/** The part of the log that is still needed; or, while the server is down, what the crash has left of it. */
export function keptLog({ server: { log } }: EmulatedVolume): KeptLog {
  const { start, checkpoint, writtenPage } = log.state;
  const marks = { start, checkpoint, durable: log.durable, written: writtenPage * pageBytes, end: log.end };
  const kept = unlessDamaged(() =>
    log.end > 0 ? { ...marks, entries: log.entries() } : leftByCrash(log.file),
  );
  // Recovery will report the damage. Until then there is nothing to show.
  return kept ?? { ...marks, entries: [] };
}

function leftByCrash(file: LogFile): KeptLog {
  const { entries, checkpoint, endPage } = scanLog(file);
  const end = endPage * pageBytes;
  return {
    entries,
    start: checkpoint.keepFrom,
    checkpoint: checkpoint.position,
    durable: end,
    written: end,
    end,
  };
}
