/** The mnemonics that stand for whichever instruction is the shortest that will do. */
import { bytesOf, comparisonOf, instructionNamed } from "./encoder";
import { constantHolding } from "./evaluator";
import type { Operands } from "./operands";

/** Every encoding that would do, the shortest first. The last is always among them. */
export function encodingsOf(name: string, operands: Operands): number[][] {
  const last = operands.sized(operands.count - 1, 4);
  switch (name) {
    case "LC": {
      const holder = constantHolding(BigInt(last));
      return [...(holder === undefined ? [] : [encode(`LC${holder}`, 0)]), ...withLiteral("LI", last)];
    }
    case "ADDI":
      return withLiteral("ADD", last);
    case "SUBI":
      return withLiteral("SUB", last);
    case "J":
      return jumps(operands.here, last);
    case "CALL":
      return [...reaching("LFC", operands.here, last), encode("DFC", last)];
    default:
      return conditionalJumps(name, operands, last);
  }
}

function encode(name: string, operand: number): number[] {
  return bytesOf(instructionNamed(name), operand);
}

function withLiteral(stem: string, value: number): number[][] {
  const types = ["B", "DB", "QB"].map((ending) => instructionNamed(stem + ending));
  return types.filter(({ length }) => value < 256 ** (length - 1)).map((type) => bytesOf(type, value));
}

function reaches(bytes: number, distance: number): boolean {
  return -(256 ** bytes) / 2 <= distance && distance < 256 ** bytes / 2;
}

function reaching(name: string, here: number, target: number): number[][] {
  const distance = (target - here) | 0;
  return reaches(instructionNamed(name).length - 1, distance) ? [encode(name, distance)] : [];
}

function jumps(here: number, target: number): number[][] {
  return [...reaching("JB", here, target), ...reaching("JDB", here, target), encode("JQB", target)];
}

/** The letters of each test in an instruction's name, and those of its opposite. */
const tests: Readonly<Record<string, readonly [string, string]>> = {
  JEQ: ["E", "NE"],
  JNE: ["NE", "E"],
  JLT: ["L", "GE"],
  JLE: ["LE", "G"],
  JGT: ["G", "LE"],
  JGE: ["GE", "L"],
};

const conditionalLength = 3;

export function longestOf(name: string): number {
  return instructionNamed("JQB").length + (name in tests ? conditionalLength : 0);
}

/** Beyond a byte's reach, the opposite test skips over an unconditional jump. */
function conditionalJumps(name: string, operands: Operands, target: number): number[][] {
  const [test, opposite] = tests[name];
  const comparesByte = operands.count === 2;
  const alpha = comparesByte ? operands.within(0, 0, 255) : comparisonOf(operands);
  const jump = (letters: string, isLikely: boolean, distance: number): number[] => {
    const stem = comparesByte ? `J${letters}BB` : `RJ${letters}B`;
    return encode(isLikely ? `${stem}J` : stem, (alpha << 8) | (distance & 0xff));
  };
  const distance = (target - operands.here) | 0;
  const isLikely = distance <= 0;
  const near = reaches(1, distance) ? [jump(test, isLikely, distance)] : [];
  const far = jumps(operands.here + conditionalLength, target);
  return [
    ...near,
    ...far.map((onward) => [...jump(opposite, !isLikely, conditionalLength + onward.length), ...onward]),
  ];
}
