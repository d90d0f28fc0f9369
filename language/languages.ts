import { alpine } from "./alpine/language";
import { board } from "./board/language";
import { df } from "./df/language";
import { dragon } from "./dragon/language";
import { mesa, mesaConfiguration } from "./mesa/language";
import { sim } from "./circuit/editor/sim/language";
import { spice } from "./circuit/editor/spice/language";
import { irsim, oracle } from "./circuit/editor/stimulus/language";
import type { Language } from "./editor/language";
import { ofCircuits } from "./circuit/editor/launch";
import { verilog } from "./circuit/editor/verilog/language";
import { tioga } from "./tioga/language";
import { thyme } from "./circuit/editor/thyme/language";

/** The one table of languages. The language server and `tarragon check` know them only from here. */
export const languages: readonly Language[] = [
  dragon,
  ...[thyme, sim, spice, verilog, irsim, oracle].map(ofCircuits),
  mesa,
  mesaConfiguration,
  df,
  alpine,
  board,
  tioga,
];
