/** Masks over the lanes q, u and d of a workspace. ANDed with a strength in every lane, one makes a signal. */
import { Conduction, conductionOf, H, L, X } from "../../network/signals";
import { workspace } from "./records";

const levels = [L, H, X];

/** The offset of the mask for a signal of this level, behind a transistor that conducts so. */
export function lanesOf(conduction: Conduction, level: number): number {
  return (levels.length * conduction + level) * workspace.bytes;
}

/** All the masks, in order. */
export const laneWords: readonly number[] = Object.values(Conduction).flatMap((conduction) =>
  levels.flatMap((level) => {
    const mayPass = conduction !== Conduction.off;
    const lanes = [conduction === Conduction.on, mayPass && level !== L, mayPass && level !== H, false];
    return lanes.map((isSet) => (isSet ? -1 : 0));
  }),
);

/** A channel record's `lanes`. A channel between two nodes passes every level, as one to a supply of X would. */
export function channelLanes(type: number, supplyLevel: number): number {
  return (
    lanesOf(conductionOf(type, L), supplyLevel) |
    (lanesOf(conductionOf(type, H), supplyLevel) << 8) |
    (lanesOf(conductionOf(type, X), supplyLevel) << 16)
  );
}
