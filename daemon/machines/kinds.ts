import { alpineKind } from "./alpine/kind";
import { boardKind } from "./board/kind";
import { circuitKind } from "./circuit/kind";
import { dragonKind } from "./dragon/kind";
import type { MachineKind } from "./machine-kind";

/** The one table of machines. Everything above it is written against `MachineKind`. */
export const kinds: readonly MachineKind[] = [circuitKind, dragonKind, alpineKind, boardKind];
