import { alpine } from "./alpine/support";
import { board } from "./board/support";
import { df } from "./df/support";
import { dragon } from "./dragon/support";
import { mesa, mesaConfiguration } from "./mesa/support";
import { sim } from "./sim/support";
import { spice } from "./spice/support";
import { irsim, oracle } from "./stimulus/support";
import type { Language } from "./support/language";
import { thyme } from "./thyme/support";

/** The one table of languages. The language server and `tarragon check` know them only from here. */
export const languages: readonly Language[] = [
  dragon,
  thyme,
  sim,
  spice,
  irsim,
  oracle,
  mesa,
  mesaConfiguration,
  df,
  alpine,
  board,
];
