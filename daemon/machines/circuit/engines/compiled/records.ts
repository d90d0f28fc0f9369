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

/** A component's channels have consecutive records too, first those to a supply. */
export const channelRecord = {
  gate: 0,
  strength: 4,
  /** 16 bits each: the offsets of the ends' workspaces. A channel to a supply has no `otherEnd`. */
  end: 8,
  otherEnd: 10,
  /** For each level of the gate, a byte: the offset of the lanes that the channel passes. */
  lanes: 12,
  bytes: 16,
};

/** What the solver knows of one node: the strengths q, u and d, as lanes of a vector. */
export const workspace = { q: 0, bytes: 16 };

/** A channel between two nodes that may conduct just now: its strength in each lane, and its record's ends. */
export const link = { strengths: 0, ends: 16, bytes: 32 };

/** Adds `amount` to the word of a key that `target` names. */
export const event = { target: 0, amount: 4, bytes: 8 };

/** Bits 2k and 2k + 1 of the 64-bit `mask` are to be XORed into the level of the kth node from the record at `base`. */
export const flip = { base: 0, mask: 8, nodesPerMask: 32, bytes: 16 };

/** Takes the place of a flip once its first node has changed. */
export const change = { node: 0, from: 4 };

/**
 * A table's entry is 16 bits: a mask as in `flip`, shifted left by one, and then a bit to say that it is known.
 * Memory is zero until it is written, so a new table knows nothing and costs nothing.
 */
export const verdict = { unknown: 0, steady: 1, bytes: 2 };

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
