/** What every command shares. A command throws a `UserError` for status 2, and calls `fail` for status 1. */
import { once } from "node:events";
import { isAbsolute, relative } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { flagFor } from "../../language/base/setting";
import { type Problem, spellProblem, withControlsSpelled } from "../../language/source/diagnostics";
import { engines, type Setting, type Settings } from "../machines/machine-kind";

/** As a shell reports a command that Ctrl-C ended. */
export const interruptedStatus = 130;

/** A check failed, a diagnostic is an error, a machine stopped abnormally, or two runs differ. */
export function fail(status = 1): void {
  if (process.exitCode !== interruptedStatus) process.exitCode = status;
}

/** Writes a result to standard output, and waits if its reader is behind. */
export function print(text: string): Promise<void> {
  return printExactly(withControlsSpelled(text));
}

/** For what another program may read back: only on a terminal are its control characters spelled out. */
export function printData(text: string): Promise<void> {
  return process.stdout.isTTY ? print(text.replaceAll("\r\n", "\n")) : printExactly(text);
}

export async function printExactly(text: string): Promise<void> {
  if (text !== "" && !process.stdout.write(text)) await once(process.stdout, "drain");
}

export function printJson(value: unknown): Promise<void> {
  return printExactly(jsonLine(value, process.stdout.isTTY ? 2 : undefined));
}

/** `JSON.stringify` escapes only the first set of control characters, and a terminal obeys the second too. */
export function jsonLine(value: unknown, indent?: number): string {
  const text = JSON.stringify(value, undefined, indent);
  return `${text.replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`)}\n`;
}

/** Writes a message to standard error. */
export function tell(message: string): void {
  process.stderr.write(`${withControlsSpelled(message)}\n`);
}

/** A path as short as it can be said from the current folder. */
export function shown(path: string): string {
  const fromHere = isAbsolute(path) ? relative(process.cwd(), path) : path;
  return fromHere !== "" && fromHere.length < path.length ? fromHere : path;
}

export function describeProblem(problem: Problem): string {
  return `${spellProblem({ ...problem, file: shown(problem.file) })} [${problem.code}]`;
}

/** Tells each problem. If any is an error the file cannot be built: the status is 2, and the answer is false. */
export function tellProblems(problems: readonly Problem[]): boolean {
  for (const problem of inReadingOrder(problems)) tell(describeProblem(problem));
  const isValid = problems.every(({ severity }) => severity !== "error");
  if (!isValid) fail(2);
  return isValid;
}

/** A reader works in passes, and so finds faults out of order. Files stay in the order that it met them. */
function inReadingOrder(problems: readonly Problem[]): Problem[] {
  const files = [...new Set(problems.map(({ file }) => file))];
  return problems.toSorted(
    (first, second) =>
      files.indexOf(first.file) - files.indexOf(second.file) ||
      first.line - second.line ||
      first.column - second.column,
  );
}

/** For `command.addHelpText("after", ...)`. Each example is a command line and what it does. */
export function examples(...pairs: (readonly [string, string])[]): string {
  return `\nExamples:\n${pairs.map(([line, purpose]) => `  # ${purpose}\n  ${line}`).join("\n\n")}`;
}

/** Parses an option's value: a whole number, perhaps written as 1,000,000, 1_000_000 or 1e6. */
export function wholeNumber(text: string): number {
  const value = text.trim() === "" ? NaN : Number(text.replace(/_|,(?=\d{3}\b)/g, ""));
  if (!Number.isSafeInteger(value) || value < 0) throw new InvalidArgumentError("It must be a whole number.");
  return value;
}

export function positiveNumber(text: string): number {
  const value = wholeNumber(text);
  if (value < 1) throw new InvalidArgumentError("It must be at least 1.");
  return value;
}

/** A flag whose value was forgotten would take the next flag for the name of a file. */
export function outputPath(text: string): string {
  if (/^(-$|--)/.test(text)) throw new InvalidArgumentError("It must be the name of a file.");
  return text;
}

function anyNumber(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError("It must be a number.");
  return Number(text);
}

export function engineOption(): Option {
  return new Option("--engine <engine>", "both give the same results").choices(engines).default(engines[0]);
}

/** Gives `command` a flag for each setting. */
export function addSettings(command: Command, settings: readonly Setting[]): void {
  const byName = new Map(settings.map((setting) => [setting.name, setting]));
  for (const { name, type, isList, placeholder = "value", description } of byName.values()) {
    const flag = flagFor(name);
    const option = new Option(type === "boolean" ? flag : `${flag} <${placeholder}>`, description);
    if (type === "number") option.argParser(anyNumber);
    if (isList || type === "list") option.argParser((word, earlier: string[] = []) => [...earlier, word]);
    command.addOption(option.helpGroup("Settings:"));
  }
}

/** The settings that were given, out of all of a command's options. */
export function settingsFrom(options: object, settings: readonly Setting[]): Settings {
  return Object.fromEntries(
    Object.entries(options).flatMap(([key, value]) => {
      const setting = settings.find(({ name }) => name === key);
      return setting ? [[key, setting.isList ? String(value) : value]] : [];
    }),
  );
}

/** Aborts on the first Ctrl-C, so that the work can stop in good order. A second one ends the process. */
export function interruption(): AbortSignal {
  const interrupted = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => interrupted.abort());
  return interrupted.signal;
}
