/** RAM and ROM. On a circuit each is a behavioural cell; on a Dragon it is part of the image. */
import { getOrMake } from "../base/remember";
import { hex, pageWords } from "../dragon/architecture";
import type { Image } from "../dragon/image";
import type { MemoryShape } from "../circuit/netlist/hex";
import { type Cell, nowhere, type Pin, type Segment, topInstance } from "../circuit/netlist/netlist";
import type { Loader } from "../source/loader";
import { AddressSpace } from "./addresses";
import { coalesced, contentsOf, type Range } from "./contents";
import type { BoardDocument } from "./document";
import type { Pins } from "./pins";
import type { MemoryEntry } from "./schema";

export type NamedMemory = readonly [name: string, entry: MemoryEntry];

interface Loaded extends Range {
  readonly name: string;
  readonly kind: MemoryEntry["kind"];
  readonly contents: readonly Segment[];
}

const pinKeys = ["address", "data", "write", "enable"] as const;
/** Only so many words have a byte address, which is how an image names them. */
const loadableWords = 2 ** 30;

export class Memories {
  constructor(
    private readonly document: BoardDocument,
    private readonly loader: Loader,
  ) {}

  cellsOn(pins: Pins, memories: readonly NamedMemory[]): Cell[] {
    const buses = new Map<string, AddressSpace>();
    return memories.flatMap(([name, entry]) => {
      const found = this.pinsOf(name, entry, pins);
      if (!found) return [];
      const [address, data] = found;
      pins.checkDistinct({ name: entry.data ?? "", nodes: data.nodes }, ["parts", name, "data"]);
      if (entry.kind === "rom" && entry.contents === undefined)
        this.document.warning(["parts", name], "unconnected", `the ROM '${name}' has no 'contents'`);
      const range = this.rangeOf(name, entry, 2 ** address.nodes.length - 1);
      // Memories that have their own enables, or their own buses, may answer to the same addresses.
      const bus = `${address.nodes} ${data.nodes} ${entry.enable}`;
      const space = getOrMake(buses, bus, () => new AddressSpace(this.document));
      if (!range || !space.claim({ owner: `'${name}'`, ...range }, ["parts", name, "first"])) return [];
      const contents = this.load(
        name,
        entry,
        { addressBits: address.nodes.length, dataBits: data.nodes.length },
        range,
      );
      return this.cellOf([name, entry], found, range, contents);
    });
  }

  addedTo(image: Image, memories: readonly NamedMemory[]): Image {
    const program = image.segments.map(({ address, bytes }) => ({
      owner: "the program",
      first: address >>> 2,
      last: (address + bytes.length - 1) >>> 2,
    }));
    const space = new AddressSpace(this.document, [...program]);
    const loaded = memories.flatMap((memory) => this.onDragon(memory, space) ?? []);
    const segments = loaded
      .flatMap(({ contents }) => contents)
      .map(({ address, words }) => ({ address: 4 * address, bytes: bytesOf(words) }));
    const [roms, rams] = ["rom", "ram"].map((wanted) => loaded.filter(({ kind }) => kind === wanted));
    for (const rom of roms) this.checkPagesOf(rom, [...program, ...rams]);
    return {
      ...image,
      segments: [...image.segments, ...segments].sort((first, second) => first.address - second.address),
      readOnlyPages: [...image.readOnlyPages, ...roms.flatMap(pagesOf)],
    };
  }

  private onDragon([name, entry]: NamedMemory, space: AddressSpace): Loaded | undefined {
    const pin = pinKeys.find((key) => key in entry);
    if (pin) this.document.error(["parts", name, pin], "bad-board", "a memory on a Dragon has no pins");
    if (entry.inDoubt !== undefined)
      this.document.warning(["parts", name, "inDoubt"], "no-effect", "a Dragon's address is never in doubt");
    const widest = this.rangeOf(name, entry, loadableWords - 1);
    if (!widest) return undefined;
    const contents = coalesced(this.load(name, entry, { addressBits: 30, dataBits: 32 }, widest) ?? []);
    const highest = contents.at(-1);
    const lastFilled = highest ? highest.address + highest.words.length - 1 : widest.first;
    const range = entry.last === undefined ? { first: widest.first, last: lastFilled } : widest;
    const isFree = space.claim({ owner: `'${name}'`, ...range }, ["parts", name, "first"]);
    return isFree ? { name, kind: entry.kind, ...range, contents } : undefined;
  }

