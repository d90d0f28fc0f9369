/** Starting a candidate for a home's daemon. If several start at once, one wins and the others exit. */
import { type ChildProcess, spawn } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { parse } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { reasonOf, UserError } from "../../language/base/user-error";
import { builtProgram, type Home } from "./home";

/** No daemon is running, and none can be started. */
export class NoDaemon extends UserError {
  override readonly name = "NoDaemon";
}

const pollEveryMs = 5;

/**
 * Returns when the new process has become the daemon, or has ended. It is not enough that some daemon has appeared:
 * a candidate that was left running would take the place of that one when it is stopped.
 */
export async function launchDaemon(home: Home, deadline: number): Promise<{ hasFailed: boolean }> {
  const stale = home.readAddress();
  const candidate = spawnCandidate(home);
  let exitStatus: number | undefined;
  candidate.on("error", () => (exitStatus = 1)).on("exit", (status) => (exitStatus = status ?? 0));
  while (exitStatus === undefined && Date.now() < deadline) {
    await delay(pollEveryMs);
    const address = home.readAddress();
    // A dead daemon may have had the same process id.
    if (address && address.pid === candidate.pid && address.token !== stale?.token) break;
  }
  return { hasFailed: Boolean(exitStatus) };
}

function spawnCandidate(home: Home): ChildProcess {
  const log = openLog(home);
  const candidate = spawn(process.execPath, [builtProgram("daemon")], {
    // Windows will not remove a process's working folder.
    cwd: parse(home.folder).root,
    detached: true,
    windowsHide: true,
    stdio: ["ignore", log, log],
    // Inside VS Code the program is Electron, which must be told to be Node. The client's own flags are not ours.
    env: { ...process.env, TARRAGON_HOME: home.folder, ELECTRON_RUN_AS_NODE: "1", NODE_OPTIONS: "" },
  });
  closeSync(log);
  candidate.unref();
  return candidate;
}

function openLog(home: Home): number {
  try {
    home.create();
    return openSync(home.logFile, "a", 0o600);
  } catch (error) {
    throw new NoDaemon(
      `the daemon cannot use its home, ${home.folder}: ${reasonOf(error)}; set TARRAGON_HOME to a folder that you can write`,
    );
  }
}
