import { netlistEndings, visual6502Ending } from "../../../language/circuit/reader/endings";
import { circuitSettings } from "../../../language/circuit/resolve/settings";
import { stimulusEndings } from "../../../language/circuit/stimulus/read";
import type { MachineKind } from "../machine-kind";
import { buildDesign, isScriptOfCircuit } from "./build";
import { type CircuitDesign, compactDesign, parseDesign } from "./design";
import { CircuitMachine } from "./machine";
import { eventKinds } from "./triggers";
import { circuitTesting } from "./testing";

export const circuitKind: MachineKind<CircuitDesign> = {
  name: "circuit",
  modelVersion: 1,
  programEndings: [...netlistEndings, visual6502Ending],
  stimulusEndings,
  settings: circuitSettings,
  eventKinds,
  // Time begins with the first settle.
  presentation: { timeOrigin: 1 },
  testing: circuitTesting,
  recognizes: isScriptOfCircuit,
  build: buildDesign,
  compactDesign,
  parseDesign,
  start: (design, { engine }) => new CircuitMachine(design, engine),
};
