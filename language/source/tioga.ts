// Tioga, the document format of Cedar, in which most Mesa source is stored. A document is a tree of nodes:
//
//   data section      the text of the nodes that are not comments
//   comment section   00 00, its length, the text of the comment nodes
//   control section   9D CA, its length, op codes that build the tree, file properties, and the trailer:
//                     85 97, the lengths of the file properties, of the data section and of the file
import { fromXerox, fromXeroxSet } from "./tioga-characters";

export interface TiogaNode {
  /** The root, which comes first and is not shown, has depth 0. */
  readonly depth: number;
  /** The name of the paragraph style, such as `code` or `head`; empty if there is none. */
  readonly format: string;
  readonly isComment: boolean;
  readonly text: string;
}

export interface TiogaDocument {
  /** In document order. */
  readonly nodes: readonly TiogaNode[];
  /** Why the tree could not be read. The root then has one child, which holds the data section unless that is too large. */
  readonly fault?: string;
}

interface Sections {
  readonly commentStart: number;
  readonly controlStart: number;
  readonly controlEnd: number;
}

const headerBytes = 6;
const trailerBytes = 14;

/** Any byte of it may be a node or a line, which costs some hundred bytes of memory. */
const textLimitBytes = 4 * 2 ** 20;

/** Whether these bytes are a whole Tioga file. A file's extension says nothing about that. */
export function isTioga(bytes: Uint8Array): boolean {
  return findSections(bufferOf(bytes)) !== undefined;
}

/** The document that these bytes hold, or undefined if they are not Tioga. Never throws. */
export function readTioga(bytes: Uint8Array): TiogaDocument | undefined {
  const buffer = bufferOf(bytes);
  const sections = findSections(buffer);
  if (!sections) return undefined;
  if (sections.controlStart > textLimitBytes)
    return unstructured("", `its text passes the limit of ${textLimitBytes / 2 ** 20} MB`);
  try {
    return { nodes: new TreeReader(buffer, sections).readNodes() };
  } catch (error) {
    if (!(error instanceof TreeFault)) throw error;
    const data = fromXerox(buffer.toString("latin1", 0, sections.commentStart)).replace(/\0$/, "");
    return unstructured(data, error.message);
  }
}

function unstructured(data: string, fault: string): TiogaDocument {
  return { nodes: ["", data].map((text, depth) => ({ depth, format: "", isComment: false, text })), fault };
}

function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function findSections(file: Buffer): Sections | undefined {
  const trailer = file.length - trailerBytes;
  // A length is two big-endian halves, the low one first.
  const lengthAt = (offset: number): number =>
    file.readUInt16BE(offset) + file.readUInt16BE(offset + 2) * 0x10000;
  const hasHeader = (offset: number, mark: number): boolean =>
    offset + headerBytes <= trailer && file.readUInt16BE(offset) === mark;

  if (trailer < 0 || file.readUInt16BE(trailer) !== 0x8597) return undefined;
  const commentStart = lengthAt(trailer + 6);
  if (lengthAt(trailer + 10) !== file.length || !hasHeader(commentStart, 0)) return undefined;
  const controlStart = commentStart + lengthAt(commentStart + 2);
  if (controlStart < commentStart + headerBytes || !hasHeader(controlStart, 0x9dca)) return undefined;
  const controlEnd = trailer - lengthAt(trailer + 2);
  const addsUp = controlStart + lengthAt(controlStart + 2) === file.length;
  return addsUp && controlStart + headerBytes <= controlEnd
    ? { commentStart, controlStart, controlEnd }
    : undefined;
}

/** An op code that names a table entry is followed by a run of codes, one for each entry. */
const op = {
  end: 0,
  branchWithNewFormat: 1,
  leafWithNewFormat: 73,
  lastLeaf: 144,
  propertyWithNewName: 149,
  property: 150,
  closeBranch: 151,
  dataText: 152,
  commentText: 153,
  runs: 154,
  newLooks: 155,
  lastKnownLooks: 206,
  threeLookLetters: 209,
} as const;

const capacity = { formats: 70, propertyNames: 50 } as const;

class TreeFault extends Error {}

/** A section's bytes, one in each code unit, and how far they have been read. */
class Section {
  private offset = 0;

  constructor(
    private readonly name: string,
    private readonly bytes: string,
  ) {}

  get atEnd(): boolean {
    return this.offset >= this.bytes.length;
  }

  take(length: number): string {
    if (this.offset + length > this.bytes.length) this.fail("it ends too early");
    return this.bytes.slice(this.offset, (this.offset += length));
  }

