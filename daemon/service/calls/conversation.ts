import type { WebSocket } from "ws";
import type { InterfaceName } from "../../protocol/protocol";
import { closings, type Reply, type Request, type Wire } from "../../protocol/wire";
import { socketWire } from "../../protocol/node-wires";
import { Callee, parseRequest } from "../../protocol/callee";
import type { Answerer } from "../../protocol/methods";
import { log } from "../log";

export const messagesPerSecondLimit = 50_000;
/** A client that has left this much unread is not reading. */
const unreadLimitBytes = 64 * 2 ** 20;

export interface Export extends InterfaceName {
  answererFor(conversation: Conversation): Answerer;
}

/** One client, from its import of an interface until it leaves. */
export class Conversation {
  hasLeft = false;
  private readonly wire: Wire;
  private callee: Callee | undefined;
  private isHushed = false;
  private second = 0;
  private heardThisSecond = 0;

  constructor(
    private readonly socket: WebSocket,
    private readonly exports: readonly Export[],
    private readonly identity: string,
    onLeaving: (conversation: Conversation) => void,
  ) {
    const plain = socketWire(socket);
    const send: Wire["send"] = (message) => {
      if (socket.bufferedAmount > unreadLimitBytes) socket.terminate();
      else if (!this.isHushed) plain.send(message);
    };
    this.wire = { ...plain, send };
    this.wire.listen((message) => this.hear(message));
    // Every error is followed by a close.
    socket.on("error", () => {});
    socket.on("close", () => {
      this.hasLeft = true;
      this.callee?.cancelAll();
      onLeaving(this);
    });
  }

  /** Neither hears nor says any more. Calls that are under way end, for the client, when the socket closes. */
  mute(): void {
    this.isHushed = true;
    this.wire.listen(() => {});
  }

  close(code: number, reason: string): void {
    this.mute();
    this.socket.close(code, reason);
  }

  private hear(message: unknown): void {
    if (this.isFlooding())
      return this.close(closings.badMessage, `more than ${messagesPerSecondLimit} messages a second`);
    if (this.callee?.hear(message)) return;
    const request = this.callee ? undefined : parseRequest(message);
    if (request?.type === "import") this.wire.send(this.bind(request));
    else
      this.close(
        closings.badMessage,
        this.callee ? "a message that makes no sense" : "import an interface first",
      );
  }

  private bind({ name, lowest, highest }: Extract<Request, { type: "import" }>): Reply {
    const found = this.exports.find((candidate) => candidate.name === name);
    if (!found)
      return {
        type: "refused",
        reason: "unbound",
        message: `unbound: the daemon exports no interface '${name}'`,
      };
    const { version } = found;
    if (!(lowest <= version && version <= highest)) {
      const advice = version > highest ? "update the client" : "update Tarragon, and stop the daemon";
      const message = `wrong version: the daemon has version ${version} of ${name}, and the client needs ${lowest} to ${highest}; ${advice}`;
      return { type: "refused", reason: "wrong version", message };
    }
    this.callee = new Callee(this.wire, found.answererFor(this), log);
    return { type: "bound", version, identity: this.identity };
  }

  private isFlooding(): boolean {
    const second = Math.floor(performance.now() / 1000);
    this.heardThisSecond = second === this.second ? this.heardThisSecond + 1 : 1;
    this.second = second;
    return this.heardThisSecond > messagesPerSecondLimit;
  }
}
