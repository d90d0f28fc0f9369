import { WebSocket } from "ws";
import { systemCodeOf, UserError } from "../../language/base/user-error";
import { Caller, type CallOptions } from "../protocol/caller";
import type { Address } from "./home";
import type { InterfaceName, Methods } from "../protocol/protocol";
import { closings, Lost, type Reply } from "../protocol/wire";
import { socketWire } from "../protocol/node-wires";

const handshakeLimitMs = 10_000;
const replyLimitBytes = 2 ** 29;

/** One conversation with one daemon, bound to one of its interfaces. */
export class Connection<Table extends Methods<Table>> {
  readonly closed: Promise<void>;
  private readonly caller: Caller;

  private constructor(
    private readonly socket: WebSocket,
    readonly address: Address,
  ) {
    this.caller = new Caller(socketWire(socket));
    this.closed = new Promise((resolve) => {
      socket.on("close", (code) => {
        const wasStopped = code === closings.stopped;
        this.caller.end(
          wasStopped ? new UserError("the daemon was stopped") : new Lost("the daemon has gone"),
        );
        resolve();
      });
    });
  }

  /** Undefined if whatever is at `address` is not the daemon that wrote it. */
  static async open<Table extends Methods<Table>>(
    address: Address,
    wanted: InterfaceName,
  ): Promise<Connection<Table> | undefined> {
    if (!mayBeAlive(address.pid)) return undefined;
    const socket = new WebSocket(`ws://127.0.0.1:${address.port}`, {
      headers: { authorization: `Bearer ${address.token}` },
      maxPayload: replyLimitBytes,
      perMessageDeflate: false,
    });
    const reply = await importInterface(socket, wanted);
    if (reply?.type === "bound" && reply.identity === address.identity)
      return new Connection(socket, address);
    socket.terminate();
    if (reply?.type === "refused") throw new UserError(reply.message);
    return undefined;
  }

  get isOpen(): boolean {
    return !this.caller.hasEnded;
  }

  call<Name extends keyof Table & string>(
    method: Name,
    params: Table[Name]["params"],
    options?: CallOptions<Table[Name]["part"]>,
  ): Promise<Table[Name]["result"]> {
    return this.caller.call(method, params, options);
  }

  close(): void {
    this.caller.end(new UserError("the connection to the daemon was closed"));
    this.socket.terminate();
  }
}

/** A live process proves nothing, since ids are used again, but a dead one saves a wait. */
function mayBeAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCodeOf(error) !== "ESRCH";
  }
}

async function importInterface(
  socket: WebSocket,
  { name, version }: InterfaceName,
): Promise<Reply | undefined> {
  const wire = socketWire(socket);
  const timer = setTimeout(() => socket.terminate(), handshakeLimitMs);
  const reply = await new Promise<unknown>((resolve) => {
    // Every error is followed by a close.
    socket.on("error", () => {}).on("close", () => resolve(undefined));
    socket.on("open", () => wire.send({ type: "import", name, lowest: version, highest: version }));
    wire.listen(resolve);
  });
  clearTimeout(timer);
  return reply as Reply | undefined;
}
