// Why a node is X: either the X arose here, or it came from somewhere else.
import { getOrMake } from "../../../../language/base/remember";
import { deviceOf } from "../devices";
import { Conduction, H, L, X } from "../network/signals";
import type { RunningCircuit } from "../running-circuit";
import { type Account, declarationOf, type Lead, routeOf, withCapacitance } from "./account";
import { accountOfCell } from "./cell-accounts";
import { contestantOf, sidesOf, voltageOf } from "./contests";
import { leadsToGates, leadsToSource, leadToGate } from "./known-levels";
import { type Path, Vicinity } from "./paths";

/** How many nodes are looked at in search of a loop that keeps itself X. */
const loopSearchLimit = 500;

export function accountOfUnknown(vicinity: Vicinity): Account {
  const { circuit, node } = vicinity;
  const paths = [vicinity.possiblePath(H), vicinity.possiblePath(L)].filter((path) => path !== undefined);
  const doubtful = paths
    .flatMap(({ devices }) => devices)
    .filter((device) => vicinity.conduction(device) === Conduction.unknown);
  if (doubtful.length > 0) return accountOfDoubt(vicinity, doubtful);
  const carrier = paths.find(({ source }) => source.level === X);
  if (carrier) return accountOfCarrier(vicinity, carrier);
  const place = placeOnPaths(vicinity, paths);
  const leads = paths.flatMap((path) => [...leadsToSource(vicinity, path), ...leadsToGates(vicinity, path)]);
  if (paths.length < 2)
    return {
      how: "X was born here, never driven: its first level has yet to arrive",
      place: declarationOf(circuit, node),
      leads: [],
    };
  const { contest } = vicinity;
  const voltage = contest ? `; that leaves ${voltageOf(circuit, contest)}` : "";
  if (paths.every(({ source }) => source.kind === "charge")) {
    const [high, low] = paths.map(({ source }) => withCapacitance(circuit, source.node));
    return {
      how: `X was born here, of shared charge: ${high} held 1 and ${low} held 0, and neither outweighs the other${voltage}`,
      place,
      leads,
    };
  }
  const [high, low] = paths.map((path) => contestantOf(circuit, path));
  const sides = contest ? sidesOf(vicinity, contest) : `high ${high}, and low ${low}`;
  return { how: `X was born here, in a fight of equals: ${sides}${voltage}`, place, leads };
}

/** For a node that has been X from the start, in terms of how things stand now. */
export function accountOfStandingUnknown(circuit: RunningCircuit, node: number): Account {
  const accounts = new Map<number, Account>();
  const accountOf = (other: number): Account => {
    return getOrMake(accounts, other, () => accountOfUnknown(new Vicinity(circuit, other, "now")));
  };
  const unknownIn = (leads: readonly Lead[]): number[] =>
    leads.flatMap(({ subject }) =>
      typeof subject === "number" && circuit.levels[subject] === X ? subject : [],
    );
  const leadsBack = (lead: Lead): boolean => {
    const seen = new Set(unknownIn([lead]));
    for (const other of seen) {
      if (other === node || seen.size > loopSearchLimit) break;
      for (const next of unknownIn(accountOf(other).leads)) seen.add(next);
    }
    return seen.has(node);
  };
  const account = accountOf(node);
  const loop = account.leads.filter(leadsBack);
  if (loop.length === 0) return account;
  const partners = circuit.listOf([...new Set(unknownIn(loop))]);
  return {
    how: `X was born here, never driven to a known level: it is in a loop with ${partners} that nothing has set`,
    place: declarationOf(circuit, node),
    leads: account.leads.filter((lead) => !loop.includes(lead)),
  };
}

function accountOfDoubt(vicinity: Vicinity, devices: readonly number[]): Account {
  const { circuit } = vicinity;
  const gates = [...new Set(devices.map((device) => vicinity.gateOf(device)))];
  const { name, place } = deviceOf(circuit.netlist, devices[0]);
  return {
    how: `${circuit.listOf(gates)} ${gates.length === 1 ? "is" : "are"} X, so ${name} may or may not conduct`,
    place,
    leads: devices.map((device) => leadToGate(vicinity, device, "data")),
  };
}

function accountOfCarrier(vicinity: Vicinity, path: Path): Account {
  const { circuit, node } = vicinity;
  const { source, devices } = path;
  if (devices.length > 0) {
    return {
      how: `took ${source.kind === "charge" ? "the unknown charge of" : "an X from"} ${circuit.nameOf(source.node)} ${routeOf(circuit, path)}`,
      place: placeOnPaths(vicinity, [path]),
      leads: [...leadsToSource(vicinity, path), ...leadsToGates(vicinity, path)],
    };
  }
  if (source.cell) return accountOfCell(vicinity, source.cell);
  const how =
    source.kind === "input"
      ? "X was born here: it is driven to X from outside"
      : "X was born here, never driven: no path has yet brought it a level";
  return { how, place: declarationOf(circuit, node), leads: [] };
}

function placeOnPaths({ circuit, node }: Vicinity, paths: readonly Path[]): Account["place"] {
  const device = paths.flatMap(({ devices }) => devices).at(-1);
  return device === undefined ? declarationOf(circuit, node) : deviceOf(circuit.netlist, device).place;
}
