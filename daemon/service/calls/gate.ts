/** The daemon's socket. It lets in only a program that has read the token, and so is the user's own. */
import { createHash, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, STATUS_CODES } from "node:http";
import type { AddressInfo } from "node:net";
import { type WebSocket, WebSocketServer } from "ws";

export const messageLimitBytes = 4 * 2 ** 20;
const connectionLimit = 512;

interface Refusal {
  readonly status: number;
  readonly reason: string;
}

/** Listens on loopback, and returns the port. */
export async function openGate(token: string, admit: (socket: WebSocket) => void): Promise<number> {
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: messageLimitBytes,
    clientTracking: false,
  });
  const server = createServer((request, response) => {
    const { status, reason } = refusalOf(request, token) ?? { status: 426, reason: "this is a WebSocket" };
    response.writeHead(status, { connection: "close" }).end(`${reason}\n`);
  });
  server.maxConnections = connectionLimit;
  server.on("upgrade", (request, socket, head) => {
    const refusal = refusalOf(request, token);
    if (!refusal) return sockets.handleUpgrade(request, socket, head, admit);
    const answer = `HTTP/1.1 ${refusal.status} ${STATUS_CODES[refusal.status]}\r\nConnection: close\r\n\r\n${refusal.reason}\n`;
    socket.on("error", () => {}).end(answer, () => socket.destroy());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return (server.address() as AddressInfo).port;
}

function refusalOf({ headers }: IncomingMessage, token: string): Refusal | undefined {
  // Any web page may open a socket to loopback, but its browser always says where the page came from.
  if (headers.origin !== undefined) return { status: 403, reason: "a browser may not connect" };
  if (timingSafeEqual(hashOf(headers.authorization ?? ""), hashOf(`Bearer ${token}`))) return undefined;
  return { status: 401, reason: "the token is missing or wrong" };
}

function hashOf(text: string): Buffer {
  return createHash("sha256").update(text).digest();
}
