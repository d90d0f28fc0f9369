import * as v from "valibot";
import { pageBytes } from "../../../../language/alpine/limits";
import { AlpineError } from "./errors";
import {
  fragmentHeader,
  fragmentHeaderBytes,
  type LogFile,
  logPath,
  pageHeaderBytes,
  pageOf,
  RecordAssembler,
  stamp,
} from "./log-pages";
import { pageAt } from "./pages";
import { decodeRecord, encodeRecord, type LogEntry, type LogRecord } from "./records";
import { bytes, count } from "./schemas";
import { sync, type Work } from "./work";

export const logStateSchema = v.object({
  /** The position of the oldest record to keep. The space before it may be used again. */
  start: count,
  /** The position of the latest checkpoint record. */
  checkpoint: count,
  /** Pages below this one are forced. */
  durablePage: count,
  /** Pages below this one have been given to the disk. The rest are in `buffer`. */
  writtenPage: count,
  buffer: bytes,
  bufferedBytes: count,
});

export type LogState = v.InferOutput<typeof logStateSchema>;

export function emptyLog(): LogState {
  const buffer = new Uint8Array(pageBytes);
  return { start: 0, checkpoint: 0, durablePage: 0, writtenPage: 0, buffer, bufferedBytes: 0 };
}

/** The end of the log, where records are added. No page is written twice, so a torn write harms nothing forced. */
export class Log {
  /** Neighbouring pages of a file mostly come from one record. */
  private lastRead: LogEntry | undefined;

  constructor(
    readonly file: LogFile,
    readonly state: LogState,
  ) {}

  get end(): number {
    return this.state.writtenPage * pageBytes + this.state.bufferedBytes;
  }

  get durable(): number {
    return this.state.durablePage * pageBytes;
  }

  get capacityBytes(): number {
    return this.file.capacity * pageBytes;
  }

  get freeBytes(): number {
    return pageOf(this.state.start) * pageBytes + this.capacityBytes - this.end;
  }

  /** Where the next record will begin. */
  get nextPosition(): number {
    const { end } = this;
    const room = (pageBytes - (end % pageBytes)) % pageBytes;
    return room > fragmentHeaderBytes ? end : end + room + pageHeaderBytes;
  }

  /** Adds a record, in memory only, and gives its position. */
  append(record: LogRecord): number {
    const body = encodeRecord(record);
    const position = this.nextPosition;
    for (let start = 0; start < body.length;) start += this.appendFragment(body, start);
    if (this.freeBytes < 0) throw new Error("the log has overrun the space that was reserved in it");
    return position;
  }

  /** Leaves the rest of the last page empty. */
  endPage(): void {
    this.state.bufferedBytes = Math.ceil(this.state.bufferedBytes / pageBytes) * pageBytes;
  }

  /** Gives the disk every page that is full. They are not durable until forced. */
  *writeFullPages(): Work {
    while (this.state.bufferedBytes >= pageBytes) {
      const pagesToWrap = this.file.capacity - (this.state.writtenPage % this.file.capacity);
      yield* this.writePages(Math.min(pageOf(this.state.bufferedBytes), pagesToWrap));
    }
  }

  *writeAll(): Work {
    this.endPage();
    yield* this.writeFullPages();
  }

  /** Makes every record so far durable. */
  *force(): Work {
    yield* this.writeAll();
    if (this.state.durablePage === this.state.writtenPage) return;
    const step = sync(this.file.disk, logPath);
    this.state.durablePage = this.state.writtenPage;
    yield step;
  }

  /** After a force has failed: takes back what it may have left, so that the commits which failed stay failed. */
  *retract(): Work {
    yield* this.file.erase(this.state.durablePage, this.state.writtenPage);
    yield sync(this.file.disk, logPath);
  }

  /** Undefined if no record that is kept begins there. */
  entryAt(position: number): LogEntry | undefined {
    if (position < this.state.start) return undefined;
    if (this.lastRead?.position === position) return this.lastRead;
    const assembler = new RecordAssembler();
    for (let number = pageOf(position); number * pageBytes < this.end; number++) {
      const found = assembler.feed(this.page(number), number).find((each) => each.position >= position);
      if (!found) continue;
      if (found.position > position) break;
      return (this.lastRead = { position, record: decodeRecord(found.body, position) });
    }
    return undefined;
  }

  /** Every record that is kept, whether or not it is durable. */
  entries(): LogEntry[] {
    const assembler = new RecordAssembler();
    const entries: LogEntry[] = [];
    for (let number = pageOf(this.state.start); number * pageBytes < this.end; number++) {
      for (const { position, end, body } of assembler.feed(this.page(number), number)) {
        entries.push({ position, end, record: decodeRecord(body, position) });
      }
    }
    return entries;
  }

  private *writePages(pages: number): Work {
    const { state } = this;
    const run = Buffer.from(state.buffer.subarray(0, pages * pageBytes));
    const first = state.writtenPage;
    for (let index = 0; index < pages; index++) stamp(pageAt(run, index), first + index, state.durablePage);
    state.buffer.copyWithin(0, run.length, state.bufferedBytes);
    state.buffer.fill(0, state.bufferedBytes - run.length, state.bufferedBytes);
    state.bufferedBytes -= run.length;
    state.writtenPage += pages;
    yield* this.file.write(first, run);
  }

  private page(number: number): Uint8Array {
    const { buffer, writtenPage } = this.state;
    if (number >= writtenPage) return Buffer.from(pageAt(buffer, number - writtenPage));
    const page = this.file.read(number, 1);
    if (this.file.isPage(page, number)) return page;
    throw new AlpineError("damaged", `the log is damaged at position ${number * pageBytes}`);
  }

  /** Adds as much of `body`, from `start` on, as fits one page, and tells how much that was. */
  private appendFragment(body: Uint8Array, start: number): number {
    const { state } = this;
    const offset = this.nextPosition - state.writtenPage * pageBytes;
    if (offset >= state.buffer.length) this.growBuffer();
    const length = Math.min(body.length - start, pageBytes - (offset % pageBytes) - fragmentHeaderBytes);
    const header = fragmentHeader(start, length, body.length);
    state.buffer[offset] = header & 0xff;
    state.buffer[offset + 1] = header >> 8;
    state.buffer.set(
      length === body.length ? body : body.subarray(start, start + length),
      offset + fragmentHeaderBytes,
    );
    state.bufferedBytes = offset + fragmentHeaderBytes + length;
    return length;
  }

  private growBuffer(): void {
    const larger = new Uint8Array(2 * this.state.buffer.length);
    larger.set(this.state.buffer);
    this.state.buffer = larger;
  }
}
