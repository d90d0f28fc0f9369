/** Code for lists in memory, each known by the addresses of its start and its end. */
import { type I32, i32, i64, type I64, type Statement, type Variable, whileLoop } from "../../../../wasm";
import { flip } from "./records";

export const addressBytes = 4;

/** Moves `at` from where it is to `end`, which may move too. */
export function forEach(at: Variable, end: I32, itemBytes: number, ...body: Statement[]): Statement {
  return whileLoop(i32.ltU(at, end), body, at.set(i32.add(at, itemBytes)));
}

/**
 * Keeps the item that has been written at the end of a list if `condition` is 1, and not if it is 0.
 *
 * Which node changes next is as good as random, and a wrongly predicted branch costs as much as several lookups.
 * So the kernel does not branch on what it finds: it always writes an item, and moves the end by one item or none.
 */
export function keepIf(condition: I32, end: Variable, itemBytes: number): Statement {
  return end.set(i32.add(end, i32.shl(condition, Math.log2(itemBytes))));
}

/** Lists a flip, unless its mask is empty. */
export function addFlip(flipsEnd: Variable, base: I32, mask: Variable<"i64">, value: I64): Statement {
  return [
    i32.store(flipsEnd, base, flip.base),
    i64.store(flipsEnd, mask.tee(value), flip.mask),
    keepIf(i64.ne(mask, 0n), flipsEnd, flip.bytes),
  ];
}
