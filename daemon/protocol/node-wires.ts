import type { MessagePort, Worker } from "node:worker_threads";
import type { WebSocket } from "ws";
import { pack, unpack } from "../stream/format/packing";
import type { Wire } from "./wire";

export function socketWire(socket: WebSocket): Wire {
  return {
    send: (message) => socket.send(pack(message)),
    listen(hear) {
      socket.removeAllListeners("message").on("message", (data: Buffer) => hear(tryUnpack(data)));
    },
  };
}

export function portWire(port: MessagePort | Worker): Wire {
  return {
    send: (message) => port.postMessage(message),
    listen: (hear) => void port.on("message", hear),
  };
}

function tryUnpack(bytes: Uint8Array): unknown {
  try {
    return unpack(bytes);
  } catch {
    return undefined;
  }
}
