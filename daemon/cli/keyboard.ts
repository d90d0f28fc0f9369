import { fstatSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { messageOf } from "../../language/source/user-error";
import type { Run } from "../client/attached-run";
import { tell } from "./kit";

/** A pipe that says nothing for this long is taken to be a person, or to be unused. */
const pipePatienceMs = 100;
const typedAheadLimit = 2 ** 20;

/**
 * Standard input as a machine's keyboard. What is in a file or a pipe is typed before the first moment, so that the
 * run comes out the same every time. What comes later is typed when it comes.
 */
export class Keyboard {
  private typedAhead = "";
  private hasEnded = false;
  private readonly arrived: Promise<void>;
  private run: Run | undefined;

  constructor() {
    const { stdin } = process;
    stdin.setEncoding("utf8").on("data", (text: string) => this.hear(text));
    const ended = new Promise<void>((resolve) => stdin.on("end", resolve).on("error", () => resolve()));
    void ended.then(() => (this.hasEnded = true));
    this.arrived = stdin.isTTY
      ? Promise.resolve()
      : fstatSync(0).isFile()
        ? ended
        : Promise.race([ended, this.silence()]);
  }

  async connect(run: Run): Promise<void> {
    await this.arrived;
    this.run = run;
    await type(run, this.typedAhead);
  }

  close(): void {
    process.stdin.destroy();
  }

  private hear(text: string): void {
    if (!this.run) return void (this.typedAhead += text);
    process.stdin.pause();
    type(this.run, text).then(
      () => process.stdin.resume(),
      (error: unknown) => tell(`tarragon: no more typing is taken: ${messageOf(error)}`),
    );
  }

  private async silence(): Promise<void> {
    for (let heard = -1; heard < this.typedAhead.length && heard < typedAheadLimit && !this.hasEnded;) {
      heard = this.typedAhead.length;
      await delay(pipePatienceMs, undefined, { ref: false });
      // If building kept this thread busy, the timer has come before what the pipe was holding.
      await delay(1);
    }
  }
}

export async function type(run: Run, text: string): Promise<void> {
  for (const piece of text.match(/[^]{1,65536}/gu) ?? [])
    await run.call("input", { input: { kind: "type", text: piece } });
}
