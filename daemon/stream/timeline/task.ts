/**
 * Work that may take long. It yields between slices, so that one piece of code serves a library caller, who just
 * wants the answer, and the daemon, which must go on answering and may be told to give up.
 */
export type Task<Result> = Generator<void, Result, void>;

export class Cancelled extends Error {
  override readonly name = "Cancelled";

  constructor() {
    super("cancelled");
  }
}

/** Does all of a task now. */
export function finish<Result>(task: Task<Result>): Result {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

const breathEveryMs = 8;

/**
 * Does a task while the event loop keeps turning. `onBreath` is awaited at every pause, which lets a slow reader
 * hold the work back. Once `signal` aborts, `Cancelled` is thrown into the task.
 */
export async function perform<Result>(
  task: Task<Result>,
  signal?: AbortSignal,
  onBreath?: () => Promise<void>,
): Promise<Result> {
  let lastBreath = performance.now();
  for (;;) {
    const step = signal?.aborted ? task.throw(new Cancelled()) : task.next();
    if (step.done) return step.value;
    if (performance.now() - lastBreath < breathEveryMs) continue;
    await onBreath?.();
    await new Promise((resolve) => setImmediate(resolve));
    lastBreath = performance.now();
  }
}

/** As `perform`, but undefined if its time ran out. */
export async function performWithin<Result>(
  limitMs: number,
  task: Task<Result>,
  signal: AbortSignal,
): Promise<Result | undefined> {
  const timeUp = new AbortController();
  const timer = setTimeout(() => timeUp.abort(), limitMs);
  const result = await perform(task, AbortSignal.any([signal, timeUp.signal]))
    .catch((error: unknown) => {
      if (!(error instanceof Cancelled)) throw error;
    })
    .finally(() => clearTimeout(timer));
  if (signal.aborted) throw new Cancelled();
  return result ?? undefined;
}

/** Does a task that produces items, and hands them on in batches. It goes no faster than `take`. */
export async function performInBatches<Item, Result = void>(
  start: (add: (item: Item) => void) => Task<Result>,
  take: (batch: Item[]) => Promise<void>,
  signal?: AbortSignal,
): Promise<Result> {
  const batch: Item[] = [];
  const flush = async (): Promise<void> => {
    if (batch.length > 0) await take(batch.splice(0));
  };
  const result = await perform(
    start((item) => batch.push(item)),
    signal,
    flush,
  );
  await flush();
  return result;
}
