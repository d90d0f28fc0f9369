/**
 * Keeps a second opener out of a folder. The holder listens on a local socket, which the system closes when its
 * process dies: so a lock is never stale, nobody waits for one to time out, and no process ID is trusted.
 */
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, readdirSync, realpathSync, rmSync, symlinkSync, unlinkSync } from "node:fs";
import { connect, createServer, type Server } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { systemCodeOf } from "../../../language/source/user-error";

export const lockFolderName = "lock";

/** The shortest limit, of any system, on the path of a socket. */
const socketPathLimitBytes = 103;

export type Release = () => Promise<void>;

/** Undefined if another holds the lock. Two who ask at the same instant may both be refused. */
export function lockFolder(folder: string): Promise<Release | undefined> {
  return process.platform === "win32" ? lockByPipe(folder) : lockBySocket(join(folder, lockFolderName));
}

async function lockByPipe(folder: string): Promise<Release | undefined> {
  const name = createHash("sha256").update(realpathSync.native(folder).toLowerCase()).digest("hex");
  try {
    const server = await listenAt(`\\\\.\\pipe\\tarragon-volume-${name}`);
    return () => stop(server);
  } catch (error) {
    if (systemCodeOf(error) === "EADDRINUSE") return undefined;
    throw error;
  }
}

/** Each opener first listens on a socket of its own, and only then looks for others. So of any two, one sees the other. */
async function lockBySocket(folder: string): Promise<Release | undefined> {
  mkdirSync(folder, { recursive: true });
  const own = randomBytes(6).toString("hex");
  const isTooLong = Buffer.byteLength(join(folder, own)) > socketPathLimitBytes;
  const reach = isTooLong ? join(tmpdir(), `tarragon-${own}`) : folder;
  if (isTooLong) symlinkSync(folder, reach);
  try {
    const server = await listenAt(join(reach, own));
    const release = async (): Promise<void> => {
      await stop(server);
      rmSync(join(folder, own), { force: true });
    };
    let isHeld = false;
    try {
      isHeld = await isAlone(reach, own);
    } finally {
      if (!isHeld) await release();
    }
    return isHeld ? release : undefined;
  } finally {
    if (isTooLong) unlinkSync(reach);
  }
}

async function isAlone(folder: string, own: string): Promise<boolean> {
  const sockets = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isSocket());
  for (const { name } of sockets) {
    if (name === own) continue;
    if (await answers(join(folder, name))) return false;
    rmSync(join(folder, name), { force: true });
  }
  // Another may have taken ours for a dead one, in the instant before it listened.
  return sockets.some(({ name }) => name === own);
}

async function answers(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, "connect");
    return true;
  } catch (error) {
    return !["ECONNREFUSED", "ENOENT"].includes(systemCodeOf(error) ?? "");
  } finally {
    socket.destroy();
  }
}

async function listenAt(path: string): Promise<Server> {
  const server = createServer((socket) => socket.destroy()).listen({ path, exclusive: true });
  await once(server, "listening");
  // An open volume does not keep its process alive.
  return server.unref();
}

function stop(server: Server): Promise<void> {
  return new Promise((resolve) => server.close(() => resolve()));
}