  byte(): number {
    if (this.atEnd) this.fail("it ends too early");
    return this.bytes.charCodeAt(this.offset++);
  }

  /** Groups of seven bits, the lowest first; a set top bit means that more follow. */
  number(): number {
    let value = 0;
    for (let shift = 0; shift < 28; shift += 7) {
      const byte = this.byte();
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    return this.fail("a number is too long");
  }

  counted(): string {
    return this.take(this.number());
  }

  fail(cause: string): never {
    throw new TreeFault(`at byte ${this.offset} of its ${this.name} section, ${cause}`);
  }
}

class TreeReader {
  private readonly data: Section;
  private readonly comments: Section;
  private readonly control: Section;
  private readonly formats = [""];
  private readonly propertyNames = ["", "Prefix", "Postfix"];

  constructor(file: Buffer, { commentStart, controlStart, controlEnd }: Sections) {
    this.data = new Section("data", file.toString("latin1", 0, commentStart));
    this.comments = new Section("comment", file.toString("latin1", commentStart + headerBytes, controlStart));
    this.control = new Section("control", file.toString("latin1", controlStart + headerBytes, controlEnd));
  }

  readNodes(): TiogaNode[] {
    const nodes: TiogaNode[] = [];
    let depth = 0;
    for (let code = this.control.byte(); code !== op.end; code = this.control.byte()) {
      if (depth === 0 && nodes.length > 0) this.control.fail("something follows the root");
      if (code === op.closeBranch && depth > 0) depth--;
      else if (code < op.leafWithNewFormat) nodes.push(this.node(depth++, code - op.branchWithNewFormat));
      else if (code <= op.lastLeaf) nodes.push(this.node(depth, code - op.leafWithNewFormat));
      else this.unexpected(code);
    }
    if (depth > 0 || !this.control.atEnd) this.control.fail("the document ends before its tree does");
    return nodes;
  }

  /** `formatChoice` is 0 if the format's name follows, and otherwise one more than its number. */
  private node(depth: number, formatChoice: number): TiogaNode {
    const format =
      formatChoice === 0
        ? this.newEntry(this.formats, capacity.formats)
        : this.entry(this.formats, formatChoice - 1);
    let characterSets: string | undefined;
    let code = this.control.byte();
    for (; code === op.property || code === op.propertyWithNewName; code = this.control.byte()) {
      const name = this.propertyName(code);
      const value = this.control.counted();
      if (name === "CharSets") characterSets = value;
    }
    if (code === op.runs) code = this.skipRuns();
    if (code !== op.dataText && code !== op.commentText) this.unexpected(code);
    const isComment = code === op.commentText;
    const section = isComment ? this.comments : this.data;
    const bytes = section.take(this.control.number());
    section.byte(); // The line end that follows every node's text.
    return { depth, format, isComment, text: textOf(bytes, characterSets) };
  }

  private propertyName(code: number): string {
    return code === op.property
      ? this.entry(this.propertyNames, this.control.byte())
      : this.newEntry(this.propertyNames, capacity.propertyNames);
  }

  /** Looks (bold, italic and the like) are decoration, and are not kept. Returns the op code after them. */
  private skipRuns(): number {
    for (let left = this.control.number(); left > 0; left--) {
      const code = this.control.byte();
      if (code < op.newLooks || code > op.threeLookLetters) this.unexpected(code);
      this.control.take(code === op.newLooks ? 4 : Math.max(0, code - op.lastKnownLooks));
      this.control.number();
    }
    return this.control.byte();
  }

  private newEntry(table: string[], room: number): string {
    const name = this.control.counted();
    if (table.length < room) table.push(name);
    return name;
  }

  private entry(table: readonly string[], index: number): string {
    return table[index] ?? this.control.fail(`name number ${index} has not been defined`);
  }

  private unexpected(code: number): never {
    return this.control.fail(`op code ${code} is out of place`);
  }
}

/** `characterSets` holds pairs of a count and a set. Here a count has its highest seven bits first. */
function textOf(bytes: string, characterSets: string | undefined): string {
  if (characterSets === undefined) return fromXerox(bytes);
  let text = "";
  // A pair takes at most five bytes, and there is no use for more pairs than characters.
  for (const [, groups, set] of characterSets
    .slice(0, 5 * bytes.length)
    .matchAll(/([\x80-\xff]{0,3}[^\x80-\xff])([^])/gy)) {
    const count = [...groups].reduce((high, group) => high * 0x80 + (group.charCodeAt(0) & 0x7f), 0);
    text += fromXeroxSet(set.charCodeAt(0), bytes.slice(text.length, text.length + count));
  }
  return text + fromXerox(bytes.slice(text.length));
}
