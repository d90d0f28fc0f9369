/** What a stream is made of. docs/streams.md describes each event; these schemas are its definition. */
import * as v from "valibot";
import type { Input, Json } from "../../machines/events";
import type { Point } from "../../machines/point";
import { count } from "../../machines/snapshot";

const bytes = v.instance(Uint8Array) as v.GenericSchema<Uint8Array>;

const jsonSchema: v.GenericSchema<Json> = v.lazy(() =>
  v.union([
    v.null(),
    v.boolean(),
    v.number(),
    v.string(),
    v.array(jsonSchema),
    v.record(v.string(), jsonSchema),
  ]),
);

export const inputSchema: v.GenericSchema<Input> = v.objectWithRest({ kind: v.string() }, jsonSchema);
export const settingsSchema = v.record(
  v.string(),
  v.union([v.string(), v.number(), v.boolean(), v.pipe(v.array(v.string()), v.readonly())]),
);

/** A point on one branch of a timeline. Branch 0 is the first. */
export interface Position extends Point {
  readonly branch: number;
}

const position = { branch: count, moment: count, subStep: count };

const genesisSchema = v.object({
  type: v.literal("genesis"),
  /** Tells this stream from any other that later takes its file name. */
  id: v.string(),
  release: v.string(),
  machine: v.string(),
  modelVersion: count,
  program: v.string(),
  stimulus: v.nullish(v.string()),
  settings: settingsSchema,
  /** Deflated MessagePack: a list of `{ path, text }`. */
  sources: bytes,
  /** Deflated MessagePack, in the form that the machine defines. */
  design: bytes,
  /** Whether the design is in its machine's compact form, which format 1 does not have. */
  isCompact: v.optional(v.boolean()),
  /** Whether the digest that its run reports leaves out the folders of files. */
  isPortable: v.optional(v.boolean()),
});

const inputEventSchema = v.object({ type: v.literal("input"), ...position, input: inputSchema });

const checkpointSchema = v.object({
  type: v.literal("checkpoint"),
  ...position,
  digest: v.string(),
  /** Which earlier checkpoint of the stream this one differs from, counting from 0; null if it stands alone. */
  base: v.nullable(count),
  removed: v.array(v.string()),
  /** The name and length of each chunk that differs. */
  changed: v.array(v.tuple([v.string(), count])),
  /** Those chunks, joined and deflated. */
  data: bytes,
});

const stopSchema = v.object({
  type: v.literal("stop"),
  ...position,
  reason: v.picklist(["end", "halt", "fault", "limit", "pause"]),
  /** Null where the machine was not at rest. */
  digest: v.nullable(v.string()),
});

/** Its `branch` is the new one. */
const forkSchema = v.object({ type: v.literal("fork"), ...position, parent: count });

const bookmarkSchema = v.object({ type: v.literal("bookmark"), ...position, label: v.string() });

export const streamEventSchema = v.variant("type", [
  genesisSchema,
  inputEventSchema,
  checkpointSchema,
  stopSchema,
  forkSchema,
  bookmarkSchema,
]);

export type GenesisEvent = v.InferOutput<typeof genesisSchema>;
export type InputEvent = v.InferOutput<typeof inputEventSchema>;
export type CheckpointEvent = v.InferOutput<typeof checkpointSchema>;
export type StopEvent = v.InferOutput<typeof stopSchema>;
export type ForkEvent = v.InferOutput<typeof forkSchema>;
export type BookmarkEvent = v.InferOutput<typeof bookmarkSchema>;
export type StreamEvent = v.InferOutput<typeof streamEventSchema>;
export type LaterEvent = Exclude<StreamEvent, GenesisEvent>;

/** Whether a person made it while studying the run. Running the design again would not bring it back. */
export function isAnnotation({ type }: StreamEvent): boolean {
  return type === "bookmark" || type === "fork";
}

/** Where events go as they happen. */
export interface EventSink {
  /** If `durable`, this event and all before it are on disk when it returns. If it throws, nothing was added. */
  append(event: LaterEvent, durable: boolean): void;
}
