// The extension's end of a webview: its document, and the answers to what it asks.
import { Uri, type Webview, type WebviewPanel, type WebviewView } from "vscode";
import { Callee, type Handlers, type Methods, type Reply, type Request } from "../../../daemon/client";

export type Answers<Table extends Methods<Table>> = {
  readonly [Name in keyof Table]: Handlers<Table>[Name][1];
};

/** Shows `views/NAME/page` in `view`, and answers its calls for as long as the view lasts. */
export function showPage<Table extends Methods<Table>>(
  view: WebviewView | WebviewPanel,
  name: string,
  answers: Answers<Table>,
): void {
  const { webview } = view;
  // VS Code carries a Uint8Array as bytes, but a Buffer as JSON. A clone has only the former.
  const post = (message: Request | Reply): void => void webview.postMessage(structuredClone(message));
  let current: Callee | undefined;
  const hangUp = (): void => {
    current?.cancelAll();
    current = undefined;
  };
  webview.onDidReceiveMessage((message: Request) => {
    if (message.type !== "import") return current?.hear(message);
    hangUp();
    const callee: Callee = (current = new Callee(
      { send: (reply) => callee === current && post(reply) },
      async (method, params, call) => answers[method as keyof Table](params, call),
      console.error,
    ));
    return post({ type: "bound", version: 1, identity: name });
  });
  // VS Code destroys a hidden page, and loads it anew when it is shown.
  const onDidChange =
    "onDidChangeVisibility" in view ? view.onDidChangeVisibility : view.onDidChangeViewState;
  onDidChange(() => view.visible || current?.cancelAll());
  view.onDidDispose(hangUp);

  const folder = Uri.joinPath(Uri.file(__dirname), "views");
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [folder] };
  webview.html = documentFor(webview, folder, name);
}

/** It holds no word of the user's, and may load nothing but its own two files: no inline script or style. */
function documentFor(webview: Webview, folder: Uri, name: string): string {
  const address = (ending: string): string =>
    webview.asWebviewUri(Uri.joinPath(folder, name + ending)).toString();
  const nonce = crypto.randomUUID();
  const policy = `default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'; require-trusted-types-for 'script'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="stylesheet" href="${address(".css")}">
  </head>
  <body data-vscode-context='{"preventDefaultContextMenuItems": true}'>
    <script nonce="${nonce}" src="${address(".js")}"></script>
  </body>
</html>`;
}
