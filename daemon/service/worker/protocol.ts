/** What the daemon asks of a worker. Once it holds a run, a worker answers `RunMethods` too. */
import type { Problem } from "../../../language/source/diagnostics";
import type { DesignRequest, Method, RunDescription, StartRequest, Trial } from "../../protocol/protocol";
import type { TestRequest, TestResult } from "../../protocol/tests";
import type { OpenRequest, ReopenRequest } from "./begin";
import type { TrialRequest } from "./trial";

/** What people have made in a run. */
export interface Tally {
  readonly bookmarks: number;
  readonly forks: number;
  /** The inputs on every branch but the first. */
  readonly forkedInputs: number;
}

export interface Begun {
  /** The id in its stream's genesis. */
  readonly genesis: string;
  readonly description: RunDescription;
  readonly tally: Tally;
}

/** Each name has a capital, which keeps it out of a client's reach. */
export interface WorkerMethods {
  Start: Method<StartRequest, { problems: readonly Problem[]; begun?: Begun }>;
  Open: Method<OpenRequest, Begun>;
  Reopen: Method<ReopenRequest, Begun>;
  Close: Method<object, void>;
  Tally: Method<object, Tally>;
  /** Adds what is new in the run to the file that it was copied from. */
  CopyAdditions: Method<{ stream: string }, void>;
  /** Its one part lists the files that the design depends on, and comes before the run. */
  Try: Method<TrialRequest, Trial, string[]>;
  /** Drops the earlier versions of a design that is no longer watched. */
  Forget: Method<{ folder: string }, void>;
  Pick: Method<{ designs: readonly DesignRequest[] }, boolean[]>;
  Test: Method<TestRequest, TestResult>;
}

export function isForWorkerOnly(method: string): boolean {
  return /^[A-Z]/.test(method);
}
