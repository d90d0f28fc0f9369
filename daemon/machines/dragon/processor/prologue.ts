import { decodeAt } from "./decoder";
import type { MainMemory } from "./memory";
import { sourcesOf, targetOf } from "./operation";

const prologueLimit = 4;

/** If the code at `pc` sets L from S before it uses a local: how far from the present S that L will be. */
export function offsetOfComingL({ byteAt }: MainMemory, pc: number): number | undefined {
  for (let count = 0, address = pc, rise = 0; count < prologueLimit; count++) {
    const operation = decodeAt(byteAt, address);
    const { kind, a, to, sFrom, type } = operation;
    if (kind === "setL" && operation.from === "S") return rise + operation.offset;
    const usesL = sFrom === "L" || [...sourcesOf(operation), to].some((operand) => operand?.kind === "local");
    if (kind === "jump" && a.kind === "literal") address = targetOf(address, operation);
    else if ((kind === "move" || kind === "compute") && !usesL) address = (address + type.length) >>> 0;
    else break;
    rise += operation.rise;
  }
  return undefined;
}
