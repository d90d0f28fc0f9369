/** The records that the kernel and the host share in WebAssembly's memory, as byte offsets. */

/** A component's nodes have consecutive records. */
export const nodeRecord = {
  node: 0,
  /** Where its events start in each plane of fan-outs: first those for tables, then those for wide keys. */
  fanOut: 4,
  tableEventBytes: 8,
  wideEventBytes: 12,
  bytes: 16,
};

/** Adds `amount` to the word of a key that `target` names. */
export const event = { target: 0, amount: 4, bytes: 8 };

/** Bits 2k and 2k + 1 of the 64-bit `mask` are to be XORed into the level of the kth node from the record at `base`. */
export const flip = { base: 0, mask: 8, nodesPerMask: 32, bytes: 16 };

/** Takes the place of a flip once its first node has changed. */
export const change = { node: 0, from: 4 };

/**
 * A table's entry is 16 bits: one for a close contest, a mask as in `flip`, and a lowest one to say that it is known.
 * Memory is zero until it is written, so a new table knows nothing and costs nothing.
 */
export const tableEntry = { unknown: 0, steady: 1, mask: 0x7ffe, close: 0x8000, bytes: 2 };

/** Added to an entry's address in the cache's index if it has a close contest. A word of the contested places then ends it. */
export const closeMark = 1;

/** An entry in the cache is a copy of `key`, and then a 64-bit mask for each 32 nodes. */
export const wideRecord = {
  /** 1 while it is waiting to be looked up. */
  listed: 0,
  /** Its number times four. */
  component: 4,
  firstNode: 8,
  keyBytes: 12,
  maskBytes: 16,
  /** Where in the cache's index the search for it starts. */
  slot: 20,
  /** Whole 64-bit words. The last 32 bits are its *family*: whose entries hold for it too, or 0 for nobody's. */
  key: 24,
  /** Most keys fit in this, and the kernel handles that much without a loop. */
  leastKeyBytes: 24,
  familyBytes: 4,
};

/** Bits of the alarm register. A change sets those of its node, and those of its new level. */
export const alarm = { unknown: 2, watched: 4, gatesHuge: 8 };
