import * as v from "valibot";
import { assemble } from "../../../language/dragon/assembler";
import { compile, mesaEndings } from "../../../language/mesa/compiler/compile";
import type { MachineKind } from "../machine-kind";
import { designSchema, devicesFrom, dragonSettings, optionsFrom, type DragonDesign } from "./design";
import { eventKinds } from "./events";
import { DragonMachine } from "./machine";
import { dragonTesting } from "./testing";

export const dragonKind: MachineKind<DragonDesign> = {
  name: "dragon",
  modelVersion: 1,
  programEndings: [".dragon", ...mesaEndings],
  stimulusEndings: [],
  settings: dragonSettings,
  eventKinds,
  testing: dragonTesting,
  hasKeyboard: true,
  presentation: { prefersConsole: true, hasFixedPicture: true },

  build({ program, settings, loader, diagnostics }) {
    const options = optionsFrom(settings);
    const devices = devicesFrom(settings);
    const file = loader.require(program);
    if (!/\.dragon$/i.test(program)) {
      const compiled = compile(file, loader, diagnostics);
      return compiled && { image: compiled.image, options, mesa: compiled.debugTable, ...devices };
    }
    const { image } = assemble(file, loader, diagnostics);
    if (!diagnostics.hasErrors && image.segments.length === 0) {
      diagnostics.error(
        file.span(0, 0),
        "empty-program",
        "there is nothing to run: the program has no instruction",
      );
    }
    return diagnostics.hasErrors ? undefined : { image, options, ...devices };
  },

  parseDesign: (data) => v.parse(designSchema, data),
  start: (design, options) => new DragonMachine(design, options),
};
