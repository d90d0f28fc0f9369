/** Finding, starting, replacing and stopping the daemon. */
import { spawn } from "node:child_process";
import { closeSync, existsSync, openSync } from "node:fs";
import { parse } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { reasonOf, UserError } from "../../language/source/user-error";
import { release } from "../stream/release";
import { Connection } from "./connection";
import { type Address, builtAtMs, builtProgram, type Home } from "./home";
import {
  controlInterface,
  type ControlMethods,
  type DaemonStatus,
  type InterfaceName,
  type Methods,
} from "./protocol";

/** No daemon is running, and none can be started. */
export class NoDaemon extends UserError {
  override readonly name = "NoDaemon";
}

const startLimitMs = 60_000;
const pollEveryMs = 5;

/** Connects to the daemon of `home`. If there is none, or it is older than this client, a new one is started. */
export async function reach<Table extends Methods<Table>>(
  home: Home,
  wanted: InterfaceName,
): Promise<Connection<Table>> {
  let tried: Address | undefined;
  let launch: Launch | undefined;
  for (const deadline = Date.now() + startLimitMs; Date.now() < deadline; await delay(pollEveryMs)) {
    const address = home.readAddress();
    if (address && address.token !== tried?.token) {
      tried = address;
      if (isOutdated(address)) await stopDaemon(home, { replaced: true });
      const connection = await Connection.open<Table>(address, wanted);
      if (connection) return connection;
    }
    if (launch?.status) throw new NoDaemon(`the daemon could not start; ${home.logFile} says why`);
    if (launch?.status === undefined) launch ??= launchDaemon(home);
    // Ours gave way to another daemon, which is now to be tried, or tried again.
    else launch = tried = undefined;
  }
  throw new NoDaemon(`the daemon did not answer within ${startLimitMs / 1000} s; see ${home.logFile}`);
}

export async function daemonStatus(home: Home): Promise<DaemonStatus | undefined> {
  const control = await openControl(home);
  return control?.call("status", {}).finally(() => control.close());
}

/** Returns once the daemon has put its runs away. False if there was none. */
export async function stopDaemon(home: Home, options: { replaced?: boolean } = {}): Promise<boolean> {
  const control = await openControl(home);
  if (!control) return false;
  // If the call fails, the daemon was going already.
  await control.call("stop", options).catch(() => {});
  await control.closed;
  return true;
}

async function openControl(home: Home): Promise<Connection<ControlMethods> | undefined> {
  const address = home.readAddress();
  return address && Connection.open<ControlMethods>(address, controlInterface);
}

function isOutdated(address: Address): boolean {
  // Without its files, as after an upgrade, a daemon cannot start a worker.
  if (!existsSync(address.program)) return true;
  const order = address.release.localeCompare(release, "en", { numeric: true });
  return order === 0 ? address.builtAtMs < builtAtMs(builtProgram("daemon")) : order < 0;
}

interface Launch {
  /** Its exit status, once it has exited. */
  status?: number;
}

function launchDaemon(home: Home): Launch {
  const log = openLog(home);
  const launch: Launch = {};
  const child = spawn(process.execPath, [builtProgram("daemon")], {
    // Windows will not remove a folder that a process stands in.
    cwd: parse(home.folder).root,
    detached: true,
    windowsHide: true,
    stdio: ["ignore", log, log],
    // Inside VS Code the program is Electron, which must be told to be Node. The client's own flags are not ours.
    env: { ...process.env, TARRAGON_HOME: home.folder, ELECTRON_RUN_AS_NODE: "1", NODE_OPTIONS: "" },
  });
  closeSync(log);
  child.on("error", () => (launch.status = 1)).on("exit", (status) => (launch.status = status ?? 0));
  child.unref();
  return launch;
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
