/** The Dragon's part of the library. */
export { assemble, type Assembly } from "../../../language/dragon/assembler";
export { disassemble, type Disassembled } from "../../../language/dragon/disassembler";
export type { Image } from "../../../language/dragon/image";
export { instructionTypes, type InstructionType } from "../../../language/dragon/instructions";
export type { DragonDesign, DragonOptions } from "./design";
export type { RingFrame, RingPicture, RingRegister } from "../pictures";
export { dragonKind } from "./kind";
export { DragonMachine, type DragonStartOptions } from "./machine";
export type { IoSpace } from "./engines/reference/processor";
