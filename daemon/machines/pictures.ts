/** What `Inspector.picture` answers on each machine. They are type aliases, because only those count as `Json`. */
import type { Pass, RecordType } from "../store/engine";

/** By their `machine`. The extension has a renderer for each. */
export type Pictures = {
  circuit: CircuitPicture;
  dragon: RingPicture;
  alpine: LogPicture;
  board: BoardPicture;
};
export type Picture = Pictures[keyof Pictures];

type Place = { readonly file: string; readonly line: number; readonly column: number };

export type CircuitPicture = {
  readonly machine: "circuit";
  /** The first is the node that it is drawn round. Empty only if the netlist is. */
  readonly nodes: readonly PictureNode[];
  /** The nearest to the first node come first. */
  readonly transistors: readonly PictureTransistor[];
  /** How many more touch these nodes' channels, or are gated by the first, than there is room for. */
  readonly omitted: number;
};

export type PictureNode = {
  readonly name: string;
  /** `0`, `1` or `X`. */
  readonly level: string;
  readonly role: "supply" | "input" | "node";
  readonly femtofarads: number;
  /** Whether the last sub-step changed it. */
  readonly changed: boolean;
  /** The behavioural cells that are driving it. */
  readonly cells: readonly string[];
  readonly place?: Place;
};

export type PictureTransistor = {
  readonly name: string;
  readonly type: "n" | "p" | "depletion" | "resistor";
  /** Indexes into `nodes`. A resistor's gate means nothing. */
  readonly gate: number;
  readonly source: number;
  readonly drain: number;
  readonly conduction: "off" | "on" | "unknown";
  /** `channel` if channels join it to the first node; `gated` if it is here only because that is its gate. */
  readonly relation: "channel" | "gated";
  readonly place?: Place;
};

export type RingFrame = {
  readonly name: string;
  readonly l: number;
  /** How many registers it has, from L up. */
  readonly size: number;
  /** Whether it is in memory now, and no longer in the ring. */
  readonly isSpilled: boolean;
  readonly file: string | null;
  readonly line: number | null;
};

export type RingRegister = {
  /** Unsigned. */
  readonly value: number;
  /** The index in `frames` of the frame that it belongs to, and what that frame calls it. */
  readonly frame: number | null;
  readonly name: string | null;
};

export type RingPicture = {
  readonly machine: "dragon";
  readonly kind: "ring";
  readonly s: number;
  readonly l: number;
  /** The overflow zone is the `zoneWords` registers from `sLimit` up. It counts only while traps are enabled. */
  readonly sLimit: number;
  readonly zoneWords: number;
  readonly trapsEnabled: boolean;
  readonly userMode: boolean;
  readonly ifuEntries: number;
  /** All 128. `Stack[n]` names the nth in an expression. */
  readonly registers: readonly RingRegister[];
  /** The innermost first. There may be `moreFrames` beyond these, all spilled. */
  readonly frames: readonly RingFrame[];
  readonly moreFrames: number;
};

export type PicturedRecord = {
  /** `record POSITION` names it in an expression or a "why". */
  readonly position: number;
  readonly type: RecordType;
  /** Null for a checkpoint. */
  readonly transaction: string | null;
  readonly contents: string;
  /** `buffered` is only in memory; `written` is with the disk, but a crash may lose or tear it. */
  readonly durability: "durable" | "written" | "buffered";
  /** It bears on the transaction, page or record that the picture was asked about. */
  readonly isFocused: boolean;
};

export type LogPicture = {
  readonly machine: "alpine";
  readonly status: "up" | "down" | "recovering";
  readonly pageBytes: number;
  readonly capacityBytes: number;
  /** The oldest record to keep; the latest checkpoint; and how far the log is forced, written and filled. */
  readonly start: number;
  readonly checkpoint: number;
  readonly durable: number;
  readonly written: number;
  readonly end: number;
  /** In order. While the server is down, they are those that recovery will find. */
  readonly records: readonly PicturedRecord[];
  /** How many more are kept before and after those. */
  readonly omittedBefore: number;
  readonly omittedAfter: number;
  /** The record that recovery has just handled. */
  readonly recovery: {
    readonly pass: Pass;
    readonly position: number;
    readonly action: string;
  } | null;
  readonly transactions: readonly { readonly name: string; readonly status: string }[];
  /** What the last crash did to each unforced change: `kept`, `lost` or `torn`. */
  readonly lastCrash: readonly { readonly change: string; readonly fate: string }[];
};

export type BoardPicture = {
  readonly machine: "board";
  readonly parts: readonly {
    readonly name: string;
    readonly machine: string;
    readonly picture: Picture | null;
  }[];
};
