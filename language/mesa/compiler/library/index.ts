import { alpineImplementation, alpineInterface } from "./alpine";
import { basics, dragon } from "./basics";
import { consoleImplementation, consoleInterface } from "./console";
import { ropeImplementation, ropeInterface } from "./rope";

/** The text of each module of the library. The program that exports `Name` is `NameImpl`. */
export const libraryModules: ReadonlyMap<string, string> = new Map([
  ["Alpine", alpineInterface],
  ["AlpineImpl", alpineImplementation],
  ["Basics", basics],
  ["Console", consoleInterface],
  ["ConsoleImpl", consoleImplementation],
  ["Dragon", dragon],
  ["Rope", ropeInterface],
  ["RopeImpl", ropeImplementation],
]);
