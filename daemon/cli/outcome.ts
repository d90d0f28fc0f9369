/** How `run` and `replay` tell where a run stands. */
import { counted, grouped } from "../../language/base/counting";
import type { Note } from "../machines/transcript";
import type { Finding } from "../../language/source/diagnostics";
import type { Report } from "../stream/queries/report";
import { shown } from "./kit";

const stopWords: Record<Report["stop"], string> = {
  end: "ended",
  halt: "halted",
  limit: "stopped",
  fault: "faulted",
};

export function describeFinding(severity: Note["severity"], { file, line, message }: Finding): string {
  return `${file === "" ? "" : `${shown(file)}:${line}: `}${severity}: ${message}`;
}

export function conclusionOf({ stop, moment, failures, digest }: Report): string {
  const failed = failures.length === 0 ? "" : ` with ${counted(failures.length, "failure")}`;
  return `${stopWords[stop]} at moment ${grouped(moment)}${failed}; digest ${digest}`;
}
