/**
 * One step of "why?": how a node, a bus or a word came by its value, and which questions that raises.
 *
 * A node's last change is only half the answer. A precharged bus rose long ago, and carries a 1 now because
 * nothing has since pulled it low; a node that was X from the start has never changed at all. So the answer joins
 * the last change to the node's *standing*: whatever keeps it as it is at the point that was asked about.
 */
import { placeAt } from "../../../../language/circuit/netlist/names";
import type { Vector } from "../../../../language/circuit/stimulus/stimulus";
import type { Place } from "../../../../language/source/source-file";
import type { Cause } from "../../inspector";
import { comparePoints, justBefore, origin, type Point } from "../../point";
import { digitsIn, type Holder, isWord } from "../names";
import { type Level, X } from "../network/signals";
import type { CircuitContext } from "../context";
import { digitOf, formatDigits } from "../values";
import { type Account, declarationOf, type Lead } from "./account";
import { accountOfWrite } from "./cell-accounts";
import { foldedIntoGate } from "./gates";
import { accountOfKnown, accountOfStandingKnown } from "./known-levels";
import { Vicinity } from "./paths";
import { accountOfStandingUnknown, accountOfUnknown } from "./unknown-levels";

/** Far more than a person would read. A bus or a path may have any number. */
const leadLimit = 256;

interface Standing extends Cause {
  readonly isFedBack?: boolean;
}

/** Runs on to `at`, where the holder took its value. */
export function explain(
  context: CircuitContext,
  holder: Holder,
  at: Point,
  standing?: Standing,
  foldsGates = false,
): Cause {
  if (comparePoints(at, origin) === 0) {
    return standing?.value.includes("X")
      ? standing
      : causeOf(context, holder, accountOfStart(context, holder), "now");
  }
  context.run({ until: justBefore(at) });
  const switched = new Set(context.changes().map(({ node }) => node));
  const { place } = context.driver;
  context.run({ until: at });
  const account = accountOfChange(context, holder, switched, place);
  const cause = causeOf(context, holder, account, "lastWave");
  // For an X, the answer is where it first arose, and not what has kept it since.
  const whole =
    standing?.value === cause.value && !cause.value.includes("X") ? joined(cause, standing) : cause;
  // A contest that has begun since is worth more than a short answer.
  const isPlain = account.puller !== undefined && !standing?.how.includes("; ");
  if (!foldsGates || !isPlain) return whole;
  // A gate's inputs are shown as they were at one time: the later, unless it is a latch that remembers the earlier.
  const isHeld =
    whole !== cause && !standing?.isFedBack && standing?.causes?.some(({ role }) => role === "data");
  return (
    foldedIntoGate(context, isHeld ? { ...cause, causes: standing?.causes } : cause, account.puller) ?? whole
  );
}

export function standingOf(context: CircuitContext, holder: Holder): Standing {
  const { circuit } = context;
  if (isWord(holder) || holder.nodes.length > 1)
    return causeOf(context, holder, accountOfStart(context, holder), "now");
  const [node] = holder.nodes;
  const account =
    circuit.levels[node] === X
      ? accountOfStandingUnknown(circuit, node)
      : accountOfStandingKnown(new Vicinity(circuit, node, "now"));
  return { ...causeOf(context, holder, account, "now"), ...(account.isFedBack && { isFedBack: true }) };
}

/** Data that still bears on a node is asked about as of the later point, and so is any that has come to bear on it. */
function joined(change: Cause, standing: Cause): Cause {
  if (comparePoints(change.at, standing.at) === 0) return change;
  const lasting = new Map(
    standing.causes?.filter(({ role }) => role === "data").map((cause) => [cause.name, cause]),
  );
  const causes = (change.causes ?? []).map((cause) => {
    const later = lasting.get(cause.name);
    lasting.delete(cause.name);
    return cause.role === "data" && later?.how === cause.how ? later : cause;
  });
  const isNews = addsTo(change, standing, lasting.size > 0);
  const how = isNews ? `${change.how}; at moment ${standing.at.moment} it is ${standing.how}` : change.how;
  return { ...change, how, causes: isNews ? [...lasting.values(), ...causes] : causes };
}

/** A contest is worth telling of, and so is a path that has taken over from an input, or that other data bears on. */
function addsTo(change: Cause, standing: Cause, hasOtherData: boolean): boolean {
  const [headline, outcome] = standing.how.split("; ");
  if (outcome) return !change.how.includes(outcome);
  if (change.how.startsWith("an input") && headline.startsWith("pulled")) return true;
  return hasOtherData && !change.how.startsWith(headline);
}

function causeOf(
  context: CircuitContext,
  holder: Holder,
  { how, place, leads }: Account,
  when: "now" | "lastWave",
): Cause {
  const { circuit, point } = context;
  const causes = new Map<string, Cause>();
  const undone = new Map(when === "now" ? [] : context.changes().map(({ node, from }) => [node, from]));
  for (const lead of leads.slice(0, leadLimit)) {
    const cause = openCause(context, lead, when === "now" || lead.isSimultaneous ? undefined : undone);
    if (causes.get(cause.name)?.role !== "data") causes.set(cause.name, cause);
  }
  const value = formatDigits(digitsIn(circuit, holder));
  return {
    name: holder.name,
    value,
    role: "data",
    at: point,
    how,
    ...(place && { place }),
    causes: [...causes.values()],
  };
}

