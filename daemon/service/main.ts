/** The daemon's process. Clients start it; several may do so at once, and one of those processes stays. */
import { existsSync } from "node:fs";
import { lock } from "proper-lockfile";
import { Connection } from "../client/connection";
import { stopIfOutdated } from "../client/control";
import { Home } from "../client/home";
import { controlInterface } from "../protocol/protocol";
import { defaultBudgetMb } from "./catalogue";
import { Daemon } from "./daemon";
import { numberFromEnvironment } from "./environment";
import { log } from "./log";
import { Workers } from "./workers";

const defaultIdleMinutes = 60;

async function isAnotherAlive(home: Home): Promise<boolean> {
  const address = home.readAddress();
  const connection = address && (await Connection.open(address, controlInterface));
  connection?.close();
  return connection !== undefined;
}

/** The lock is held only while choosing, so a daemon that is killed later leaves none behind. */
async function elect(home: Home): Promise<Daemon | undefined> {
  const unlock = await lock(home.addressFile, {
    realpath: false,
    // Long enough for a busy disk to take the address file.
    stale: 5000,
    retries: { retries: 1000, factor: 1, minTimeout: 20, randomize: true },
    // A daemon that has lost the election this way finds out from the address file.
    onCompromised: () => {},
  });
  try {
    await stopIfOutdated(home);
    if (await isAnotherAlive(home)) return undefined;
    const daemon = new Daemon(home, new Workers(), {
      idleMs: numberFromEnvironment("TARRAGON_IDLE_MINUTES", defaultIdleMinutes) * 60_000,
      budgetBytes: numberFromEnvironment("TARRAGON_BUDGET_MB", defaultBudgetMb) * 2 ** 20,
    });
    await daemon.begin();
    return daemon;
  } finally {
    await unlock().catch(() => {});
  }
}

async function main(): Promise<void> {
  const home = new Home();
  // The client has made the home. If that has since been removed, nobody is waiting for a daemon in it.
  if (!existsSync(home.runsFolder)) process.exit(0);
  const daemon = await elect(home);
  if (!daemon) process.exit(0);
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => void daemon.stop(signal));
  // A file that outgrows its limit is to fail as a write does. Unheard, the signal would end the process.
  if (process.platform !== "win32") process.on("SIGXFSZ", () => {});
  // The runs are in their workers and their streams, so a slip here need not cost them.
  process.on("uncaughtException", (error) => log("unexpected", error));
}

main().catch((error: unknown) => {
  log("cannot start", error);
  process.exit(1);
});
