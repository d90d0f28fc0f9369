import { alpine } from "./alpine/support";
import { board } from "./board/support";
import { df } from "./df/support";
import { dragon } from "./dragon/support";
import { mesa, mesaConfiguration } from "./mesa/support";
import { sim } from "./circuit/sim/support";
import { spice } from "./circuit/spice/support";
import { irsim, oracle } from "./circuit/stimulus/support";
import type { Language } from "./editor/language";
import { ofCircuits } from "./circuit/editor/launch";
import { verilog } from "./circuit/verilog/support";
import { tioga } from "./tioga/support";
import { thyme } from "./circuit/thyme/support";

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