/** It is asked about as of now, or else as of the sub-step before, whose levels differ by `undone`. */
function openCause(
  context: CircuitContext,
  { subject, role, how }: Lead,
  undone?: ReadonlyMap<number, Level>,
): Cause {
  const { circuit, names, point } = context;
  const at = undone ? justBefore(point) : point;
  if (typeof subject !== "number" && isWord(subject)) {
    return { name: subject.name, value: formatDigits(digitsIn(circuit, subject)), role, at, how };
  }
  const { name, nodes } = names.lasting(typeof subject === "number" ? [subject] : subject.nodes);
  const digits = nodes.map((node) => digitOf(undone?.get(node) ?? circuit.levels[node]));
  return { name, value: formatDigits(digits.join("")), role, at, how };
}

/** `line` is the script's line that the sub-step belongs to. */
function accountOfChange(
  context: CircuitContext,
  holder: Holder,
  switched: ReadonlySet<number>,
  line: Place | undefined,
): Account {
  const isWave = context.point.subStep > 0;
  if (isWord(holder))
    return isWave ? accountOfWrite(context.circuit, holder) : accountOfStart(context, holder);
  if (holder.nodes.length > 1) return accountOfBus(context, holder);
  if (context.atRest) return { how: "restored from saved levels", place: line, leads: [] };
  return isWave
    ? accountOfWave(context, holder.nodes[0], switched)
    : accountOfInput(context, holder.nodes[0], line);
}

function accountOfStart(context: CircuitContext, holder: Holder): Account {
  const { circuit } = context;
  if (isWord(holder)) {
    const { contents, place } = holder.cell.element;
    const how = digitsIn(circuit, holder).includes("X")
      ? "X was born here: the word has never been written"
      : `as ${contents ? "loaded" : "it was"} at the start`;
    return { how, place: placeAt(circuit.netlist, place), leads: [] };
  }
  const [node] = holder.nodes;
  if (holder.nodes.length === 1) return accountOfFirstLevel(context, node);
  return {
    how: "no bit has changed since the start",
    place: declarationOf(circuit, node),
    leads: leadsToBits(context, holder, new Set()),
  };
}

function accountOfBus(context: CircuitContext, bus: Vector): Account {
  const changed = new Set(context.changes().map(({ node }) => node));
  return {
    how: `${context.circuit.listOf(bus.nodes.filter((node) => changed.has(node)))} changed last`,
    place: declarationOf(context.circuit, bus.nodes[0]),
    leads: leadsToBits(context, bus, changed),
  };
}

/** If a bus has bits at X, the question is about those. */
function leadsToBits({ circuit }: CircuitContext, { nodes }: Vector, changed: ReadonlySet<number>): Lead[] {
  const unknown = nodes.filter((node) => circuit.levels[node] === X);
  const bits = unknown.length > 0 ? unknown : nodes.filter((node) => changed.has(node));
  return bits.map((node) => ({
    subject: node,
    role: "data",
    how: "is one of its bits",
    isSimultaneous: true,
  }));
}

function accountOfWave({ circuit }: CircuitContext, node: number, switched: ReadonlySet<number>): Account {
  const { simulator } = circuit;
  if (simulator.specialWave === "bias") {
    const how =
      "self-biased: at the other level, its own loop would turn on the transistor that pulls it here";
    return { how, place: declarationOf(circuit, node), leads: [] };
  }
  if (simulator.specialWave === "race") {
    const how = `decided by rough RC delays, in a race among ${circuit.listOf(simulator.race)}`;
    return { how, place: declarationOf(circuit, node), leads: [] };
  }
  if (simulator.specialWave === "damped") {
    const how = `X was born here, of oscillation: it was still changing after ${simulator.waveLimit} waves`;
    return { how, place: declarationOf(circuit, node), leads: [] };
  }
  const vicinity = new Vicinity(circuit, node, "lastWave");
  const path = circuit.levels[node] === X ? undefined : vicinity.definitePath();
  return path ? accountOfKnown(vicinity, path, switched) : accountOfUnknown(vicinity);
}

/** `stepping` is the line that asked for this settle. */
function accountOfInput(context: CircuitContext, node: number, stepping: Place | undefined): Account {
  const { circuit, driver } = context;
  const digit = circuit.inputOf(node);
  const generator = driver.inputs.generatorOf(node);
  const birth = circuit.levels[node] === X ? "X was born here: " : "";
  if (generator)
    return {
      how: `${birth}driven by its generator`,
      place: placeAt(circuit.netlist, generator.place),
      leads: [],
    };
  if (digit === "Z") return { how: `${birth}set afresh at the start of a run`, place: stepping, leads: [] };
  const origin = driver.originOf(node);
  if (!origin?.digits.includes(digit))
    return { how: `${birth}an input, driven from outside the script`, leads: [] };
  const by = origin.isClock ? "the clock" : "the script";
  return { how: `${birth}an input, driven by ${by}`, place: origin.place, leads: [] };
}

function accountOfFirstLevel({ circuit }: CircuitContext, node: number): Account {
  const { netlist, network } = circuit;
  const condition = netlist.controls.initialLevels.findLast((it) => it.node === node);
  if (condition && !network.fixed.has(node))
    return { how: "set by an initial condition", place: placeAt(netlist, condition.place), leads: [] };
  return {
    how: network.fixed.has(node) ? "a supply" : "as it was at the start",
    place: declarationOf(circuit, node),
    leads: [],
  };
}
