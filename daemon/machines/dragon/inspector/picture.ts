/** The data behind the picture of the register ring. */
import { ringWords } from "../../../../language/dragon/architecture";
import { asEntered, callStack, type Inspected } from "../call-stack";
import { overflowZoneWords, ringMask } from "../processor/registers";
import { localNames } from "./variables";

export type RingFrame = {
  readonly name: string;
  readonly l: number;
  /** How many registers it has, from L up. */
  readonly size: number;
  /** Whether it is in memory now, and no longer in the ring. */
  readonly isSpilled: boolean;
  readonly file: string | null;
  readonly line: number | null;
};

export type RingRegister = {
  /** Unsigned. */
  readonly value: number;
  /** The index in `frames` of the frame that it belongs to, and what that frame calls it. */
  readonly frame: number | null;
  readonly name: string | null;
};

export type RingPicture = {
  readonly kind: "ring";
  readonly s: number;
  readonly l: number;
  /** The overflow zone is the `zoneWords` registers from `sLimit` up. It counts only while traps are enabled. */
  readonly sLimit: number;
  readonly zoneWords: number;
  readonly trapsEnabled: boolean;
  readonly userMode: boolean;
  readonly ifuEntries: number;
  /** All 128. `Stack[n]` names the nth in an expression. */
  readonly registers: readonly RingRegister[];
  /** The innermost first. There may be `moreFrames` beyond these, all spilled. */
  readonly frames: readonly RingFrame[];
  readonly moreFrames: number;
};

const framesShown = 32;

export function ringPicture(inspected: Inspected): RingPicture {
  const { registers, sourceMap } = inspected;
  const ring = Array.from({ length: ringWords }, (_, index): RingRegister => ({
    value: registers.words[index] >>> 0,
    frame: null,
    name: null,
  }));
  const frames: RingFrame[] = [];
  for (const activation of callStack(inspected)) {
    const { site, l, size, nacho } = asEntered(activation);
    const names = localNames(activation, inspected);
    for (let n = 0; n < size && nacho === undefined; n++) {
      const index = (l + n) & ringMask;
      if (ring[index].frame === null)
        ring[index] = { ...ring[index], frame: frames.length, name: names.get(n) ?? `Local[${n}]` };
    }
    const { file = null, line = null } = sourceMap.placeAt(site) ?? {};
    frames.push({ name: sourceMap.nameAt(site), l, size, isSpilled: nacho !== undefined, file, line });
    if (frames.length === framesShown) break;
  }
  const { s, l, sLimit, trapsEnabled, userMode, ifuEntries, calls } = registers;
  const moreFrames = frames.length === framesShown ? Math.max(0, calls + 1 - framesShown) : 0;
  return {
    kind: "ring",
    s,
    l,
    sLimit,
    zoneWords: overflowZoneWords,
    trapsEnabled,
    userMode,
    ifuEntries,
    registers: ring,
    frames,
    moreFrames,
  };
}
