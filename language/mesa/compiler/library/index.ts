import { texts } from "./texts";

const names = [
  "Alpine",
  "AlpineImpl",
  "Basics",
  "Console",
  "ConsoleImpl",
  "Dragon",
  "Keyboard",
  "KeyboardImpl",
  "Rope",
  "RopeImpl",
];

/** The text of each module of the library. The program that exports `Name` is `NameImpl`. */
export const libraryModules: ReadonlyMap<string, string> = new Map(
  names.map((name) => [name, texts[`${name}.mesa`]]),
);
