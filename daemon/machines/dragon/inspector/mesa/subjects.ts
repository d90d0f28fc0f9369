/**
 * What a data breakpoint watches, or "why" asks about. A name means different storage from call to call, so the
 * storage that it means now is spelled out as text, which holds at every moment of the run.
 */
import * as v from "valibot";
import { isInVectors } from "../../../../../language/dragon/architecture";
import { innermost } from "../../call-stack";
import { ringMask } from "../../processor/registers";
import type { Storage } from "../../storage";
import { inMemory, type Data, type Datum } from "./data";
import type { Frames } from "./frames";
import { count } from "../../../snapshot";

/** No more of a larger value is watched. */
const wordLimit = 65536;

const subjectSchema = v.object({
  /** Empty for a temporary. */
  path: v.string(),
  type: v.optional(count),
  size: v.pipe(count, v.minValue(1), v.maxValue(wordLimit)),
  bits: v.optional(v.object({ shift: count, width: count })),
  address: v.optional(count),
  slot: v.optional(
    v.object({ register: count, height: count, depth: count, routine: count, from: count, to: count }),
  ),
  /** Whether only the built-in library has a name for it. */
  isInLibrary: v.optional(v.boolean()),
  /** In place of any storage: the operands of the call to the run-time library that is at this address. */
  call: v.optional(count),
});

export type Subject = v.InferOutput<typeof subjectSchema>;

export function subjectText(subject: Subject): string {
  return JSON.stringify(subject);
}

export function subjectIn(text: string): Subject | undefined {
  if (!text.startsWith("{")) return undefined;
  try {
    return v.parse(subjectSchema, JSON.parse(text));
  } catch {
    return undefined;
  }
}

export function subjectOf(datum: Datum, data: Data): Subject | undefined {
  const { home, path, type } = datum;
  const size = Math.min(data.sizeOf(datum), wordLimit);
  if (!home || !(size > 0)) return undefined;
  const storage = home.storageAt(home.offset);
  const slot = home.slot?.();
  const common = { path, type, size, bits: home.bits };
  if (slot)
    return {
      ...common,
      slot: {
        ...slot,
        register: (slot.register + home.offset) & ringMask,
        height: slot.height + home.offset,
      },
    };
  return "address" in storage ? { ...common, address: storage.address } : undefined;
}

export function datumOf({ path, type, bits, address = 0, slot }: Subject): Datum {
  const inRing = (offset: number): Storage => ({ register: ((slot?.register ?? 0) + offset) & ringMask });
  return {
    path,
    type,
    home: { ...(slot ? { storageAt: inRing, offset: 0, slot: () => slot } : inMemory(address)), bits },
  };
}

export function storagesOf(subject: Subject): Storage[] {
  const { home } = datumOf(subject);
  return Array.from({ length: subject.size }, (_, offset) => home?.storageAt(offset) ?? { address: 0 });
}

/**
 * Whether the write that has just been made to a subject's register was a write to the subject. Deeper calls reuse
 * the ring, and frames are copied back into it. For `isOwn`, it must be made by the variable's own code too.
 */
export function isMeant({ slot }: Subject, isOwn: boolean, data: Data, frames: Frames): boolean {
  if (!slot) return true;
  const { inspected, table } = data;
  const activation = innermost(inspected);
  const { pc, l } = activation;
  const isInScope = frames.routineAt(pc) === table.routines[slot.routine] && slot.from < pc && pc <= slot.to;
  if (isOwn ? !isInScope : isInVectors(pc) || inspected.sourceMap.nameAt(pc) === "Frames") return false;
  return frames.below(activation).words + ((slot.register - l) & ringMask) === slot.height;
}
