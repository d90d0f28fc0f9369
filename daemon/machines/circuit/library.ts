// Circuits, as the library shows them. docs/circuits.md is the manual.
export type {
  ActiveCell,
  Behaviour,
  CellDescription,
  CellMemory,
  CellPin,
  DriveName,
  Storage as CellStorage,
} from "./cells/behaviour";
export { registerBehaviour } from "./cells/registry";
export { Circuit, type CircuitOptions, type CircuitPort, type Settling } from "./circuit";
export type { CircuitPicture, PictureNode, PictureTransistor } from "../pictures";
export type { CircuitDesign, CircuitParts } from "./design";
export { circuitKind } from "./kind";
export type { CircuitSettings } from "../../../language/circuit/resolve/settings";
export type { Value as CircuitValue } from "./values";
export type { CellWiring, Wiring } from "./wiring";
