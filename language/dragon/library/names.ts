import { hex, kernalLimit, trapNames, traps, trapVector, xopVector } from "../architecture";

const vectors = trapNames.map((trap) => `${trap}Vector = ${hex(trapVector(trap))} -- ${traps[trap].cause}`);

export const names = `-- Names for the numbers of the machine. This part holds no code.

${vectors.join("\n")}
XopVectors = ${hex(xopVector(0))} -- the vector of opcode n is 16 * n bytes on
KFCVector = XopVectors + 16 * 124B -- where KFC calls

KernalLimit = ${hex(kernalLimit)} -- the lowest word address at which user mode may store

-- Bits of Status. A write leaves a flag alone if its Keep bit is set.
ReschedulePending = 0x01
RescheduleKeep = 0x02
TrapsEnabled = 0x04
TrapsEnabledKeep = 0x08
UserMode = 0x10
UserModeKeep = 0x20

-- IO addresses and commands, as in: IOD IOCharacter, IOWrite
IOReschedule = 1 -- a write asks for a Reschedule
IOReset = 2 -- a write resets the processor
IOCharacter = 16 -- a write prints the low byte; a read gives the next typed character, or -1
IONumber = 17 -- a write prints a signed decimal number
IOHalt = 18 -- a write halts; a value other than 0 is a failure
IOTimer = 19 -- a write asks for a Reschedule after so many moments; a read gives the moment
IORead = 0
IOWrite = 1
`;
