/** The messages of a conversation. Nothing here needs Node, since a webview holds one too. */
import { UserError } from "../../language/base/user-error";

export type Request =
  | { readonly type: "import"; readonly name: string; readonly lowest: number; readonly highest: number }
  | { readonly type: "call"; readonly id: number; readonly method: string; readonly params?: unknown }
  | { readonly type: "cancel"; readonly id: number }
  /** One more part may be sent. */
  | { readonly type: "more"; readonly id: number };

export type Reply =
  | { readonly type: "bound"; readonly version: number; readonly identity: string }
  | { readonly type: "refused"; readonly reason: "unbound" | "wrong version"; readonly message: string }
  | { readonly type: "part"; readonly id: number; readonly part: unknown }
  | { readonly type: "result"; readonly id: number; readonly result?: unknown }
  | { readonly type: "error"; readonly id: number; readonly kind: FailureKind; readonly message: string };

/** `user`: the request cannot be met, and the message says why. `lost`: the run must be attached again. */
export type FailureKind = "user" | "cancelled" | "lost" | "internal";

/** A call may have sent this many parts that its caller has not yet taken. */
export const partWindow = 4;

/** WebSocket close codes. */
export const closings = { badMessage: 1008, stopped: 4000, replaced: 4001 } as const;

/** The daemon or the run's worker has gone. The run itself is safe in its stream. */
export class Lost extends UserError {
  override readonly name = "Lost";
}

export interface Wire {
  send(message: Request | Reply): void;
  /** There is one listener at a time. A message that cannot be unpacked is heard as undefined. */
  listen(hear: (message: unknown) => void): void;
}
