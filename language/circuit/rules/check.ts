import { getOrMake } from "../../base/remember";
import { counted } from "../../base/counting";
import type { Diagnostic } from "../../source/diagnostics";
import type { Span } from "../../source/source-file";
import { type Element, type Netlist, topInstance } from "../netlist/netlist";
import { isSilenced } from "../netlist/silence";
import { genericParameters } from "../parameters/generic";
import type { Parameters } from "../parameters/parameters";
import { checkConnections } from "./connections";
import { checkPulls } from "./pulls";
import { checkRatios } from "./ratios";
import { checkSharing } from "./sharing";
import { checkForcedShorts, checkStaticGate } from "./shorts";
import { type ExposureOf, type Violation, RuleContext } from "./context";

export interface Subject {
  readonly netlist: Netlist;
  readonly parameters?: Parameters;
  /** Asked about the nodes of the top circuit. */
  readonly exposureOf: ExposureOf;
  readonly spanAt: (place: number) => Span | undefined;
}

const componentRules = [checkConnections, checkPulls, checkStaticGate, checkRatios, checkSharing];

/** One message for each rule and place in the source, however many instances break the rule there. */
export function checkRules(subject: Subject): Diagnostic[] {
  const tallies = new Map<string, { first: Violation; span: Span; count: number }>();
  const { netlist, exposureOf, parameters = genericParameters(netlist) } = subject;
  for (const violation of violationsIn(new RuleContext(netlist, exposureOf, parameters))) {
    const { code, element } = violation;
    const span = subject.spanAt(element.place);
    if (!span || isSilenced(span, code) || isSilencedAround(element, code, subject)) continue;
    const key = `${code} ${element.place}`;
    const tally = getOrMake(tallies, key, () => ({ first: violation, span, count: 0 }));
    tally.count++;
  }
  return [...tallies.values()].map(({ first, span, count }) => ({
    span,
    severity: first.isError ? "error" : "warning",
    code: first.code,
    message: first.message() + (count > 1 ? ` (and ${counted(count - 1, "more instance")})` : ""),
  }));
}

function* violationsIn(context: RuleContext): Iterable<Violation> {
  yield* checkForcedShorts(context);
  for (const component of context.components())
    for (const rule of componentRules) yield* rule(context, component);
}

/** A comment on an instance covers all that is inside it. */
function isSilencedAround({ instance }: Element, code: string, { netlist, spanAt }: Subject): boolean {
  for (let inner = instance; inner !== topInstance; inner = netlist.instances.instance[inner]) {
    const span = spanAt(netlist.instances.place[inner]);
    if (span && isSilenced(span, code)) return true;
  }
  return false;
}
