/** A message and a source line for each way in which a run can fail. */
import { hex, ringWords, traps } from "../../../language/dragon/architecture";
import { lastFrameLabel, libraryFaults, underflowFault } from "../../../language/dragon/library";
import { isBuiltIn } from "../../../language/source/loader";
import type { Place } from "../../../language/source/source-file";
import { callStack, type Inspected } from "./call-stack";
import { noAddress, type Step } from "./processor/step";

export interface Failure {
  /** A trap or Xop with no code at its vector; a machine stop; a halt code other than 0; a shadow's disagreement. */
  readonly kind: "unhandled" | "stop" | "haltCode" | "shadow";
  readonly step: Step;
  readonly disagreement?: string;
}

/** Gives another message for a failure, or undefined to keep the usual one. */
export type FailureWording = (failure: Failure, inspected: Inspected) => string | undefined;

export function describeFailure(
  failure: Failure,
  inspected: Inspected,
  wording?: FailureWording,
): { message: string; place?: Place } {
  const { sourceMap } = inspected;
  const { pc } = failure.step;
  const meaning = meaningAt(sourceMap.labelAt(pc) ?? "", inspected);
  const procedure = sourceMap.procedureAt(pc);
  const where = `at ${hex(pc)}${procedure ? `, in ${procedure.name}` : ""}`;
  const message = `${meaning ? `${meaning}: ` : ""}${causeOf(failure)} (${where})`;
  return { message: wording?.(failure, inspected) ?? message, place: placeInProgram(pc, inspected) };
}

function meaningAt(label: string, { registers }: Inspected): string | undefined {
  return label === lastFrameLabel && hasUnderflowed(registers) ? underflowFault : libraryFaults.get(label);
}

const overflowZoneWords = 16;

/** The stack is a ring, so S may enter the overflow zone from either end. The handler's L is just above that S. */
function hasUnderflowed({ l, sLimit }: Inspected["registers"]): boolean {
  const distance = (l - sLimit) & (ringWords - 1);
  return distance > overflowZoneWords / 2 && distance < ringWords / 2;
}

function causeOf({ kind, step, disagreement }: Failure): string {
  if (disagreement !== undefined) return disagreement;
  if (kind === "stop") return `the machine stopped: ${step.reason}`;
  if (kind === "haltCode") return `the program halted with the failure code ${step.stored}`;
  if (step.kind !== "trap")
    return `unhandled ${step.operation.type.name}: its vector, ${hex(step.nextPc)}, has no code`;
  const address = step.address === noAddress ? "" : `; the word address is ${hex(step.address)}`;
  return `unhandled trap ${step.trap}: ${traps[step.trap].cause}${address}`;
}

const framesSearched = 32;

/** The innermost line that is the program's own, since a user cannot change the library. */
function placeInProgram(pc: number, inspected: Inspected): Place | undefined {
  const sites = [pc];
  for (const { site } of callStack(inspected)) if (sites.push(site) > framesSearched) break;
  const places = sites.flatMap((site) => inspected.sourceMap.placeAt(site) ?? []);
  return places.find(({ file }) => !isBuiltIn({ path: file })) ?? places.at(0);
}
