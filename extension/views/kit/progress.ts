import { ProgressLocation, window } from "vscode";

const noticeAfterMs = 700;

/** Does work that is nearly always quick. If it is not, the user is told and may cancel it: then there is no result. */
export async function withProgressIfSlow<Result>(
  title: string,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result | undefined> {
  const stopper = new AbortController();
  const working = work(stopper.signal);
  const timer = setTimeout(() => {
    void window.withProgress(
      { location: ProgressLocation.Notification, title, cancellable: true },
      (_, token) => {
        token.onCancellationRequested(() => stopper.abort());
        return Promise.allSettled([working]);
      },
    );
  }, noticeAfterMs);
  try {
    return await working;
  } catch (error) {
    if (stopper.signal.aborted) return undefined;
    throw error;
  } finally {
    clearTimeout(timer);
  }
}
