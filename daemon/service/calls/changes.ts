import type { Call } from "../../protocol/methods";

/** Tells those who wait that something is no longer as they last saw it. */
export class Changes {
  /** How many there have been. */
  count = 0;
  private readonly waiting = new Set<() => void>();

  note(): void {
    this.count++;
    for (const wake of [...this.waiting]) wake();
  }

  /** Returns when `holds`, or when `signal` aborts. */
  async until(holds: () => boolean, signal?: AbortSignal): Promise<void> {
    while (!holds() && !signal?.aborted) await this.next(signal);
  }

  /** Sends what `look` sees now, and after changes. A slow caller skips to the latest, so nothing piles up. */
  async follow<Part>(call: Call<Part>, look: () => Part): Promise<void> {
    while (!call.signal.aborted) {
      const seen = this.count;
      await call.send(look());
      await this.until(() => this.count > seen, call.signal);
    }
  }

  private next(signal?: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        this.waiting.delete(wake);
        signal?.removeEventListener("abort", wake);
        resolve();
      };
      this.waiting.add(wake);
      signal?.addEventListener("abort", wake);
    });
  }
}
