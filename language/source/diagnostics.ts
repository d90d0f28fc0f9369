import { type Place, placeOf, type Span } from "./source-file";

export type Severity = "error" | "warning" | "info";

export interface TextEdit {
  readonly span: Span;
  readonly text: string;
}

/** A change that would mend a diagnostic. An editor offers it as a quick fix. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly TextEdit[];
}

export interface Diagnostic {
  readonly span: Span;
  readonly severity: Severity;
  /** A stable name for the kind of fault, in lower case with dashes: `unknown-node`. */
  readonly code: string;
  /** The cause and, where there is one, the likely fix. It does not repeat the place. */
  readonly message: string;
  readonly fixes?: readonly Fix[];
}

/** A message with a place, as plain data. Without a place, the file's name is empty and the line is 0. */
export interface Finding {
  readonly file: string;
  readonly line: number;
  readonly message: string;
}

/** A diagnostic as plain data, fit for JSON and for the wire. */
export interface Problem extends Finding, Place, Pick<Diagnostic, "severity" | "code"> {}

/** Past this many of one severity, more would only bury the first ones. */
export const diagnosticLimit = 1000;
const messageLimitCharacters = 2000;

/** Collects what a reader has to say. The same message at the same place is kept once. */
export class Diagnostics {
  private readonly kept: Diagnostic[] = [];
  private readonly seen = new Set<string>();
  private readonly counts: Record<Severity, number> = { error: 0, warning: 0, info: 0 };

  get all(): readonly Diagnostic[] {
    return this.kept;
  }

  get hasErrors(): boolean {
    return this.counts.error > 0;
  }

  /** No further error will be shown, so a reader may as well stop. */
  get isOverwhelmed(): boolean {
    return this.counts.error > diagnosticLimit;
  }

  error(span: Span, code: string, message: string, fixes?: readonly Fix[]): void {
    this.add({ span, severity: "error", code, message, fixes });
  }

  warning(span: Span, code: string, message: string, fixes?: readonly Fix[]): void {
    this.add({ span, severity: "warning", code, message, fixes });
  }

  info(span: Span, code: string, message: string, fixes?: readonly Fix[]): void {
    this.add({ span, severity: "info", code, message, fixes });
  }

  add(diagnostic: Diagnostic): void {
    const { span, severity } = diagnostic;
    if (this.counts[severity] > diagnosticLimit) return;
    const message = abridged(diagnostic.message);
    const key = `${span.file.path}:${span.start}:${message}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    const isOneTooMany = ++this.counts[severity] > diagnosticLimit;
    this.kept.push(isOneTooMany ? tooMany(diagnostic) : { ...diagnostic, message });
  }
}

/** A message may quote a word, and in a file that is not what its name says, one word may be megabytes long. */
function abridged(message: string): string {
  if (message.length <= messageLimitCharacters) return message;
  const kept = messageLimitCharacters / 4;
  return `${message.slice(0, kept)} ... ${message.slice(-kept)}`;
}

function tooMany({ span, severity }: Diagnostic): Diagnostic {
  const message = `more than ${diagnosticLimit} messages of this severity; the rest are not shown`;
  return { span, severity, code: "too-many-diagnostics", message };
}

export function problemOf({ span, severity, code, message }: Diagnostic): Problem {
  return { ...placeOf(span), severity, code, message: withControlsSpelled(message) };
}

/** In the form that compilers use, and terminals turn into links. */
export function spellProblem({ file, line, column, severity, message }: Problem): string {
  return `${file}:${line}:${column}: ${severity}: ${message}`;
}

/** A message may quote a file, and a terminal would hide its control characters or obey them. */
export function withControlsSpelled(message: string): string {
  return message.replace(
    /[^\P{Cc}\t\n]/gu,
    (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}
