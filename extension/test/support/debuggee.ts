import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startRun } from "../../../daemon/service/worker/begin";
import { localRun } from "../../../daemon/service/worker/local-run";
import { EventEmitter } from "./vscode";

/** A real run of the first of `files`, in this process, at its end. */
export async function debuggeeOf(files) {
  const folder = mkdtempSync(join(tmpdir(), "tarragon-"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const run = localRun(startRun({ program: join(folder, Object.keys(files)[0]) }).run);
  rmSync(folder, { recursive: true });
  return { run, state: await run.call("travel", {}) };
}

export function debuggeesOf(current) {
  const changes = new EventEmitter();
  const debuggees = { current, require: () => debuggees.current, onDidChange: changes.event };
  debuggees.show = (next) => {
    debuggees.current = next;
    changes.fire();
  };
  return debuggees;
}

export const inverter = {
  "inverter.sim": "p in Vdd out 2 4\nn in out GND 2 4\n",
  "inverter.cmd": "stepsize 10\nw in out\nl in\ns\nh in\ns\n",
};
