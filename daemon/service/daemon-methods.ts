import * as v from "valibot";
import { UserError } from "../../language/base/user-error";
import { type DaemonMethods, unrepeatable } from "../protocol/protocol";
import { type Answerer, answerFrom, checked } from "../protocol/methods";
import type { Holder, Runs } from "./runs";
import {
  design,
  engine,
  nothing,
  path,
  startRequest,
  testRequest,
  text,
  watchRequest,
} from "./calls/schemas";
import type { TestPool } from "./test-pool";
import type { Watches } from "./watch";
import { isForWorkerOnly } from "./worker/protocol";

const aRun = v.object({ run: text });
const aPath = v.object({ path });

/** The main interface, as one client sees it. What is not answered here goes to the worker of the run it names. */
export function answerClient(client: Holder, runs: Runs, watches: Watches, tests: TestPool): Answerer {
  return answerFrom<DaemonMethods>(
    {
      start: [startRequest, (request) => runs.start(client, request)],
      open: [
        v.object({ stream: path, engine }),
        (request) => runs.openCopy(client, { ...request, isOwn: watches.made(request.stream) }),
      ],
      attach: [aRun, ({ run }) => runs.attach(client, run)],
      release: [aRun, ({ run }) => runs.release(client, run)],
      alone: [aRun, ({ run }, call) => runs.changes.until(() => runs.holderCount(run) <= 1, call.signal)],
      runs: [nothing, () => runs.list()],
      followRuns: [nothing, (_, call) => runs.changes.follow(call, () => runs.list())],
      watch: [watchRequest, (request, call) => watches.watch(request, call)],
      hasChecks: [
        v.object({ designs: v.array(v.object(design)) }),
        ({ designs }, call) => tests.pick(designs, call.signal),
      ],
      test: [testRequest, (request, call) => tests.run(request, call.signal)],
    },
    async (method, params, call) => {
      if (isForWorkerOnly(method)) throw new UserError(`there is no method '${method}'`);
      const { run } = checked(method, aRun, params);
      // These write to files that other runs may be recorded to.
      if (Object.hasOwn(unrepeatable, method)) return runs.change(client, run, method, params, call);
      if (method === "save") return runs.save(client, run, checked(method, aPath, params).path, call);
      return runs.forward(client, run, method, params, call);
    },
  );
}
