/** An Alpine volume behind a few IO registers. docs/boards.md lists them. */
import * as v from "valibot";
import { workloadFileLimitPages } from "../../../language/alpine/limits";
import { integer } from "../../../language/base/schemas";
import { UserError } from "../../../language/base/user-error";
import type { DeviceDesign } from "../../../language/board/devices";
import * as engine from "../../store/engine";
import { nameLimitBytes, pageBytes, peekPage } from "../../store/engine";
import { CommittedState } from "../alpine/emulated/committed";
import { EmulatedVolume } from "../alpine/emulated/volume";
import { pictureOf } from "../alpine/inspector/picture";
import type { Json } from "../events";
import type { Evaluation, Port, Variable } from "../inspector";
import type { Picture } from "../pictures";
import { jsonChunk, readJsonChunk, requireChunk, type Snapshot } from "../snapshot";
import type { CommandResult, Contents, Device } from "./device";

const offsets = { command: 0, transaction: 1, name: 2, number: 3, data: 4 } as const;
const commands = [
  "none",
  "begin",
  "commit",
  "abort",
  "create",
  "delete",
  "size",
  "resize",
  "read",
  "write",
] as const;
const statuses = [
  "idle",
  "ok",
  "busy",
  "no-such-file",
  "file-exists",
  "past-the-end",
  "aborted",
  "refused",
] as const;

const registersSchema = v.object({
  command: v.picklist(commands),
  status: v.picklist(statuses),
  transaction: integer,
  /** What has been written to the name register since the last command. */
  name: v.string(),
  number: integer,
  /** Of the word of the buffer that comes next. */
  index: v.pipe(integer, v.minValue(0), v.maxValue(pageBytes / 4 - 1)),
  /** The page that the buffer was last filled from. */
  source: v.string(),
});
type Registers = v.InferOutput<typeof registersSchema>;

const atPowerOn: Registers = {
  command: "none",
  status: "idle",
  transaction: 0,
  name: "",
  number: 0,
  index: 0,
  source: "",
};

export class Volume implements Device {
  readonly volume = new EmulatedVolume({ logPages: 256, cachePages: 16 });
  readonly command = { offset: offsets.command, run: (): CommandResult => this.runCommand() };
  readonly contents = new VolumeContents(this);
  registers = { ...atPowerOn };
  /** How many write commands it has been given. This count outlasts the power. */
  private writes = 0;
  private buffer = Buffer.alloc(pageBytes);

  constructor(private readonly design: DeviceDesign<"alpine">) {}

  read(offset: number): number {
    const { status, transaction, number } = this.registers;
    if (offset === offsets.data) return this.buffer.readInt32BE(this.nextOffset());
    return [statuses.indexOf(status), transaction, 0, number][offset] ?? 0;
  }

  write(offset: number, word: number): void {
    const { registers } = this;
    if (offset === offsets.command) registers.command = commands[word] ?? "none";
    else if (offset === offsets.transaction) registers.transaction = word >>> 0;
    else if (offset === offsets.number) registers.number = word;
    else if (offset === offsets.data) this.buffer.writeInt32BE(word, this.nextOffset());
    else if (offset === offsets.name && registers.name.length <= nameLimitBytes)
      registers.name += String.fromCharCode(word & 0xff);
  }

  sourceOf(offset: number): string | undefined {
    return offset === offsets.data ? this.registers.source : undefined;
  }

  losePower(seed: number): void {
    this.volume.crash(seed);
    engine.finish(this.volume.recover());
    this.registers = { ...atPowerOn };
    this.buffer.fill(0);
  }

  snapshot(): Snapshot {
    const chunks = new Map([
      ["registers", jsonChunk([this.registers, this.writes])],
      ["buffer", new Uint8Array(this.buffer)],
    ]);
    this.volume.saveTo(chunks, "volume");
    return chunks;
  }

  restore(snapshot: Snapshot): void {
    [this.registers, this.writes] = readJsonChunk(snapshot, "registers", v.tuple([registersSchema, integer]));
    this.buffer = Buffer.from(requireChunk(snapshot, "buffer", pageBytes));
    this.volume.restoreFrom(snapshot, "volume");
  }

  private nextOffset(): number {
    const { index } = this.registers;
    this.registers.index = (index + 1) % (pageBytes / 4);
    return 4 * index;
  }

  private runCommand(): CommandResult {
    const { registers } = this;
    try {
      registers.number = engine.finish(this.work()) ?? 0;
      registers.status = "ok";
    } catch (error) {
      registers.status = statusOf(error);
    }
    registers.name = "";
    registers.index = 0;
    const losesPower =
      registers.command === "write" && this.design.powerFailsAtWrites.includes(++this.writes);
    return { name: registers.command, status: registers.status, losesPower };
  }

