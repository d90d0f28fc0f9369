/** A worker thread. It holds one run, or tries watched designs, or runs tests, so that the daemon's thread is free. */
import { parentPort } from "node:worker_threads";
import * as v from "valibot";
import { UserError } from "../../../language/base/user-error";
import { copyAdditions } from "../../disk/copy-additions";
import { portWire } from "../../protocol/node-wires";
import { log } from "../log";
import { openRun, reopenRun, startRun } from "./begin";
import { Callee } from "../../protocol/callee";
import type { LiveRun } from "./live-run";
import { type Answerer, answerFrom } from "../../protocol/methods";
import { answerFor } from "./run-methods";
import { hasChecks } from "./test-files";
import { runTest } from "./test-run";
import { forgetVersions, tryDesign } from "./trial";
import type { Begun, Tally, WorkerMethods } from "./protocol";

let held: { readonly run: LiveRun; readonly answer: Answerer } | undefined;

function hold(run: LiveRun): Begun {
  held = { run, answer: answerFor(run) };
  return { genesis: run.recording.genesis.id, description: run.description, tally: tallyOf(run) };
}

function tallyOf({ timeline }: LiveRun): Tally {
  const { bookmarks, branches, events } = timeline.history;
  const forkedInputs = events.filter(({ type, branch }) => type === "input" && branch > 0).length;
  return { bookmarks: bookmarks.length, forks: branches.length - 1, forkedInputs };
}

function requireHeld(): NonNullable<typeof held> {
  if (!held) throw new UserError("this worker holds no run");
  return held;
}

/** The daemon has checked these parameters, or made them itself. */
const trusted = <Params>(): v.GenericSchema<unknown, Params> => v.custom<Params>(() => true);

const answer = answerFrom<WorkerMethods>(
  {
    Start: [
      trusted(),
      (request) => {
        const { problems, run } = startRun(request);
        return { problems, begun: run && hold(run) };
      },
    ],
    Open: [trusted(), (request) => hold(openRun(request))],
    Reopen: [trusted(), (request) => hold(reopenRun(request))],
    Close: [trusted(), () => held?.run.close()],
    Tally: [trusted(), () => tallyOf(requireHeld().run)],
    CopyAdditions: [trusted(), ({ stream }) => copyAdditions(requireHeld().run.recording, stream)],
    Try: [trusted(), tryDesign],
    Forget: [trusted(), ({ folder }) => forgetVersions(folder)],
    Pick: [trusted(), ({ designs }) => designs.map(hasChecks)],
    Test: [trusted(), (request, call) => runTest(request, call.signal)],
  },
  (method, params, call) => requireHeld().answer(method, params, call),
);

if (parentPort) {
  const wire = portWire(parentPort);
  const callee = new Callee(wire, answer, log, Infinity);
  wire.listen((message) => callee.hear(message));
}
