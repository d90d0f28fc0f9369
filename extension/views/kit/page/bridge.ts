// A page's end of its conversation with the extension.
import type { CallOptions, Methods, Reply, Request } from "../../../../daemon/client";
import { Caller } from "../../../../daemon/client/browser";

declare function acquireVsCodeApi(): { postMessage(message: Request | Reply): void };

const host = acquireVsCodeApi();
const caller = new Caller({
  send: (message) => host.postMessage(message),
  listen(hear) {
    // Whatever comes before `bound` was meant for the page that this one replaces.
    let isBound = false;
    window.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
      isBound ||= data.type === "bound";
      if (isBound) hear(data);
    });
    host.postMessage({ type: "import", name: "page", lowest: 1, highest: 1 });
  },
});

/** Gives a function that calls the methods of `Table`. Once a call's signal aborts, nothing more is heard of it. */
export function callerOf<Table extends Methods<Table>>() {
  return <Name extends keyof Table & string>(
    method: Name,
    params: Table[Name]["params"],
    { signal, onPart }: CallOptions<Table[Name]["part"]> = {},
  ): Promise<Table[Name]["result"]> =>
    new Promise((resolve, reject) => {
      if (signal?.aborted) return;
      caller.call(method, params, { signal, onPart: (part) => signal?.aborted || onPart?.(part) }).then(
        (result) => signal?.aborted || resolve(result),
        (error: unknown) => signal?.aborted || reject(error),
      );
    });
}

/** Work of which only the latest matters: each attempt cancels the one before. */
export class Latest {
  private attempt: AbortController | undefined;

  begin(): AbortSignal {
    this.cancel();
    return (this.attempt = new AbortController()).signal;
  }

  cancel(): void {
    this.attempt?.abort();
  }
}