  /** Gives what is to be left in the number register. */
  private *work(): engine.Work<number | undefined> {
    const { command, name, number } = this.registers;
    const { server } = this.volume;
    if (command === "none") return undefined;
    if (command === "begin") return (yield* engine.begin(server)).id;
    const transaction = this.volume.transaction(this.registers.transaction);
    if (!transaction) throw new engine.AlpineError("too-old", "there is no such transaction");
    if (number > workloadFileLimitPages) throw new engine.AlpineError("bad-argument", "too many pages");
    if (command === "size")
      return (yield* engine.fileExists(server, transaction, name))
        ? yield* engine.getSize(server, transaction, name)
        : -1;
    if (command === "commit") yield* engine.commit(server, transaction);
    else if (command === "abort") yield* engine.abort(server, transaction);
    else if (command === "create") yield* engine.createFile(server, transaction, name, number);
    else if (command === "delete") yield* engine.deleteFile(server, transaction, name);
    else if (command === "resize") yield* engine.setSize(server, transaction, name, number);
    else if (command === "write")
      yield* engine.writePages(server, transaction, name, number, new Uint8Array(this.buffer));
    else {
      this.buffer.set(
        yield* engine.readPages(server, transaction, { file: name, firstPage: number, count: 1 }),
      );
      this.registers.source = `${name}[${number}]`;
    }
    return undefined;
  }
}

function statusOf(error: unknown): Registers["status"] {
  if (error instanceof engine.MustWait) return "busy";
  if (!(error instanceof engine.AlpineError)) throw error;
  if (["deadlock", "too-old", "no-space"].includes(error.code)) return "aborted";
  return statuses.find((status) => status === error.code) ?? "refused";
}

const wordsShown = 8;
const portsPerFile = 256;

/** The transactions, and the committed pages as words. */
class VolumeContents implements Contents {
  readonly changeVerb = "committed";

  constructor(private readonly device: Volume) {}

  scopes(): Variable[] {
    return ["Files", "Transactions"].map((name) => ({
      name,
      value: "",
      children: { handle: name, count: this.listOf(name).length },
    }));
  }

  children(handle: string, start: number, count: number): Variable[] {
    if (!handle.startsWith("/")) return this.listOf(handle).slice(start, start + count);
    const length = Math.min(count, this.sizeOf(handle.slice(1)) - start);
    return Array.from({ length }, (_, index) => this.evaluate(`${handle.slice(1)}[${start + index}]`));
  }

  /** `FILE[PAGE]`. */
  evaluate(expression: string): Evaluation {
    const [, name, page] = /^\s*(.+)\[(\d+)\]\s*$/.exec(expression) ?? [];
    if (name === undefined) throw new UserError(`'${expression}' is no page; write one as FILE[PAGE]`);
    const { volume } = this.device;
    const file = new CommittedState(volume).file(name);
    const value =
      file && Number(page) < file.size ? wordsOf(peekPage(volume.server, file, Number(page))) : "absent";
    const storage = `${name}[${Number(page)}]`;
    return { name: storage, value, expression: storage, storage, holds: value !== "absent" };
  }

  status(): string {
    return `${this.device.registers.command}: ${this.device.registers.status}`;
  }

  summary(): Json {
    return { pages: Object.fromEntries(this.ports().map(({ name, value }) => [name, value])) };
  }

  ports(): Port[] {
    const pages = new CommittedState(this.device.volume)
      .names()
      .flatMap((name) => this.children(`/${name}`, 0, portsPerFile));
    return pages.map(({ name, value }) => ({ name, value, isTimed: false }));
  }

  picture(): Picture {
    const { volume } = this.device;
    const statusOf = (name: string): string =>
      this.listOf("Transactions").find((open) => open.name === name)?.value ?? "over";
    return pictureOf({ volume, state: { lastCrash: [] }, clients: { statusOf } });
  }

  private listOf(scope: string): Variable[] {
    const { volume } = this.device;
    if (scope === "Transactions")
      return Array.from(volume.server.state.transactions.values(), ({ name, phase }) => ({
        name,
        value: phase,
      }));
    return new CommittedState(volume).names().map((name) => {
      const count = this.sizeOf(name);
      return { name, value: `${count} pages`, children: { handle: `/${name}`, count } };
    });
  }

  private sizeOf(name: string): number {
    return new CommittedState(this.device.volume).file(name)?.size ?? 0;
  }
}

/** The first words, and a checksum of any others, so that two pages look alike only if they are. */
function wordsOf(page: Uint8Array): string {
  const view = new DataView(page.buffer, page.byteOffset, page.length);
  const words = Array.from({ length: page.length / 4 }, (_, index) => view.getInt32(4 * index));
  const used = words.slice(0, Math.max(1, words.findLastIndex((word) => word !== 0) + 1));
  const checksum = used.reduce((sum, word) => (Math.imul(sum, 31) + word) >>> 0, 0).toString(16);
  return `[${used.slice(0, wordsShown).join(", ")}${used.length > wordsShown ? `, ... #${checksum}` : ""}]`;
}
