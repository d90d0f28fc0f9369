import { boardEnding } from "../../../language/board/board";
import { readBoard } from "../../../language/board/read";
import { UserError } from "../../../language/base/user-error";
import { eventKinds as circuitEvents } from "../circuit/triggers";
import { eventKinds as dragonEvents } from "../dragon/events";
import type { MachineKind } from "../machine-kind";
import { powerFailureKind } from "./triggers";
import { type BoardDesign, designOf, parseDesign } from "./design";
import { BoardMachine } from "./machine";
import { boardTesting } from "./testing";

export const boardKind: MachineKind<BoardDesign> = {
  name: "board",
  modelVersion: 1,
  programEndings: [boardEnding],
  stimulusEndings: [],
  settings: [
    {
      name: "seed",
      type: "number",
      placeholder: "N",
      description: "decides how a board's processors take turns",
    },
  ],
  eventKinds: [...dragonEvents, ...circuitEvents, powerFailureKind],
  hasKeyboard: true,
  seedSetting: "seed",
  presentation: { prefersConsole: true },
  testing: boardTesting,

  build({ program, settings, loader, diagnostics }) {
    const board = readBoard(loader.require(program), loader, diagnostics);
    const seed = Number(settings.seed ?? board?.seed ?? 0);
    if (seed >>> 0 !== seed) throw new UserError(`a seed is a whole number from 0 to ${2 ** 32 - 1}`);
    return board && designOf({ ...board, seed });
  },
  parseDesign,
  start: (design, { engine }) => new BoardMachine(design, engine),
};
