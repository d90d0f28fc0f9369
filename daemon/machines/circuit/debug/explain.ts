// One step of "why?": how a node, a bus or a word came by its value, and which questions that raises.
import { placeAt } from "../../../../language/netlist/names";
import type { Place } from "../../../../language/source/source-file";
import type { Action, Vector } from "../../../../language/stimulus/stimulus";
import type { Cause } from "../../inspector";
import { comparePoints, justBefore, origin, type Point } from "../../point";
import { digitsIn, type Holder, isWord } from "../names";
import { X } from "../network/signals";
import type { Scene } from "../scene";
import { digitOf, formatDigits } from "../values";
import { type Account, declarationOf, type Lead } from "./account";
import { accountOfWrite } from "./cell-accounts";
import { accountOfKnown } from "./known-levels";
import { Vicinity } from "./paths";
import { accountOfStandingUnknown, accountOfUnknown } from "./unknown-levels";

/** Runs on to `at`, where the holder took its value. */
export function explain(scene: Scene, holder: Holder, at: Point): Cause {
  if (comparePoints(at, origin) === 0) return explainUnchanged(scene, holder);
  scene.run({ until: justBefore(at) });
  const switched = new Set(scene.changes().map(({ node }) => node));
  const { line } = scene.driver;
  scene.run({ until: at });
  if (isWord(holder) && at.subStep === 0) return explainUnchanged(scene, holder);
  if (isWord(holder)) return causeOf(scene, holder, accountOfWrite(scene.circuit, holder));
  if (holder.nodes.length > 1) return causeOf(scene, holder, accountOfBus(scene, holder));
  const [node] = holder.nodes;
  const place = line && scene.driver.placeOf(line);
  if (scene.atRest) return causeOf(scene, holder, { how: "restored from saved levels", place, leads: [] });
  return causeOf(
    scene,
    holder,
    at.subStep === 0 ? accountOfInput(scene, node, place) : accountOfWave(scene, node, switched),
  );
}

/** For what has had its value from the start. An X is still worth explaining: something has failed to clear it. */
export function explainUnchanged(scene: Scene, holder: Holder): Cause {
  const { circuit } = scene;
  if (isWord(holder)) {
    const { contents, place } = holder.cell.element;
    const how = digitsIn(circuit, holder).includes("X")
      ? "X was born here: the word has never been written"
      : `as ${contents ? "loaded" : "it was"} at the start`;
    return causeOf(scene, holder, { how, place: placeAt(circuit.netlist, place), leads: [] });
  }
  const [node] = holder.nodes;
  if (holder.nodes.length > 1) {
    return causeOf(scene, holder, {
      how: "no bit has changed since the start",
      place: declarationOf(circuit, node),
      leads: leadsToBits(scene, holder, new Set()),
    });
  }
  if (circuit.levels[node] === X)
    return causeOf(scene, holder, accountOfStandingUnknown(circuit, node), scene.point);
  return causeOf(scene, holder, accountOfFirstLevel(scene, node));
}

function causeOf(scene: Scene, holder: Holder, { how, place, leads }: Account, before?: Point): Cause {
  const { circuit, names, point } = scene;
  const earlier = new Map(before ? [] : scene.changes().map(({ node, from }) => [node, from]));
  const causes = new Map<string, Cause>();
  for (const { subject, role, how, isSimultaneous } of leads) {
    const lead =
      typeof subject === "number"
        ? names.lasting([subject])
        : isWord(subject)
          ? subject
          : names.lasting(subject.nodes);
    const digits =
      isSimultaneous || isWord(lead)
        ? digitsIn(circuit, lead)
        : lead.nodes.map((node) => digitOf(earlier.get(node) ?? circuit.levels[node])).join("");
    const at = isSimultaneous ? point : (before ?? justBefore(point));
    if (causes.get(lead.name)?.role !== "data")
      causes.set(lead.name, { name: lead.name, value: formatDigits(digits), role, at, how });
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

function accountOfBus(scene: Scene, bus: Vector): Account {
  const changed = new Set(scene.changes().map(({ node }) => node));
  return {
    how: `${scene.circuit.listOf(bus.nodes.filter((node) => changed.has(node)))} changed last`,
    place: declarationOf(scene.circuit, bus.nodes[0]),
    leads: leadsToBits(scene, bus, changed),
  };
}

/** A bus with an X in it is asked about for the X's sake. */
function leadsToBits({ circuit }: Scene, { nodes }: Vector, changed: ReadonlySet<number>): Lead[] {
  const unknown = nodes.filter((node) => circuit.levels[node] === X);
  const bits = unknown.length > 0 ? unknown : nodes.filter((node) => changed.has(node));
  return bits.map((node) => ({
    subject: node,
    role: "data",
    how: "is one of its bits",
    isSimultaneous: true,
  }));
}

function accountOfWave({ circuit }: Scene, node: number, switched: ReadonlySet<number>): Account {
  const { simulator } = circuit;
  if (simulator.waves > simulator.waveLimit) {
    const how = `X was born here, of oscillation: it was still changing after ${simulator.waveLimit} waves`;
    return { how, place: declarationOf(circuit, node), leads: [] };
  }
  const vicinity = new Vicinity(circuit, node, "lastWave");
  const path = circuit.levels[node] === X ? undefined : vicinity.definitePath();
  return path ? accountOfKnown(vicinity, path, switched) : accountOfUnknown(vicinity);
}

/** `stepping` is the line that asked for this settle. */
function accountOfInput(scene: Scene, node: number, stepping: Place | undefined): Account {
  const { circuit, driver } = scene;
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
  const line = driver.stimulus.lines.findLast(
    ({ action }, index) => index <= driver.cursor.index && drivesOf(action, node) !== "",
  );
  if (!line || !drivesOf(line.action, node).includes(digit))
    return { how: `${birth}an input, driven from outside the script`, leads: [] };
  const by = line.action.kind === "clock" ? "the clock" : "the script";
  return { how: `${birth}an input, driven by ${by}`, place: driver.placeOf(line), leads: [] };
}

/** Every digit that an action may give a node. */
function drivesOf(action: Action, node: number): string {
  const digitFor = (nodes: readonly number[], drives: string): string =>
    drives.charAt(nodes.lastIndexOf(node));
  switch (action.kind) {
    case "drive":
      return digitFor(action.nodes, action.drives);
    case "test":
      return action.clock === node ? "01" : digitFor(action.nodes, action.drives);
    case "clock":
    case "sequence": {
      const { vector, values = [] } = action.sequence ?? {};
      return values.map((drives) => digitFor(vector?.nodes ?? [], drives)).join("");
    }
    default:
      return "";
  }
}

function accountOfFirstLevel({ circuit }: Scene, node: number): Account {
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