  /** The Dragon protects whole pages, and so whatever else lies on a ROM's first or last. */
  private checkPagesOf(rom: Loaded, writable: readonly Range[]): void {
    const first = rom.first - (rom.first % pageWords);
    const last = rom.last | (pageWords - 1);
    const other = writable.find((range) => range.first <= last && first <= range.last);
    if (!other) return;
    const message = `a ROM makes whole pages read-only, ${hex(first)} to ${hex(last)}, and so also what is at ${hex(Math.max(other.first, first))}`;
    this.document.warning(["parts", rom.name, "first"], "shared-page", message);
  }

  /** The address pins first, and the data pins second. */
  private pinsOf(name: string, entry: MemoryEntry, pins: Pins): Pin[] | undefined {
    const texts: Partial<Record<(typeof pinKeys)[number], string>> = entry;
    const found = pinKeys.flatMap((key) => {
      const text = texts[key];
      const path = ["parts", name, key];
      const isNeeded = key !== "enable" && (key !== "write" || entry.kind === "ram");
      if (text === undefined)
        return isNeeded ? [this.document.error(path, "bad-board", `'${key}' is missing`)] : [];
      const isBus = key === "address" || key === "data";
      const vector = pins.ofWidth(
        isBus ? text : text.replace(/^!/, ""),
        path,
        [1, isBus ? 32 : 1],
        `a memory's ${key}`,
      );
      return [vector && { name: key, nodes: vector.nodes }];
    });
    if (pins.names.find(name))
      return this.document.error(
        ["parts", name],
        "duplicate",
        `the circuit has a node named '${name}'; give the memory another name`,
      );
    return found.every((pin) => pin !== undefined) ? found : undefined;
  }

  private rangeOf(name: string, entry: MemoryEntry, highest: number): Range | undefined {
    const first = Number(entry.first ?? 0);
    const last = Number(entry.last ?? highest);
    if (first <= last && last <= highest) return { first, last };
    const fault =
      Math.max(first, last) > highest
        ? `the highest address here is ${hex(highest)}`
        : "the last address comes before the first";
    return this.document.error(
      ["parts", name, entry.last === undefined ? "first" : "last"],
      "bad-address",
      fault,
    );
  }

  private load(
    name: string,
    { contents }: MemoryEntry,
    shape: MemoryShape,
    range: Range,
  ): Segment[] | undefined {
    const { document, loader } = this;
    if (contents === undefined) return undefined;
    return document.at(["parts", name, "contents"], "bad-contents", () =>
      contentsOf(document.resolve(contents), shape, range, loader, document.diagnostics),
    );
  }

  private cellOf([name, entry]: NamedMemory, pins: readonly Pin[], range: Range, contents?: Segment[]): Cell {
    const activeLow = Object.entries(entry).flatMap(([key, text]) =>
      /^(write|enable)$/.test(key) && /^!/.test(String(text)) ? key : [],
    );
    const inDoubt = entry.inDoubt === undefined ? undefined : Number(entry.inDoubt);
    if ((inDoubt ?? 0) >= 2 ** pins[1].nodes.length)
      this.document.error(["parts", name, "inDoubt"], "widths-differ", "this does not fit on the data pins");
    return {
      name,
      instance: topInstance,
      place: nowhere,
      behaviour: entry.kind === "ram" ? "Ram" : "Rom",
      pins,
      parameters: { ...range, ...(inDoubt !== undefined && { inDoubt }) },
      attributes: activeLow.length > 0 ? { activeLow: activeLow.join(" ") } : {},
      contents,
    };
  }
}

function pagesOf({ first, last }: Range): number[] {
  const lowest = Math.floor(first / pageWords);
  const highest = Math.floor(last / pageWords);
  return Array.from({ length: highest - lowest + 1 }, (_, index) => lowest + index);
}

function bytesOf(words: Uint32Array): Uint8Array {
  const bytes = new Uint8Array(4 * words.length);
  const view = new DataView(bytes.buffer);
  for (let index = 0; index < words.length; index++) view.setUint32(4 * index, words[index]);
  return bytes;
}
