import * as v from "valibot";
import { getOrMake } from "../../../../language/base/remember";
import type { Setup } from "../../../../language/circuit/stimulus/setup";
import { type Advance, isAdvance } from "../../../../language/circuit/stimulus/stimulus";
import { whole } from "../../../../language/base/schemas";
import { stimulusSchemas } from "../../../../language/circuit/stimulus/validate";
import { jsonChunk, readJsonChunk, type Snapshot } from "../../snapshot";
import type { SavedFile } from "./files";
import type { InputsState } from "./inputs";
import type { TableState } from "./tables";

/** How far a line that lets time pass has come. */
export interface Progress {
  steps: number;
  /** What is left of a step that a generator's edge has cut in two; 0 between steps. */
  remainingFs: number;
}

/** A command from the debug console that lets time pass. It goes before the script's next settle. */
export interface ConsoleAdvance extends Progress {
  readonly action: Advance;
}

/** The part of a driver's state that changes all the time. */
export interface Cursor extends Progress {
  /** The index of the line that is next, or under way. */
  index: number;
  /** Those that wait, in order. Released streams store them under this name. */
  errands: ConsoleAdvance[];
  phase: number;
  timeFs: number;
  /** The time of the latest settle, on an axis along which Thyme's runs, which each start afresh, lie end to end. */
  settledFs: number;
  offsetFs: number;
  checksPassed: number;
  checksFailed: number;
  exitStatus: number;
}

export function initialCursor(): Cursor {
  return {
    index: 0,
    steps: 0,
    remainingFs: 0,
    errands: [],
    phase: 0,
    timeFs: 0,
    settledFs: 0,
    offsetFs: 0,
    checksPassed: 0,
    checksFailed: 0,
    exitStatus: 0,
  };
}

export interface DriverState {
  readonly cursor: Cursor;
  readonly inputs: InputsState;
  readonly tables: TableState[];
  /** These two are replaced and never changed, so one chunk serves for as long as each lasts. */
  readonly setup: Setup;
  readonly files: readonly SavedFile[];
}

/** Turns a driver's state into chunks of a snapshot, and back. */
export class DriverChunks {
  private readonly chunks = new WeakMap<object, Uint8Array>();
  private readonly schemas: ReturnType<typeof schemasFor>;

  constructor(nodeCount: number, lineCount: number, tableCount: number) {
    this.schemas = schemasFor(nodeCount, lineCount, tableCount);
  }

  save({ cursor, inputs, tables, setup, files }: DriverState, into: Map<string, Uint8Array>): void {
    into.set("script", canonicalChunk({ cursor, inputs, tables }));
    into.set("setup", this.chunkOf(setup));
    into.set("files", this.chunkOf(files));
  }

  load(snapshot: Snapshot): DriverState {
    return {
      ...readJsonChunk(snapshot, "script", this.schemas.script),
      setup: readJsonChunk(snapshot, "setup", this.schemas.setup),
      files: readJsonChunk(snapshot, "files", this.schemas.files),
    };
  }

  private chunkOf(value: object): Uint8Array {
    return getOrMake(this.chunks, value, () => canonicalChunk(value));
  }
}

/** An object that has been through a schema has its keys in the schema's order, and must still give the same chunk. */
export function canonicalChunk(value: object): Uint8Array {
  return jsonChunk(withSortedKeys(value));
}

function withSortedKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withSortedKeys);
  if (typeof value !== "object" || value === null) return value;
  const entries = Object.entries(value).sort(([first], [second]) => (first < second ? -1 : 1));
  return Object.fromEntries(entries.map(([key, inner]) => [key, withSortedKeys(inner)]));
}

function schemasFor(
  nodeCount: number,
  lineCount: number,
  tableCount: number,
): {
  script: v.GenericSchema<unknown, Pick<DriverState, "cursor" | "inputs" | "tables">>;
  setup: v.GenericSchema<unknown, Setup>;
  files: v.GenericSchema<unknown, SavedFile[]>;
} {
  const { action, setup, savedLevels } = stimulusSchemas(nodeCount);
  const nodes = v.array(v.pipe(whole, v.ltValue(nodeCount)));
  const progress = { steps: whole, remainingFs: v.pipe(v.number(), v.minValue(0)) };
  const cursor = v.object({
    ...progress,
    index: v.pipe(whole, v.maxValue(lineCount)),
    errands: v.array(v.object({ ...progress, action: v.pipe(action, v.guard(isAdvance)) })),
    phase: whole,
    timeFs: v.number(),
    settledFs: v.number(),
    offsetFs: v.number(),
    checksPassed: whole,
    checksFailed: whole,
    exitStatus: whole,
  });
  const inputs = v.object({ overridden: nodes, poked: nodes, held: nodes });
  const tables = v.pipe(v.array(v.object({ lastRow: v.string(), printed: whole })), v.length(tableCount));
  const files = v.array(
    v.object({ path: v.string(), format: v.picklist(["levels", "ic"]), saved: savedLevels }),
  );
  return { script: v.object({ cursor, inputs, tables }), setup, files };
}
