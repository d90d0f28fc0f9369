/** Finding, replacing and stopping the daemon. */
import { existsSync } from "node:fs";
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
  for (;;) {
    const connection = await openCurrent<Table>(home, wanted);
    if (connection) return connection;
    if (hasFailed) throw new NoDaemon(`the daemon could not start; ${home.logFile} says why`);
    if (Date.now() >= deadline)
      throw new NoDaemon(`the daemon did not answer within ${startLimitMs / 1000} s; see ${home.logFile}`);
    signal?.throwIfAborted();
    ({ hasFailed } = await launchDaemon(home, deadline));
  }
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

/** Undefined if there is no daemon, or there was an outdated one, which has now been stopped. */
async function openCurrent<Table extends Methods<Table>>(
  home: Home,
  wanted: InterfaceName,
): Promise<Connection<Table> | undefined> {
  const address = home.readAddress();
  if (address && isOutdated(address)) await stopAt(address, { replaced: true });
  return address && Connection.open<Table>(address, wanted);
}

function isOutdated(address: Address): boolean {
  // Without its files, as after an upgrade, a daemon cannot start a worker.
  if (!existsSync(address.program)) return true;
  const order = address.release.localeCompare(release, "en", { numeric: true });
  return order === 0 ? address.builtAtMs < builtAtMs(builtProgram("daemon")) : order < 0;
}
