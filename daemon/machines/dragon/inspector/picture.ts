/** The data behind the picture of the register ring. */
import { ringWords } from "../../../../language/dragon/architecture";
import type { RingFrame, RingPicture, RingRegister } from "../../pictures";
import { asEntered, callStack, type Inspected } from "../call-stack";
import { overflowZoneWords, ringMask } from "../processor/registers";
import { localNames } from "./variables";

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
    machine: "dragon",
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
