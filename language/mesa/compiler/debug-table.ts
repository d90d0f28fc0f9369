/**
 * What a debugger needs to know of a compiled program, as plain data. Streams keep it, and must open without the
 * compiler that wrote them, so its form only ever gains optional fields.
 */
import * as v from "valibot";

const whole = v.pipe(v.number(), v.safeInteger());
const count = v.pipe(whole, v.minValue(0));
/** An index into the table's `types`. */
const typeIndex = count;

const field = v.object({
  name: v.string(),
  type: typeIndex,
  offset: count,
  bits: v.optional(v.object({ shift: count, width: count })),
});

const named = { name: v.string(), size: count };
const elements = {
  element: typeIndex,
  index: typeIndex,
  packedWidth: v.optional(v.picklist([1, 2, 4, 8, 16])),
};

const type = v.variant("kind", [
  v.object({ ...named, kind: v.picklist(["integer", "character"]), low: whole, high: whole }),
  v.object({
    ...named,
    kind: v.literal("enumeration"),
    low: whole,
    high: whole,
    values: v.array(v.tuple([v.string(), whole])),
  }),
  v.object({ ...named, kind: v.literal("record"), fields: v.array(field) }),
  /** Each variant is a record that follows the tag, if one is stored. */
  v.object({
    ...named,
    kind: v.literal("union"),
    tag: v.optional(field),
    variants: v.array(v.object({ name: v.string(), tagValue: whole, type: typeIndex })),
  }),
  v.object({ ...named, ...elements, kind: v.literal("array") }),
  v.object({ ...named, ...elements, kind: v.literal("sequence"), lengthName: v.string() }),
  /** With no target, a REF finds its type by the code in the word before the object. */
  v.object({
    ...named,
    kind: v.picklist(["ref", "pointer", "list", "rope", "text", "atom"]),
    target: v.optional(typeIndex),
  }),
  v.object({ ...named, kind: v.picklist(["procedure", "signal", "opaque"]) }),
]);

const variable = v.object({
  name: v.string(),
  type: typeIndex,
  line: count,
  /** `at` is a register's number, an offset in the frame, a word address, or the value itself. */
  home: v.picklist(["register", "frame", "global", "constant"]),
  at: whole,
  /** The byte addresses between which a local is in scope. */
  from: v.optional(count),
  to: v.optional(count),
});

const routine = v.object({
  name: v.string(),
  /** An index into `modules`. */
  module: count,
  /** Byte addresses. Its variables are in their homes from `body` on. */
  start: count,
  body: count,
  end: count,
  /** The type of what it returns, if that is just one value. */
  result: v.optional(typeIndex),
  /** The register that points to its frame in memory. */
  frame: v.optional(count),
  /** For a nested routine: an index into `routines`, and the register or word of the frame that points to that one's frame. */
  parent: v.optional(v.object({ routine: count, home: v.picklist(["register", "frame"]), at: count })),
  variables: v.array(variable),
});

/** What it means when a bounds check traps. An index or a value has had `low` taken from it. */
const fault = v.variant("kind", [
  v.object({ kind: v.picklist(["index", "range"]), low: whole, isSigned: v.boolean() }),
  v.object({ kind: v.literal("other"), message: v.string() }),
]);

export const debugTableSchema = v.object({
  types: v.array(type),
  modules: v.array(v.object({ name: v.string(), file: v.string(), variables: v.array(variable) })),
  /** In order of address. */
  routines: v.array(routine),
  faults: v.array(v.object({ address: count, fault })),
  signals: v.array(v.object({ address: count, name: v.string(), parameters: typeIndex })),
  /** The type of an object, by its code. */
  objectTypes: v.array(typeIndex),
  /** The ordinal types of every module, and the ordinal constants of interfaces, which have a `value`. */
  declarations: v.optional(
    v.array(v.object({ module: v.string(), name: v.string(), type: typeIndex, value: v.optional(whole) })),
  ),
});

export type DebugTable = v.InferOutput<typeof debugTableSchema>;
export type DebugType = v.InferOutput<typeof type>;
export type DebugField = v.InferOutput<typeof field>;
export type DebugVariable = v.InferOutput<typeof variable>;
export type DebugRoutine = v.InferOutput<typeof routine>;
export type Fault = v.InferOutput<typeof fault>;
