// VS Code gives the focus to the editor at every stop, so the console's next command would be typed into the source.
// The protocol's `preserveFocusHint` is no cure: it also leaves the new line and its variables unshown.
import { commands, debug, DebugStackFrame, type DebugSession, type Disposable } from "vscode";

interface Message {
  readonly event?: string;
  readonly body?: { readonly isFromConsole?: boolean };
}

export function keepFocusInConsole(debugType: string): Disposable[] {
  let stoppedFromConsole: DebugSession | undefined;
  return [
    debug.registerDebugAdapterTrackerFactory(debugType, {
      createDebugAdapterTracker: (session) => ({
        onDidSendMessage({ event, body }: Message) {
          if (event === "stopped") stoppedFromConsole = body?.isFromConsole ? session : undefined;
        },
      }),
    }),
    // The frame is announced once its editor has taken the focus.
    debug.onDidChangeActiveStackItem((item) => {
      if (!(item instanceof DebugStackFrame) || item.session !== stoppedFromConsole) return;
      stoppedFromConsole = undefined;
      void commands.executeCommand("workbench.panel.repl.view.focus");
    }),
  ];
}
