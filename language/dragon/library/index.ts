import { texts } from "./texts";

/** The text of each part of the run-time library, by the name that `.include` takes. */
export const libraryFiles: ReadonlyMap<string, string> = new Map(
  ["runtime", "names", "frames", "arithmetic", "console"].map((name) => [name, texts[`${name}.dragon`]]),
);

/** The words of a nacho, a block of a spilled frame, as frames.dragon lays it out. The debugger reads them too. */
export const nacho = { link: 0, pc: 1, l: 2, further: 3, registers: 4, words: 20 } as const;

/** The machine faults here if the stack overflows when there is no older frame to spill. */
export const lastFrameLabel = "Frames.next";

export const underflowFault = "the program has popped more words than it pushed, here or before";

/** What it means for the program when the machine faults at one of these labels of the library. */
export const libraryFaults: ReadonlyMap<string, string> = new Map([
  ["DivideUnsigned.byZero", "division by zero"],
  [lastFrameLabel, "one frame has grown beyond the 111 words that the ring can hold"],
]);
