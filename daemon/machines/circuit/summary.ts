import { topInstance } from "../../../language/netlist/netlist";
import type { Summary } from "../machine";
import type { Scene } from "./scene";
import { textOfFile } from "./script/files";
import { X } from "./network/signals";
import { digitOf } from "./values";

export function summaryOf(scene: Scene): Summary {
  const { circuit, driver } = scene;
  const { exitStatus, timeFs } = driver.cursor;
  const files = driver.files.map((file) => [file.path, textOfFile(circuit.netlist, file)] as const);
  const nodes = Array.from(
    shownNodes(scene),
    ([name, node]) => [name, digitOf(circuit.levels[node])] as const,
  );
  return {
    state: { nodes: Object.fromEntries(nodes), timeNs: timeFs / 1e6 },
    remarks: [
      ...tally(scene),
      ...adviceOnUnknowns(scene),
      ...(timeFs > 0 ? [`simulated ${durationOf(timeFs)}`] : []),
    ],
    ...(files.length > 0 && { files: Object.fromEntries(files) }),
    ...(exitStatus !== 0 && { exitStatus }),
  };
}

function durationOf(timeFs: number): string {
  const units = ["fs", "ps", "ns", "µs", "ms", "s"];
  const power = Math.min(Math.floor(Math.log10(timeFs) / 3), units.length - 1);
  return `${Number((timeFs / 1000 ** power).toPrecision(6))} ${units[power]}`;
}

function tally({ driver }: Scene): string[] {
  const { checksPassed, checksFailed } = driver.cursor;
  const total = checksPassed + checksFailed;
  const assertions = `${total} assertion${total === 1 ? "" : "s"}`;
  if (checksFailed > 0) return [`${checksFailed} of ${assertions} failed`];
  return total > 0 ? [`${assertions} passed`] : [];
}

function adviceOnUnknowns({ circuit, driver }: Scene): string[] {
  if (driver.cursor.checksFailed === 0 || circuit.parts.model.initialLevel === "any") return [];
  const { levels } = circuit;
  const unknowns = levels.reduce((count, level) => count + Number(level === X), 0);
  if (unknowns < 0.9 * levels.length) return [];
  return [
    `${unknowns} of ${levels.length} nodes are X; if this chip cannot be reset from X, try --initial-level any`,
  ];
}

/** The top circuit's nodes under all their names, then those that are watched, plotted or printed. */
function* shownNodes({ circuit, driver }: Scene): Iterable<[name: string, node: number]> {
  const { netlist, names } = circuit;
  const { aliases, texts, controls } = netlist;
  for (const node of names.rowsIn("nodes", topInstance)) yield [circuit.nameOf(node), node];
  for (const alias of names.rowsIn("aliases", topInstance))
    yield [texts[aliases.name[alias]], aliases.node[alias]];
  for (const { name, nodes } of [
    ...driver.setup.watched,
    ...controls.outputs.flatMap(({ probes }) => probes),
  ]) {
    if (names.findNode(name) === nodes[0]) yield [name, nodes[0]];
    else for (const node of nodes) yield [circuit.nameOf(node), node];
  }
}
