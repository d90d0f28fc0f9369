import { arithmetic } from "./arithmetic";
import { consoleRoutines } from "./console";
import { frames } from "./frames";
import { names } from "./names";

const runtime = `-- The whole run-time library. It starts the machine, calls the program's 'start', and halts when that returns.

        .include "frames"
        .include "arithmetic"
        .include "console"

        .vector ResetVector, Startup

.proc Startup
        LC SpillPool
        SIP Frames.base
        ROR Frames.free, Frames.base, CONSTANT 0
        ROR Frames.hook, CONSTANT 0, CONSTANT 0
        LC Frames.Refill
        SIP EldestPC
        LC 1 - Frames.margin            -- L is 1 after a reset
        SIP SLimit
        LC TrapsEnabled
        SIP Status
        CALL start
        HALT
.endproc
`;

/** The text of each part of the run-time library, by the name that `.include` takes. */
export const libraryFiles: ReadonlyMap<string, string> = new Map([
  ["runtime", runtime],
  ["names", names],
  ["frames", frames],
  ["arithmetic", arithmetic],
  ["console", consoleRoutines],
]);

/** What it means for the program when the machine faults at one of these labels of the library. */
export const libraryFaults: ReadonlyMap<string, string> = new Map([
  ["DivideUnsigned.byZero", "division by zero"],
  ["Frames.next", "one frame has grown beyond the 111 words that the ring can hold"],
]);
