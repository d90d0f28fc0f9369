/** Finding, replacing and stopping the daemon. */
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { release } from "../stream/format/release";
import { Connection } from "./connection";
import { type Address, builtAtMs, builtProgram, type Home } from "./home";
import { launchDaemon, NoDaemon } from "./launch";
import {
  controlInterface,
  type ControlMethods,
  type DaemonStatus,
  type InterfaceName,
  type Methods,
} from "../protocol/protocol";

const startLimitMs = 60_000;

/**
 * Connects to the daemon of `home`. If there is none, or it is older than this client, a new one is started, unless
 * `signal` has aborted by then.
 */
export async function connectToDaemon<Table extends Methods<Table>>(
  home: Home,
  wanted: InterfaceName,
  signal?: AbortSignal,
): Promise<Connection<Table>> {
  const deadline = Date.now() + startLimitMs;
  let hasFailed = false;
  for (let hasLaunched = false; ; hasLaunched = !hasFailed) {
    const address = home.readAddress();
    // Whichever daemon our own candidate has left in place will do.
    const isFit = address && (hasLaunched || !isOutdated(address));
    const connection = isFit && (await Connection.open<Table>(address, wanted));
    if (connection) return connection;
    if (hasFailed) throw new NoDaemon(`the daemon could not start; ${home.logFile} says why`);
    if (Date.now() >= deadline)
      throw new NoDaemon(`the daemon did not answer within ${startLimitMs / 1000} s; see ${home.logFile}`);
    signal?.throwIfAborted();
    ({ hasFailed } = await launchDaemon(home, deadline));
  }
}

/**
 * For a candidate that holds the home's lock. Were a client to stop the old daemon, the old one's clients could start
 * it again before the new one was up, to be stopped again in its turn.
 */
export async function stopIfOutdated(home: Home): Promise<void> {
  const address = home.readAddress();
  if (address && isOutdated(address)) await stopAt(address, { replaced: true });
}

export async function daemonStatus(home: Home): Promise<DaemonStatus | undefined> {
  const control = await openControl(home.readAddress());
  return control?.call("status", {}).finally(() => control.close());
}

/** Returns once the daemon has put its runs away and ended. False if there was none. */
export function stopDaemon(home: Home, options: { replaced?: boolean } = {}): Promise<boolean> {
  return stopAt(home.readAddress(), options);
}

async function stopAt(address: Address | undefined, options: { replaced?: boolean }): Promise<boolean> {
  const control = await openControl(address);
  if (!control) return false;
  // If the call fails, the daemon was going already.
  await control.call("stop", options).catch(() => {});
  await control.closed;
  return true;
}

async function openControl(address: Address | undefined): Promise<Connection<ControlMethods> | undefined> {
  return address && Connection.open<ControlMethods>(address, controlInterface);
}

function isOutdated(address: Address): boolean {
  // Without its files, as after an upgrade, a daemon cannot start a worker.
  if (!existsSync(address.program)) return true;
  const order = address.release.localeCompare(release, "en", { numeric: true });
  if (order !== 0) return order < 0;
  const own = builtProgram("daemon");
  if (address.builtAtMs >= builtAtMs(own)) return false;
  const isRebuilt = builtAtMs(address.program) !== address.builtAtMs;
  return isRebuilt || !haveSameCode(dirname(address.program), dirname(own));
}

/** Two installations of one build differ only in the dates of their files. */
function haveSameCode(first: string, second: string): boolean {
  try {
    return ["daemon.bundle.js", "worker.bundle.js"].every((name) =>
      readFileSync(join(first, name)).equals(readFileSync(join(second, name))),
    );
  } catch {
    return false;
  }
}
