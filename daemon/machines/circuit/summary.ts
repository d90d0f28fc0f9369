import { topInstance } from "../../../language/circuit/netlist/netlist";
import { nanosecondFs } from "../../../language/circuit/reader/waveform";
import { counted, grouped } from "../../../language/base/counting";
import type { Summary } from "../machine";
import { describeTime } from "../time";
import type { Transcript } from "../transcript";
import { adviceOn } from "./advice";
import { probesOf } from "./names";
import type { CircuitContext } from "./context";
import { textOfFile } from "./script/files";
import { remarksOnScript } from "./script/remarks";
import { digitOf } from "./values";

export function summaryOf(context: CircuitContext, transcript: Transcript): Summary {
  const { circuit, driver } = context;
  const { exitStatus, timeFs } = driver.cursor;
  const files = driver.files.map((file) => [file.path, textOfFile(circuit.netlist, file)] as const);
  const logs = driver.display.logs.all();
  const nodes = Array.from(
    shownNodes(context),
    ([name, node]) => [name, digitOf(circuit.levels[node])] as const,
  );
  return {
    state: { nodes: Object.fromEntries(nodes), timeNs: timeFs / nanosecondFs },
    remarks: [
      ...remarksOnScript(context, transcript),
      ...tally(context),
      ...adviceOn(context, transcript),
      ...(timeFs > 0 ? [`simulated ${describeTime({ ticks: timeFs, unit: "fs" })}`] : []),
    ],
    ...(files.length > 0 && { files: Object.fromEntries(files) }),
    ...(logs.length > 0 && { logs }),
    ...(exitStatus !== 0 && { exitStatus }),
  };
}

function tally({ driver }: CircuitContext): string[] {
  const { checksPassed, checksFailed } = driver.cursor;
  const assertions = counted(checksPassed + checksFailed, "assertion");
  if (checksFailed > 0) return [`${grouped(checksFailed)} of ${assertions} failed`];
  return checksPassed > 0 ? [`${assertions} passed`] : [];
}

/** The top circuit's nodes under all their names, then those that are watched, plotted or printed. */
function* shownNodes({ circuit, driver }: CircuitContext): Iterable<[name: string, node: number]> {
  const { netlist, names } = circuit;
  const { aliases, texts } = netlist;
  for (const node of names.rowsIn("nodes", topInstance)) yield [circuit.nameOf(node), node];
  for (const alias of names.rowsIn("aliases", topInstance))
    yield [texts[aliases.name[alias]], aliases.node[alias]];
  for (const { name, nodes } of [...driver.setup.watched, ...driver.analyzed, ...probesOf(netlist)]) {
    if (names.findNode(name) === nodes[0]) yield [name, nodes[0]];
    else for (const node of nodes) yield [circuit.nameOf(node), node];
  }
}
