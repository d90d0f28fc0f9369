import type { Statement } from "../../../../language/alpine/workload";
import type { Json } from "../../events";
import type { Transcript } from "../../transcript";
import type { EmulatedVolume } from "../emulated/volume";
import type { Schedule } from "./schedule";
import type { RunState } from "./state";

/** A fine event, without its point. */
export interface RunEvent {
  readonly kind: string;
  readonly name: string;
  readonly [field: string]: Json;
}

/** What statements act on, and where they report. */
export interface RunContext {
  readonly volume: EmulatedVolume;
  readonly state: RunState;
  readonly schedule: Schedule;
  readonly transcript: Transcript;
  readonly statement: Statement | undefined;
  readonly notesLostCommits: boolean;
  tell(kind: string, name: string, fields?: Readonly<Record<string, Json>>): void;
  /** The line is by default that of the statement under way. */
  note(severity: "failure" | "warning", message: string, line?: number): void;
}
