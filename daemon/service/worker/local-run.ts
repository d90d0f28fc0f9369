import type { Run } from "../../client/attached-run";
import type { LiveRun } from "./live-run";
import type { Call } from "../../protocol/methods";
import { answerFor } from "./run-methods";

/** A run in this process, behind the interface that a client has to one in the daemon. */
export function localRun(live: LiveRun): Run {
  const answer = answerFor(live);
  return {
    id: "",
    description: live.description,
    async call(method, params, { signal = new AbortController().signal, onPart } = {}) {
      let taken: Promise<unknown> = Promise.resolve();
      let untaken = 0;
      const call: Call<never> = {
        signal,
        get isBehind() {
          return untaken > 0;
        },
        async send(part) {
          untaken++;
          await (taken = taken.then(() => onPart?.(part)));
          untaken--;
        },
      };
      const result = await answer(method, params ?? {}, call);
      await taken;
      return result as never;
    },
    alone: async () => {},
    release: () => live.close(),
  };
}
