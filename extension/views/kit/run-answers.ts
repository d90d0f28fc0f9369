// The answers to a page that shows the run being debugged.
import { once } from "node:events";
import { commands, Disposable, type Event } from "vscode";
import { travelTo } from "./debuggee";
import { UserError, type Call, type RunMethods } from "../../../daemon/client";
import type { Debuggee, Debuggees } from "./debuggee";
import type { Queries, Query, RunPageMethods, ShownRun } from "./messages";
import type { Answers } from "./webview";

/** `newsFor` gives what the page must know before it is shown a run, and `onNews` any change to that. */
export function runAnswers<News>(
  debuggees: Debuggees,
  newsFor: (debuggee: Debuggee) => News,
  onNews: Event<News>,
): Answers<RunPageMethods<News>> {
  const forward =
    <Name extends Query>(method: Name) =>
    (params: Queries[Name]["params"], call: Call<RunMethods[Name]["part"]>) => {
      const run = debuggees.require()[params.version === "before" ? "before" : "run"];
      if (!run) throw new UserError("there is no previous version");
      return run.call(method, params, { signal: call.signal, onPart: (part) => call.send(part) });
    };
  return {
    edge: forward("edge"),
    momentAt: forward("momentAt"),
    overview: forward("overview"),
    picture: forward("picture"),
    sample: forward("sample"),
    signals: forward("signals"),
    survey: forward("survey"),
    waves: forward("waves"),
    seek: (target) => travelTo(debuggees.require(), target),
    perform: ({ command, subject }) => void commands.executeCommand(`tarragon.${command}`, { subject }),
    async follow(_, call) {
      let last: Debuggee | undefined;
      const show = (): void => {
        const { current } = debuggees;
        if (current && current !== last) void call.send({ news: newsFor(current) });
        last = current;
        void call.send({ shown: current && shownOf(current) });
      };
      const listeners = Disposable.from(
        debuggees.onDidChange(show),
        onNews((news) => call.send({ news })),
      );
      show();
      await once(call.signal, "abort");
      listeners.dispose();
    },
  };
}

function shownOf({ run, before, differing, state }: Debuggee): ShownRun {
  return {
    id: run.id,
    presentation: run.description.presentation,
    state,
    comparison: before && { signal: differing },
  };
}
