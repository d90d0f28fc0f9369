import { writeSync } from "node:fs";

const standardError = 2;

/** Whoever starts the daemon points its standard error at the log file. Threads share that. */
export function log(message: string, error?: unknown): void {
  const detail = error instanceof Error ? error.stack : error;
  try {
    writeSync(standardError, `${new Date().toISOString()} ${message}${detail ? `: ${detail}` : ""}\n`);
  } catch {
    // A full disk must not take the daemon down with its log.
  }
}
