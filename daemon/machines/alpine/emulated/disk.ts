/**
 * A disk in memory that remembers which changes are not yet durable. At a crash the seed decides, apart for each:
 *
 * - a page that was written is kept, lost, or torn, which leaves only its start or only its end;
 * - creating, resizing or removing a file is kept or lost.
 */
import * as v from "valibot";
import { getOrMake } from "../../../../language/base/remember";
import { type Disk, logPagesRange, pageBytes } from "../../../store/engine";
import { UserError } from "../../../../language/base/user-error";
import { requireChunk, type Snapshot } from "../../snapshot";
import { copyOf, pageAt } from "../../../store/engine/pages";
import { bytes, count } from "../../../store/engine/schemas";
import { dataChunk, readDataChunk } from "./data-chunk";
import { blockBytes, Image } from "./image";
import { randomFrom } from "./random";

/** The longest that a file can be: 1 GB. */
const limitPages = logPagesRange.most;

const pages = v.pipe(count, v.maxValue(limitPages));

const changeSchema = v.variant("kind", [
  v.object({ kind: v.literal("write"), offset: count, bytes }),
  v.object({ kind: v.literal("resize"), pages }),
  v.object({ kind: v.literal("remove") }),
]);

const directorySchema = v.object({
  durable: v.map(v.string(), v.object({ pages, blocks: v.array(count) })),
  unforced: v.map(v.string(), v.array(changeSchema)),
});

export type DiskChange = v.InferOutput<typeof changeSchema>;
type Images = Map<string, Image>;

export interface UnforcedChange {
  readonly path: string;
  readonly change: DiskChange;
  readonly fate: "kept" | "lost" | "torn";
}

export class EmulatedDisk implements Disk {
  private readonly current: Images;

  constructor(
    private readonly durable: Images = new Map(),
    readonly unforced = new Map<string, DiskChange[]>(),
  ) {
    this.current = copyImages(durable);
    for (const [path, changes] of unforced) for (const change of changes) applyTo(this.current, path, change);
  }

  static restoredFrom(snapshot: Snapshot, name: string): EmulatedDisk {
    const { durable, unforced } = readDataChunk(snapshot, name, directorySchema);
    const images: Images = new Map();
    for (const [path, { pages, blocks }] of durable) {
      const block = (index: number): Uint8Array =>
        requireChunk(snapshot, `${name}/${path}/${index}`, blockBytes);
      images.set(path, new Image(pages, new Map(blocks.map((index) => [index, block(index)]))));
    }
    return new EmulatedDisk(images, unforced);
  }

  saveTo(chunks: Map<string, Uint8Array>, name: string): void {
    const durable = new Map<string, { pages: number; blocks: number[] }>();
    for (const [path, { pages, blocks }] of this.durable) {
      durable.set(path, { pages, blocks: [...blocks.keys()] });
      for (const [index, block] of blocks) chunks.set(`${name}/${path}/${index}`, block);
    }
    chunks.set(name, dataChunk({ durable, unforced: this.unforced }));
  }

  copy(): EmulatedDisk {
    const unforced = new Map(Array.from(this.unforced, ([path, changes]) => [path, [...changes]]));
    return new EmulatedDisk(copyImages(this.durable), unforced);
  }

  list(): string[] {
    return [...this.current.keys()];
  }

  sizeOf(path: string): number | undefined {
    return this.current.get(path)?.pages;
  }

  read(path: string, firstPage: number, count: number): Uint8Array {
    requireRoom(firstPage + count);
    return (this.current.get(path) ?? new Image()).read(firstPage, count);
  }

  write(path: string, firstPage: number, run: Uint8Array): void {
    for (let index = 0; index * pageBytes < run.length; index++) {
      const offset = (firstPage + index) * pageBytes;
      this.change(path, { kind: "write", offset, bytes: copyOf(pageAt(run, index)) });
    }
  }

  resize(path: string, pages: number): void {
    requireRoom(pages);
    this.change(path, { kind: "resize", pages });
  }

  remove(path: string): void {
    this.change(path, { kind: "remove" });
  }

  sync(path: string): void {
    for (const change of this.unforced.get(path) ?? []) applyTo(this.durable, path, change);
    this.unforced.delete(path);
  }

  /** What a power failure now would leave. This disk stays as it is. Seed 0 loses every unforced change. */
  afterCrash(seed: number): { disk: EmulatedDisk; unforced: UnforcedChange[] } {
    const random = randomFrom(seed);
    // Some crashes must spare nearly everything, or a long run of writes would never survive whole.
    const keptInTen = [3, 5, 7, 9][random(4)];
    const images = copyImages(this.durable);
    const unforced: UnforcedChange[] = [];
    for (const [path, changes] of this.unforced) {
      for (const change of changes) {
        const isKept = seed !== 0 && random(10) < keptInTen;
        const isTorn = seed !== 0 && !isKept && change.kind === "write" && random(2) === 0;
        if (isKept || isTorn) applyTo(images, path, isTorn ? torn(change, random) : change);
        unforced.push({ path, change, fate: isKept ? "kept" : isTorn ? "torn" : "lost" });
      }
    }
    return { disk: new EmulatedDisk(images), unforced };
  }

  private change(path: string, change: DiskChange): void {
    applyTo(this.current, path, change);
    getOrMake(this.unforced, path, () => []).push(change);
  }
}

function requireRoom(pages: number): void {
  if (pages <= limitPages) return;
  throw Object.assign(new UserError(`an emulated file has at most ${limitPages} pages`), { code: "EFBIG" });
}

function copyImages(images: Images): Images {
  return new Map(Array.from(images, ([path, image]) => [path, image.copy()]));
}

function applyTo(images: Images, path: string, change: DiskChange): void {
  if (change.kind === "write") images.get(path)?.write(change.offset, change.bytes);
  else if (change.kind === "remove") images.delete(path);
  else {
    const image = images.get(path) ?? new Image();
    image.resize(change.pages);
    images.set(path, image);
  }
}

function torn(
  { offset, bytes }: DiskChange & { kind: "write" },
  random: (bound: number) => number,
): DiskChange {
  // Pages are often blank after their first few bytes, where a tear would change nothing.
  const tear = 1 + random(random(2) === 0 ? pageBytes - 1 : pageBytes / 4);
  if (random(2) === 0) return { kind: "write", offset, bytes: bytes.subarray(0, tear) };
  return { kind: "write", offset: offset + tear, bytes: bytes.subarray(tear) };
}
