// Which line of a script drives an input, for "why?".
import type { Action, Drives, Stimulus } from "../../../../language/circuit/stimulus/stimulus";
import { placeOfLine } from "../../../../language/circuit/stimulus/queries";
import type { Place } from "../../../../language/source/source-file";

export interface Origin {
  readonly place: Place;
  /** Every digit that the line may give the node. */
  readonly digits: Drives;
  readonly isClock: boolean;
}

/** Of a plain script, which has run up to the line with this index. */
export function originIn(stimulus: Stimulus, index: number, node: number): Origin | undefined {
  for (let earlier = Math.min(index, stimulus.lines.length - 1); earlier >= 0; earlier--) {
    const line = stimulus.lines[earlier];
    const [, digits] = drivesIn(line.action).findLast(([driven]) => driven === node) ?? [];
    if (digits) return { place: placeOfLine(stimulus, line), digits, isClock: line.action.kind === "clock" };
  }
  return undefined;
}

export function drivesIn(action: Action): (readonly [node: number, digits: Drives])[] {
  switch (action.kind) {
    case "drive":
    case "test": {
      const inputs = action.nodes.map((node, bit) => [node, action.drives.charAt(bit)] as const);
      return action.kind === "test" && action.clock !== undefined
        ? [...inputs, [action.clock, "01"]]
        : inputs;
    }
    case "toggle":
      return action.nodes.map((node) => [node, "01"]);
    case "clock":
    case "sequence": {
      const { vector, values = [] } = action.sequence ?? {};
      if (!vector || values.length === 0) return [];
      return vector.nodes.map((node, bit) => [
        node,
        [...new Set(values.map((drives) => drives.charAt(bit)))].join(""),
      ]);
    }
    default:
      return [];
  }
}
