import { workspace, type Disposable } from "vscode";
import { Client, UserError } from "../daemon/client";
import { ignore } from "./commands";

/** The window's one connection to the daemon, made when it is first needed, and only in a trusted workspace. */
export class Daemon implements Disposable {
  private connecting: Promise<Client> | undefined;

  async client(): Promise<Client> {
    if (!workspace.isTrusted) throw new UserError("nothing is run until the workspace is trusted");
    return (this.connecting ??= Client.connect().catch((error: unknown) => {
      this.connecting = undefined;
      throw error;
    }));
  }

  dispose(): void {
    this.connecting?.then((client) => client.close(), ignore);
  }
}
