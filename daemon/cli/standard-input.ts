import { EventEmitter, once } from "node:events";
import { fstatSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { LenientDecoder } from "./lenient-decoder";

/** A pipe that says nothing for this long is taken to be a person, or to be unused. */
const pipePatienceMs = 100;
/** In characters. Reading stops while so many are held, so an endless pipe takes no more memory than this. */
export const portionLimit = 2 ** 20;

/** Standard input, in portions. To make one is to begin reading it. */
export class StandardInput {
  private held = "";
  private hasEnded = false;
  private readonly news = new EventEmitter();

  constructor() {
    const decoder = new LenientDecoder();
    const end = (): void => {
      this.held += decoder.end();
      this.hasEnded = true;
      this.news.emit("news");
    };
    process.stdin.on("end", end).on("error", end);
    process.stdin.on("data", (bytes: Buffer) => {
      this.held += decoder.decode(bytes);
      if (this.isFull) process.stdin.pause();
      this.news.emit("news");
    });
  }

  /** All that a file holds, or that a pipe brings without a pause. It may be nothing. */
  async ready(signal: AbortSignal): Promise<string> {
    if (fstatSync(0).isFile()) await this.until(() => this.isFull);
    else if (!process.stdin.isTTY) await this.silence(signal);
    return this.take();
  }

  /** Whatever comes next, however long that takes. It is nothing only at the end. */
  async next(): Promise<string> {
    await this.until(() => this.held !== "");
    return this.take();
  }

  close(): void {
    process.stdin.destroy();
  }

  /** One more than a portion, since that may have to end with the second half of a surrogate pair. */
  private get isFull(): boolean {
    return this.held.length > portionLimit;
  }

  private take(): string {
    const splitsPair = (this.held.codePointAt(portionLimit - 1) ?? 0) > 0xffff;
    const portion = this.held.slice(0, portionLimit + Number(splitsPair));
    this.held = this.held.slice(portion.length);
    process.stdin.resume();
    return portion;
  }

  private async until(isEnough: () => boolean): Promise<void> {
    while (!this.hasEnded && !isEnough()) await once(this.news, "news");
  }

  private async silence(signal: AbortSignal): Promise<void> {
    const isOver = (): boolean => this.hasEnded || this.isFull || signal.aborted;
    const over = this.until(isOver);
    for (let heard = -1; heard < this.held.length && !isOver();) {
      heard = this.held.length;
      await Promise.race([over, delay(pipePatienceMs, undefined, { ref: false })]);
      // If this thread was kept busy, the timer has come before what the pipe was holding.
      await delay(1);
    }
  }
}
