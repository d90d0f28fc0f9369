// VS Code gives the focus to the editor at every stop, so the console's next command would be typed into the source.
// The adapter prevents that with `preserveFocusHint`, but VS Code then selects no frame either. This selects it.
import { commands, debug, type DebugAdapterTracker, type DebugSession, type Disposable } from "vscode";

interface Request {
  readonly seq: number;
  readonly command?: string;
  readonly arguments?: { readonly threadId?: number; readonly startFrame?: number };
}

interface EventOrResponse {
  readonly event?: string;
  readonly body?: { readonly threadId?: number; readonly preserveFocusHint?: boolean };
  readonly request_seq?: number;
}

export function keepFocusInConsole(debugType: string): Disposable[] {
  const sessions = new Set(debug.activeDebugSession ? [debug.activeDebugSession.id] : []);
  return [
    debug.onDidStartDebugSession(({ id }) => sessions.add(id)),
    debug.onDidTerminateDebugSession(({ id }) => sessions.delete(id)),
    debug.registerDebugAdapterTrackerFactory(debugType, {
      createDebugAdapterTracker: (session) =>
        // It fails only if the session has ended meanwhile.
        onHintedFrame(() => void selectTopFrame(session, sessions.size <= 1).catch(() => {})),
    }),
  ];
}

/** Calls `listener` as the top frame of a stop that has the hint is sent to VS Code. */
function onHintedFrame(listener: () => void): DebugAdapterTracker {
  let hintedThread: number | undefined;
  let awaitedRequest: number | undefined;
  return {
    onWillReceiveMessage({ seq, command, arguments: asked = {} }: Request) {
      if (command === "stackTrace" && asked.threadId === hintedThread && !asked.startFrame)
        awaitedRequest = seq;
    },
    onDidSendMessage({ event, body, request_seq }: EventOrResponse) {
      if (event === "stopped" || event === "continued") {
        hintedThread = body?.preserveFocusHint ? body.threadId : undefined;
        awaitedRequest = undefined;
      } else if (request_seq !== undefined && request_seq === awaitedRequest) listener();
    },
  };
}

async function selectTopFrame(session: DebugSession, isOnlySession: boolean): Promise<void> {
  // VS Code takes its answers in order, so once it has this one it has the frame.
  await session.customRequest("threads");
  if (isOnlySession) {
    // The one command that selects a frame and leaves the focus alone. An extension cannot name a session to it, and
    // given null it takes the first thread of the first session that is paused.
    await commands.executeCommand("workbench.action.debug.focusProcess", null);
  } else {
    // This one knows the session, but takes the focus, and returns before it has. The frame is announced after.
    const listening = debug.onDidChangeActiveStackItem((item) => {
      listening.dispose();
      if (item?.session === session) void commands.executeCommand("workbench.panel.repl.view.focus");
    });
    await commands.executeCommand("workbench.action.debug.callStackTop");
  }
}
