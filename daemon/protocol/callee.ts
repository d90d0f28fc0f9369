import * as v from "valibot";
import { messageOf, UserError } from "../../language/base/user-error";
import { type FailureKind, Lost, partWindow, type Request, type Wire } from "./wire";
import { Cancelled } from "../stream/timeline/task";
import type { Answerer, Call } from "./methods";

export const callLimit = 256;

const id = v.number();
const requestSchema: v.GenericSchema<unknown, Request> = v.variant("type", [
  v.object({ type: v.literal("import"), name: v.string(), lowest: v.number(), highest: v.number() }),
  v.object({ type: v.literal("call"), id, method: v.string(), params: v.optional(v.unknown()) }),
  v.object({ type: v.literal("cancel"), id }),
  v.object({ type: v.literal("more"), id }),
]);

export function parseRequest(message: unknown): Request | undefined {
  const parsed = v.safeParse(requestSchema, message);
  return parsed.success ? parsed.output : undefined;
}

/** The answering end of a conversation. */
export class Callee {
  private readonly calls = new Map<number, OpenCall>();

  constructor(
    private readonly wire: Pick<Wire, "send">,
    private readonly answerer: Answerer,
    /** Hears of each failure that is a bug of ours. */
    private readonly log: (message: string, error: unknown) => void,
    private readonly limit = callLimit,
  ) {}

  /** False if the message has no place in a conversation. */
  hear(message: unknown): boolean {
    const request = parseRequest(message);
    if (!request || request.type === "import") return false;
    const call = this.calls.get(request.id);
    if (request.type === "cancel") call?.cancel();
    else if (request.type === "more") call?.grant();
    else if (call) return false;
    else void this.answer(request.id, request.method, request.params ?? {});
    return true;
  }

  cancelAll(): void {
    for (const call of this.calls.values()) call.cancel();
  }

  private async answer(id: number, method: string, params: unknown): Promise<void> {
    const call = new OpenCall((part) => this.wire.send({ type: "part", id, part }));
    this.calls.set(id, call);
    try {
      if (this.calls.size > this.limit)
        throw new UserError(`more than ${this.limit} calls are waiting at once`);
      this.wire.send({ type: "result", id, result: await this.answerer(method, params, call) });
    } catch (error) {
      const kind = kindOf(error);
      if (kind === "internal") this.log(`${method} failed`, error);
      this.wire.send({ type: "error", id, kind, message: messageOf(error) });
    } finally {
      this.calls.delete(id);
    }
  }
}

function kindOf(error: unknown): FailureKind {
  if (error instanceof Cancelled) return "cancelled";
  if (error instanceof Lost) return "lost";
  return error instanceof UserError ? "user" : "internal";
}

class OpenCall implements Call<unknown> {
  private readonly cancellation = new AbortController();
  readonly signal = this.cancellation.signal;
  private credit = partWindow;
  private wake: (() => void) | undefined;

  constructor(private readonly transmit: (part: unknown) => void) {}

  get isBehind(): boolean {
    return this.credit <= 0;
  }

  async send(part: unknown): Promise<void> {
    this.transmit(part);
    this.credit--;
    while (this.isBehind && !this.signal.aborted) await new Promise<void>((resolve) => (this.wake = resolve));
  }

  grant(): void {
    this.credit = Math.min(this.credit + 1, partWindow);
    this.wake?.();
  }

  cancel(): void {
    this.cancellation.abort();
    this.wake?.();
  }
}
