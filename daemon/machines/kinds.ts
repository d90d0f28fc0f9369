import { alpineKind } from "./alpine/kind";
import { dragonKind } from "./dragon/kind";
import type { MachineKind } from "./machine-kind";

/** The one table of machines. Everything above it is written against `MachineKind`. */
export const kinds: readonly MachineKind[] = [dragonKind, alpineKind];
