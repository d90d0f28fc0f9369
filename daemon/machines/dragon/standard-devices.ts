import * as v from "valibot";
import { ioAddresses } from "../../../language/dragon/architecture";
import { AppendOnlyText } from "../append-only-text";
import type { DeviceBus } from "../devices/bus";
import { count, jsonChunk, readJsonChunk, type Snapshot } from "../snapshot";
import type { Transcript } from "../transcript";
import type { IoSpace } from "./engines/reference/processor";

export const noCharacter = -1;

export const inputStates = { ready: 1, awaited: 0, ended: -1 } as const;

const stateSchema = v.object({
  charactersRead: count,
  consoleReads: count,
  alarm: v.nullable(count),
  hasInputEnded: v.optional(v.boolean(), false),
});

/** The console, the halt switch and the timer. Any other address goes to the bus, and then to `others`. */
export class StandardDevices implements IoSpace {
  /** The moment at whose end the timer asks for a Reschedule. */
  alarm = Infinity;
  /** Set by a write to the halt switch, for the machine to take up when the instruction is over. */
  haltCode: number | undefined;
  /** Those that found no character count too. */
  consoleReads = 0;
  /** Nothing has been typed since the keyboard was told that no more would come. */
  hasInputEnded = false;

  private readonly typed = new AppendOnlyText("typed");
  private charactersRead = 0;
  /** A copy of what is unread, so that a long input is not put together again for every character. */
  private unread = "";

  constructor(
    private readonly transcript: Transcript,
    /** The count of steps that are complete. */
    private readonly now: () => number,
    private readonly bus: DeviceBus,
    private readonly others?: IoSpace,
  ) {}

  get hasCharacter(): boolean {
    return this.charactersRead < this.typed.length;
  }

  /** What has been typed, and not yet read. */
  get pending(): string {
    return this.typed.from(this.charactersRead);
  }

  type(text: string): void {
    this.typed.append(text);
    this.hasInputEnded = false;
  }

  dropPending(): void {
    this.charactersRead = this.typed.length;
    this.unread = "";
  }

  read(address: number, command: number): number {
    if (address === ioAddresses.character) return this.nextCharacter();
    if (address === ioAddresses.inputState)
      return inputStates[this.hasCharacter ? "ready" : this.hasInputEnded ? "ended" : "awaited"];
    return address === ioAddresses.timer
      ? this.now()
      : (this.bus.read(address) ?? this.others?.read(address, command) ?? 0);
  }

  write(address: number, value: number, command: number): void {
    if (address === ioAddresses.character) this.transcript.print(String.fromCharCode(value & 0xff));
    else if (address === ioAddresses.number) this.transcript.print(String(value));
    else if (address === ioAddresses.halt) this.haltCode = value;
    else if (address === ioAddresses.timer)
      this.alarm = value === 0 ? Infinity : this.now() + 1 + (value >>> 0);
    else if (!this.bus.write(address, value)) this.others?.write(address, value, command);
  }

  saveTo(chunks: Map<string, Uint8Array>): void {
    const alarm = this.alarm === Infinity ? null : this.alarm;
    const { charactersRead, consoleReads, hasInputEnded } = this;
    // Without the key, the digest is that of a release in which input could not end.
    chunks.set(
      "devices",
      jsonChunk({ charactersRead, consoleReads, alarm, ...(hasInputEnded && { hasInputEnded }) }),
    );
    this.typed.saveTo(chunks);
  }

  restoreFrom(snapshot: Snapshot): void {
    const { charactersRead, consoleReads, alarm, hasInputEnded } = readJsonChunk(
      snapshot,
      "devices",
      stateSchema,
    );
    this.charactersRead = charactersRead;
    this.consoleReads = consoleReads;
    this.hasInputEnded = hasInputEnded;
    this.alarm = alarm ?? Infinity;
    this.unread = "";
    this.typed.restoreFrom(snapshot);
  }

  private nextCharacter(): number {
    this.consoleReads++;
    if (this.unread === "" && this.hasCharacter) this.unread = this.pending;
    const code = this.unread.codePointAt(0);
    if (code === undefined) return noCharacter;
    const length = code > 0xffff ? 2 : 1;
    this.unread = this.unread.slice(length);
    this.charactersRead += length;
    return code;
  }
}
