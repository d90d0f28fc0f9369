import * as v from "valibot";
import type { Finding } from "../../language/source/diagnostics";
import { AppendOnlyText } from "./append-only-text";
import type { Point } from "./point";
import { misfit, type Snapshot } from "./snapshot";

/** Something that went wrong during a run. A failure makes the run fail; a warning does not. */
export interface Note extends Finding, Point {
  readonly severity: "failure" | "warning";
}

const noteSchema: v.GenericSchema<Note> = v.object({
  severity: v.picklist(["failure", "warning"]),
  moment: v.number(),
  subStep: v.number(),
  file: v.string(),
  line: v.number(),
  message: v.string(),
});

export const outputLimitCharacters = 16 * 2 ** 20;
export const notesLimitCharacters = 4 * 2 ** 20;

/**
 * What a machine has said: its console's text, its failures and its warnings. It is part of the machine's state,
 * so stepping back takes words back too. Each of the three stops growing at a limit, and says so.
 */
export class Transcript {
  private readonly output = new AppendOnlyText("output");
  // One line of JSON a note. The two are apart so that a flood of warnings cannot hide a failure.
  private readonly noted = {
    failure: new AppendOnlyText("failures"),
    warning: new AppendOnlyText("warnings"),
  };

  get outputLength(): number {
    return this.output.length;
  }

  print(text: string): void {
    const room = outputLimitCharacters - this.output.length;
    if (text.length <= room) this.output.append(text);
    else if (room >= 0) this.output.append(`${text.slice(0, room)}\n[further output is not kept]\n`);
  }

  note({ severity, moment, subStep, file, line, message }: Note): void {
    const notes = this.noted[severity];
    if (notes.length > notesLimitCharacters) return;
    const lineFor = (text: string): string =>
      `${JSON.stringify({ severity, moment, subStep, file, line, message: text })}\n`;
    notes.append(lineFor(message));
    if (notes.length > notesLimitCharacters) notes.append(lineFor(`further ${severity}s are not kept`));
  }

  outputFrom(start: number): string {
    return this.output.from(start);
  }

  /** Offset `start` is an earlier `notesLength`. */
  notes(severity: Note["severity"], start = 0): Note[] {
    const lines = this.noted[severity].from(start).split("\n").slice(0, -1);
    try {
      return lines.map((line) => v.parse(noteSchema, JSON.parse(line)));
    } catch {
      throw misfit(`${severity}s`);
    }
  }

  notesLength(severity: Note["severity"]): number {
    return this.noted[severity].length;
  }

  saveTo(chunks: Map<string, Uint8Array>): void {
    for (const text of this.texts) text.saveTo(chunks);
  }

  restoreFrom(snapshot: Snapshot): void {
    for (const text of this.texts) text.restoreFrom(snapshot);
  }

  private get texts(): AppendOnlyText[] {
    return [this.output, this.noted.failure, this.noted.warning];
  }
}
