/** Files that a flag asks to have written. Every command writes them through `writeOutput`, and has `forceOption`. */
import { setImmediate } from "node:timers/promises";
import { Option } from "commander";
import { openOutput, type Output } from "../disk/output";
import { trying } from "../store/durable";
import { Cancelled } from "../stream/timeline/task";
import { fail, interruptedStatus, interruption, tell } from "./kit";
import { ProgressBar } from "./progress";

export function forceOption(): Option {
  return new Option("--force", "let an output replace a file that is no earlier output of its kind");
}

/** Hands the contents of a file to `write`, piece by piece, and waits for each. */
export type Producer = (
  write: (piece: string | Uint8Array) => Promise<void>,
  signal: AbortSignal,
) => Promise<unknown>;

/** A failure or Ctrl-C leaves the earlier file as it was. Before long work, call `checkOutput` too. */
export async function writeOutput(output: Output, produce: Producer): Promise<void> {
  const { path } = output;
  const destination = openOutput(output);
  const signal = interruption();
  const bar = new ProgressBar("bytes written");
  let length = 0;
  const write = async (piece: string | Uint8Array): Promise<void> => {
    const bytes = typeof piece === "string" ? Buffer.from(piece) : piece;
    trying("write", path, () => destination.write(bytes));
    bar.show((length += bytes.length));
    // Ctrl-C is heard only when the event loop turns.
    await setImmediate();
    if (signal.aborted) throw new Cancelled();
  };
  try {
    await produce(write, signal).finally(() => bar.clear());
    trying("write", path, () => destination.commit());
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    tell(`tarragon: writing was cut short, so ${path} is left as it was`);
    fail(interruptedStatus);
  } finally {
    destination.close();
  }
}
