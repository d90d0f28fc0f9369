/** The parameters that several methods share. They come from a socket, so none is taken on trust. */
import { isAbsolute } from "node:path";
import * as v from "valibot";
import { engines } from "../../machines/machine-kind";
import type { Trigger } from "../../machines/trigger";
import { count } from "../../machines/snapshot";
import { settingsSchema } from "../../stream/format/stream-event";

export const nothing = v.object({});
export const text = v.string();
export const path = v.pipe(text, v.check(isAbsolute, "a path must be absolute"));
export const engine = v.optional(v.picklist(engines));
export const atMost = (limit: number): v.GenericSchema<number> => v.pipe(count, v.maxValue(limit));

export const design = {
  program: path,
  stimulus: v.optional(path),
  settings: v.optional(settingsSchema),
  cwd: v.optional(path),
  editorSettings: v.optional(v.record(text, v.unknown())),
};
export const startRequest = v.object({
  ...design,
  engine,
  record: v.optional(path),
  logFolder: v.optional(path),
  force: v.optional(v.boolean()),
});
const limitMs = v.pipe(v.number(), v.gtValue(0), v.maxValue(2e9));
export const watchRequest = v.object({ ...design, limitMs: v.optional(limitMs) });
export const testRequest = v.object({
  ...design,
  engine,
  limitMs,
  keep: v.optional(v.pipe(path, v.endsWith(".tgs"))),
  withCoverage: v.optional(v.boolean()),
});

export const frame = v.object({ thread: count, depth: count });
export const point = v.object({ moment: count, subStep: v.union([count, v.literal(Infinity)]) });
export const window = { branch: v.optional(count), from: v.optional(count), to: v.optional(count) };

export const trigger: v.GenericSchema<unknown, Trigger> = v.variant("kind", [
  v.object({ kind: v.literal("subStep"), thread: v.optional(count) }),
  v.object({ kind: v.literal("statement"), thread: v.optional(count), maxDepth: v.optional(v.number()) }),
  v.object({ kind: v.literal("line"), file: text, line: count }),
  v.object({ kind: v.literal("function"), name: text }),
  v.object({ kind: v.literal("address"), address: count, thread: v.optional(count) }),
  v.object({ kind: v.literal("change"), name: text }),
  v.object({ kind: v.literal("write"), name: text }),
  v.object({ kind: v.literal("event"), event: text }),
]);

const breakpoint = v.object({
  id: v.number(),
  trigger,
  condition: v.optional(text),
  hitCondition: v.optional(text),
  logMessage: v.optional(text),
});

export const journey = v.object({
  backwards: v.optional(v.boolean()),
  step: v.optional(v.picklist(["in", "over", "out", "instruction"])),
  thread: v.optional(count),
  stride: v.optional(trigger),
  until: v.optional(count),
  breakpoints: v.optional(v.array(breakpoint)),
  entering: v.optional(v.boolean()),
  typing: v.optional(v.picklist(["open", "ended"])),
});
