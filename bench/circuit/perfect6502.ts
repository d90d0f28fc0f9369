/**
 * Has perfect6502's own `cbmbasic` program run our 6502 test program.
 *
 * With `--benchmark` it loads cbmbasic/cbmbasic.bin, from its working folder, at A000 and starts it at E394. When
 * the program counter reaches FFCF it prints how many half-cycles have passed. We put our own image in that file.
 */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execute } from "../kit";

const image = { start: 0xa000, length: 17591, entry: 0xe394, exit: 0xffcf };
const loaderAddress = image.start + 0x100;

/** The test program counts its rounds in `counter`, and ends each by jumping through `vector` to `main`. */
export const testProgram = {
  start: 0x0200,
  main: 0x0219,
  vector: 0x02b1,
  counter: 0x10,
  halfCyclesPerRound: 1030,
};

const bytesOf = (word: number): number[] => [word & 0xff, word >> 8];
const jump = (address: number): number[] => [0x4c, ...bytesOf(address)];
const store = (address: number, byte: number): number[] => [0xa9, byte, 0x8d, ...bytesOf(address)];
const exitIfEqual = (address: number, byte: number): number[] => [
  0xa5,
  address,
  0xc9,
  byte,
  0xd0,
  3,
  ...jump(image.exit),
];

/** Gives a function that runs about so many half-cycles, and tells how many there were. */
export function preparePerfect6502(
  binary: string,
  hexPath: string,
  halfCycles: number,
  folder: string,
): () => number {
  const rounds = Math.round(halfCycles / testProgram.halfCyclesPerRound);
  const divertRounds = bytesOf(image.start).flatMap((byte, index) => store(testProgram.vector + index, byte));
  const bytes = new Uint8Array(image.length);
  bytes.set([...exitIfEqual(testProgram.counter, rounds), ...jump(testProgram.main)]);
  bytes.set([...loaderOf(hexPath), ...divertRounds, ...jump(testProgram.start)], loaderAddress - image.start);
  bytes.set(jump(loaderAddress), image.entry - image.start);
  mkdirSync(join(folder, "cbmbasic"));
  writeFileSync(join(folder, "cbmbasic/cbmbasic.bin"), bytes);
  return () => {
    const count = /Half-cycles: (\d+)/.exec(execute(binary, ["--benchmark"], { cwd: folder }))?.[1];
    if (count === undefined) throw new Error(`${binary} --benchmark did not count its half-cycles`);
    return Number(count);
  };
}

function loaderOf(hexPath: string): number[] {
  const lines = readFileSync(hexPath, "utf8").trim().split("\n");
  return lines.flatMap((line) => {
    const [address, ...bytes] = line.split(/[:\s]+/).map((digits) => parseInt(digits, 16));
    return bytes.flatMap((byte, offset) => store(address + offset, byte));
  });
}
