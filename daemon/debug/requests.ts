/** The requests that need a run, and what each comes to. */
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { messageOf, type Step } from "../client/index";
import { answerConsole } from "./console";
import type { Target } from "./pilot";
import type { Session } from "./session";

/** `never` lets each handler name the arguments of its own request. */
export type Handlers = Readonly<Record<string, (args: never, signal: AbortSignal) => unknown>>;

/** The protocol has only one step backwards. This is for the mirrors of the others. */
interface StepArguments {
  readonly threadId?: number;
  readonly step: Step;
  readonly backwards?: boolean;
}

export function requestsOf(session: Session): Handlers {
  return { ...moving(session), ...looking(session), ...changing(session) };
}

function moving(session: Session): Handlers {
  const { pilot } = session;
  const stepping =
    (step: Step, backwards = false) =>
    ({ threadId, granularity }: Dap.NextArguments) =>
      pilot.travel({
        step: granularity === "instruction" ? "instruction" : step,
        thread: threadId,
        backwards,
      });
  return {
    continue: () => {
      session.continue();
      return { allThreadsContinued: true };
    },
    reverseContinue: () => pilot.travel({ backwards: true }),
    next: stepping("over"),
    stepIn: stepping("in"),
    stepOut: stepping("out"),
    stepBack: stepping("over", true),
    // The response must come before the `stopped` event, so it does not wait.
    pause: () => void pilot.pause().catch((error: unknown) => session.abandon(error)),
    "tarragon/step": ({ threadId, step, backwards }: StepArguments) => {
      pilot.travel({ step, thread: threadId, backwards });
      pilot.announce();
    },
    "tarragon/seek": async (target: Target) => {
      await pilot.seek(target);
      return pilot.state;
    },
  };
}

function looking(session: Session): Handlers {
  const { run, stack, memory, sources, pilot } = session;
  return {
    threads: async () => ({ threads: await run.call("threads", {}) }),
    stackTrace: (args: Dap.StackTraceArguments) =>
      stack.trace(args, pilot.stop?.reason === "exception" ? pilot.state.halt?.failure : undefined),
    scopes: async (args: Dap.ScopesArguments) => ({ scopes: await stack.scopes(args) }),
    variables: async (args: Dap.VariablesArguments) => ({ variables: await stack.variables(args) }),
    evaluate: (args: Dap.EvaluateArguments, signal) =>
      args.context === "repl"
        ? answerConsole(session, args, signal)
        : stack.evaluate(args.expression, args.frameId),
    dataBreakpointInfo: (args: Dap.DataBreakpointInfoArguments) => watchability(session, args),
    exceptionInfo: () => ({
      exceptionId: pilot.stop?.description ?? "",
      description: pilot.stop?.text,
      breakMode: "always",
    }),
    loadedSources: async () => ({ sources: await sources.all() }),
    source: async ({ source, sourceReference }: Dap.SourceArguments) => ({
      content: await sources.textOf({ sourceReference, ...source }),
    }),
    readMemory: (args: Dap.ReadMemoryArguments) => memory.read(args),
    disassemble: async (args: Dap.DisassembleArguments) => ({ instructions: await memory.disassemble(args) }),
    "tarragon/state": async () => ({
      run: run.id,
      description: run.description,
      state: await run.call("state", {}),
    }),
    "tarragon/why": async (args: Dap.DataBreakpointInfoArguments, signal) => {
      const { variable } = await stack.find(args);
      return run.call("why", { name: variable.storage ?? variable.expression ?? args.name }, { signal });
    },
  };
}

function changing(session: Session): Handlers {
  const { stack } = session;
  return {
    setVariable: async (args: Dap.SetVariableArguments) => {
      const { variable, frame } = await stack.find(args);
      return session.assign(variable.expression, args.value, frame);
    },
    setExpression: ({ expression, value, frameId }: Dap.SetExpressionArguments) =>
      session.assign(expression, value, stack.frameFor(frameId)),
  };
}

async function watchability(
  { stack }: Session,
  args: Dap.DataBreakpointInfoArguments,
): Promise<Dap.DataBreakpointInfoResponse["body"]> {
  try {
    const { storage, expression = args.name } = (await stack.find(args)).variable;
    if (storage === undefined)
      return { dataId: null, description: `${args.name} is not something that is stored` };
    return { dataId: storage, description: expression, accessTypes: ["write"] };
  } catch (error) {
    return { dataId: null, description: messageOf(error) };
  }
}
