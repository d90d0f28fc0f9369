import { fdatasyncSync, fstatSync, ftruncateSync, openSync, readFileSync, statSync } from "node:fs";
import { UserError } from "../../language/base/user-error";
import { encodeFrame, type Flaw, readFrames } from "../stream/format/format";
import { History } from "../stream/timeline/history";
import type { EventSink, GenesisEvent, LaterEvent } from "../stream/format/stream-event";
import { trying, withFile, writeAll } from "../store/durable";

export interface StreamContents {
  readonly genesis: GenesisEvent;
  readonly history: History;
  readonly flaw?: Flaw;
  /** The length of the good part. */
  readonly length: number;
}

/** Reads a stream as far as its first flaw. The file is not changed. */
export function readStream(path: string): StreamContents {
  const bytes = trying("read", path, () => {
    const status = statSync(path);
    if (!status.isFile())
      throw new Error(status.isDirectory() ? "it is a folder" : "it is not an ordinary file");
    return readFileSync(path);
  });
  const history = new History();
  let genesis: GenesisEvent | undefined;
  const flaw = readFrames(path, bytes, (event) => {
    if (event.type !== "genesis") return genesis !== undefined && history.accept(event);
    genesis ??= event;
    return genesis === event;
  });
  if (genesis) return { genesis, history, flaw, length: flaw?.offset ?? bytes.length };
  const fault =
    flaw?.kind === "damaged" ? `damaged at byte ${flaw.offset}` : `truncated at byte ${bytes.length}`;
  throw new UserError(`${path} is ${fault}, within its design, so nothing of it can be replayed`);
}

export function describeFlaw(path: string, { kind, offset }: Flaw): string {
  return kind === "torn"
    ? `${path} is truncated: its last event, at byte ${offset}, is incomplete and was dropped`
    : `${path} is damaged at byte ${offset}; only what comes before that was read`;
}

/** The growing end of a stream file. */
export class StreamWriter implements EventSink {
  private readonly descriptor: number;
  /** Some network file systems give every file 0 links. */
  private readonly countsLinks: boolean;

  /** Whatever the file holds beyond `length` is a torn tail, and is cut off. */
  constructor(
    readonly path: string,
    private length: number,
  ) {
    this.descriptor = trying("write", path, () => openSync(path, "r+"));
    trying("write", path, () => ftruncateSync(this.descriptor, length));
    this.countsLinks = fstatSync(this.descriptor).nlink > 0;
  }

  append(event: LaterEvent, durable: boolean): void {
    const frame = encodeFrame(event);
    trying("write", this.path, () => {
      this.checkIsOurs(durable);
      try {
        writeAll(this.descriptor, frame, this.length);
        if (durable) fdatasyncSync(this.descriptor);
      } catch (error) {
        // Half a frame, with others after it, would turn a full disk into a damaged stream.
        ftruncateSync(this.descriptor, this.length);
        throw error;
      }
    });
    this.length += frame.length;
  }

  /** Whether `path` names this very file, and nothing else has written to it. */
  isAt(path: string): boolean {
    const own = fstatSync(this.descriptor, { bigint: true });
    const named = trying("write", path, () => statSync(path, { bigint: true, throwIfNoEntry: false }));
    return named?.ino === own.ino && named.dev === own.dev && Number(own.size) === this.length;
  }

  sync(): void {
    trying("write", this.path, () => fdatasyncSync(this.descriptor));
  }

  close(): void {
    trying("write", this.path, () => withFile(this.descriptor, fdatasyncSync));
  }

  /** The daemon keeps its own runs apart, but another process may have been told to record to the same name. */
  private checkIsOurs(durable: boolean): void {
    const { size, nlink } = fstatSync(this.descriptor);
    if (size !== this.length) throw new Error("something else has written to it");
    // Only inputs cannot be derived again, so a failed write is no error until the run is given one.
    if (durable && this.countsLinks && nlink === 0)
      throw new Error("it has been removed, or another run has taken its name");
  }
}
