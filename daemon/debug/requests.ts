/** The requests that need a run, and how each is answered. */
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { messageOf, type Step } from "../client/index";
import { answerConsole } from "./console";
import type { Target } from "./controller";
import type { Session } from "./session";

/** `never` lets each handler name the arguments of its own request. */
export type Handlers = Readonly<Record<string, (args: never, signal: AbortSignal) => unknown>>;

/** The protocol has only one step backwards. This request is for stepping back into and out of a call. */
interface StepArguments {
  readonly threadId?: number;
  readonly step: Step;
  readonly backwards?: boolean;
}

export function requestsOf(session: Session): Handlers {
  return { ...moving(session), ...looking(session), ...changing(session) };
}

function moving(session: Session): Handlers {
  const { controller } = session;
  const stepping =
    (step: Step, backwards = false) =>
    ({ threadId, granularity }: Dap.NextArguments) =>
      controller.travel({
        step: granularity === "instruction" ? "instruction" : step,
        thread: threadId,
        backwards,
      });
  return {
    continue: () => {
      session.continue();
      return { allThreadsContinued: true };
    },
    reverseContinue: () => controller.travel({ backwards: true }),
    next: stepping("over"),
    stepIn: stepping("in"),
    stepOut: stepping("out"),
    stepBack: stepping("over", true),
    // The response must come before the `stopped` event, so it does not wait.
    pause: () => void controller.pause().catch((error: unknown) => session.abandon(error)),
    "tarragon/step": ({ threadId, step, backwards }: StepArguments) => {
      controller.travel({ step, thread: threadId, backwards });
      controller.reportContinued();
    },
    "tarragon/seek": async (target: Target) => {
      await controller.seek(target);
      return controller.state;
    },
  };
}

function looking(session: Session): Handlers {
  const { run, stack, memory, sources, controller } = session;
  return {
    threads: async () => ({ threads: await session.threads() }),
    stackTrace: (args: Dap.StackTraceArguments) =>
      stack.trace(args, controller.stop?.reason === "exception" ? controller.state.halt?.failure : undefined),
    scopes: async (args: Dap.ScopesArguments) => ({ scopes: await stack.scopes(args) }),
    variables: async (args: Dap.VariablesArguments) => ({ variables: await stack.variables(args) }),
    evaluate: (args: Dap.EvaluateArguments, signal) =>
      args.context === "repl"
        ? answerConsole(session, args, signal)
        : stack.evaluate(args.expression, args.frameId),
    dataBreakpointInfo: (args: Dap.DataBreakpointInfoArguments) => dataBreakpointInfo(session, args),
    exceptionInfo: () => ({
      exceptionId: controller.stop?.description ?? "",
      description: controller.stop?.text,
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
    "tarragon/why": (args: Dap.DataBreakpointInfoArguments, signal) => session.why(args, signal),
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

async function dataBreakpointInfo(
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
