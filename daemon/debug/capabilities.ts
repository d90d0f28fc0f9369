import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import type { EventKind } from "../client/index";

export function capabilities(eventKinds: readonly EventKind[]): Dap.Capabilities {
  // Machines may share a kind, and the first names it.
  const distinct = eventKinds.filter(
    ({ id }, index) => eventKinds.findIndex((kind) => kind.id === id) === index,
  );
  return {
    exceptionBreakpointFilters: distinct.map(({ id, label, stopsByDefault }) => ({
      filter: id,
      label,
      default: stopsByDefault,
      supportsCondition: true,
    })),
    supportsCancelRequest: true,
    supportsConditionalBreakpoints: true,
    supportsConfigurationDoneRequest: true,
    supportsDataBreakpoints: true,
    supportsDelayedStackTraceLoading: true,
    supportsDisassembleRequest: true,
    supportsEvaluateForHovers: true,
    supportsExceptionFilterOptions: true,
    supportsExceptionInfoRequest: true,
    supportsFunctionBreakpoints: true,
    supportsHitConditionalBreakpoints: true,
    supportsInstructionBreakpoints: true,
    supportsLoadedSourcesRequest: true,
    supportsLogPoints: true,
    supportsReadMemoryRequest: true,
    supportsRestartRequest: true,
    supportsSetExpression: true,
    supportsSetVariable: true,
    supportsStepBack: true,
    supportsSteppingGranularity: true,
  };
}
