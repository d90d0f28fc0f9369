/** How `run` and `replay` tell where a run stands. */
import { fstatSync } from "node:fs";
import { counted, grouped } from "../../language/source/counting";
import type { Note } from "../machines/transcript";
import type { Finding, Report } from "../stream/report";
import { print, shown, tell } from "./kit";

const stopWords: Record<Report["stop"], string> = {
  end: "ended",
  halt: "halted",
  limit: "stopped",
  fault: "faulted",
};

export function describeFinding(severity: Note["severity"], { file, line, message }: Finding): string {
  return `${file === "" ? "" : `${shown(file)}:${line}: `}${severity}: ${message}`;
}

/** A program that has a console owns standard output, so what is said about its run goes to standard error. */
export async function conclude(
  report: Report,
  hasConsole: boolean,
  more: readonly string[] = [],
): Promise<void> {
  const { stop, moment, failures, digest, remarks, output } = report;
  const failed = failures.length === 0 ? "" : ` with ${counted(failures.length, "failure")}`;
  const lines = [
    ...remarks,
    ...more,
    `${stopWords[stop]} at moment ${grouped(moment)}${failed}; digest ${digest}`,
  ];
  const lineEnd = output === "" || output.endsWith("\n") ? "" : "\n";
  if (hasConsole) tell((outputsAreOne() ? lineEnd : "") + lines.join("\n"));
  else await print(`${lineEnd}${lines.join("\n")}\n`);
}

/** Whether standard output and standard error go to the same terminal, pipe or file. */
function outputsAreOne(): boolean {
  if (process.stdout.isTTY) return true;
  try {
    const [output, errors] = [1, 2].map((descriptor) => fstatSync(descriptor, { bigint: true }));
    return output.ino !== 0n && output.ino === errors.ino && output.dev === errors.dev;
  } catch {
    // On Windows, not every kind of handle can be asked.
    return false;
  }
}
