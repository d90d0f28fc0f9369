import type { RunRequest } from "../machine";
import type { Point } from "../point";
import type { Change } from "./engines/engine";
import type { Names } from "./names";
import type { RunningCircuit } from "./running-circuit";
import type { Driver } from "./script/driver";

/** What triggers and the debugger may see of a circuit's machine. */
export interface CircuitContext {
  readonly circuit: RunningCircuit;
  readonly driver: Driver;
  readonly names: Names;
  readonly point: Point;
  /** False in the middle of a settle. */
  readonly atRest: boolean;
  /** The node at which a trigger has just stopped the run. It is no part of the state. */
  readonly focus: number | undefined;
  /** The levels that the last sub-step changed, in order of node. */
  changes(): readonly Change[];
  run(request: RunRequest): unknown;
}
