/**
 * The records that the kernel, the generated code and the host share in WebAssembly's memory, as byte offsets.
 *
 * A component is a header, then a record for each node, then (unless it has a table) one for each channel and a
 * word of levels for each 32 nodes. Every record begins with a *key*, which is an address. The byte there is the
 * record's *verdict*: which of the component's nodes must flip, or that somebody must work that out.
 */

export const record = {
  key: 0,
  /** The address of its component's header. */
  owner: 4,
};

export const header = {
  /** The slot of the generated function that solves the component, or 0 if there is none just now. */
  solver: 8,
  component: 12,
  /** 64 bits: the last wave in which that function solved it. */
  solvedInWave: 16,
  /** How many of its nodes and gates are X. */
  unknowns: 24,
  /** The address of the table into which its key points. */
  table: 28,
  bytes: 32,
};

export const nodeRecord = {
  node: 8,
  /** The address of its fan-out. */
  fanOut: 12,
  /** 64 bits: the signal that its charge and ports offer. */
  source: 16,
  /** 64 bits: the bits of `source` that change when it flips. */
  sourceFlip: 24,
  bytes: 32,
};

export const channelRecord = {
  transistor: 8,
  bytes: 12,
};

/** Adds `amount` to the key of the record at `target`, and has that record's verdict looked at. */
export const event = { target: 0, amount: 4, bytes: 8 };

/** The events that follow when a node rises, and then as many for when it falls. */
export const fanOut = { eventBytes: 0, alarm: 4, events: 8 };

/** Bit k of `mask` flips the kth node after the header, or the place like one, at `base`. */
export const flip = {
  base: 0,
  mask: 4,
  /** Takes the place of `base` once a node has flipped. */
  node: 0,
  bytes: 8,
};

/** Memory is zero until it is written, so that a new table knows nothing and costs nothing. */
export const verdict = { unknown: 0, known: 0x80, flips: 0x7f };

/** The first bytes of memory stay zero: a table, as large as any, whose verdicts are all unknown. */
export const blankTable = { address: 0, keyBits: 16 };

export const nodesPerWord = 32;

export function nodeOffset(index: number): number {
  return header.bytes + index * nodeRecord.bytes;
}

export function channelOffset(nodeCount: number, index: number): number {
  return nodeOffset(nodeCount) + index * channelRecord.bytes;
}

export function levelsOffset(nodeCount: number, channelCount: number, nodeIndex: number): number {
  return channelOffset(nodeCount, channelCount) + 4 * Math.floor(nodeIndex / nodesPerWord);
}
