import { existsSync, readdirSync } from "node:fs";
import { cp } from "node:fs/promises";
import { join } from "node:path";
import { commands, Uri, ViewColumn, window, workspace, type Disposable, type ExtensionContext } from "vscode";
import { command } from "./commands";
import { mainFileOf, readmeOf } from "./example-files";

export function offerExamples({ extensionPath, globalStorageUri }: ExtensionContext): Disposable[] {
  const shipped = join(extensionPath, "examples");
  return [
    command("openExample", async (name?: string) => {
      const chosen = name ?? (await chooseExample(shipped));
      if (chosen === undefined) return;
      // An update replaces the extension's own folder, so users work on a copy, in which their changes are kept.
      const copies = join(globalStorageUri.fsPath, "examples");
      await cp(shipped, copies, { recursive: true, force: false });
      await showExample(join(copies, chosen));
      void offerFolder(Uri.file(join(copies, chosen)));
    }),
  ];
}

async function chooseExample(examples: string): Promise<string | undefined> {
  const items = readdirSync(examples)
    .filter((name) => existsSync(join(examples, name, "README.md")))
    .map((name) => ({ label: name, description: /^# (.*)/.exec(readmeOf(join(examples, name)))?.[1] }));
  return (await window.showQuickPick(items, { title: "Open an Example", matchOnDescription: true }))?.label;
}

/** Shows the README, and beside it its main file. */
async function showExample(folder: string): Promise<void> {
  const main = mainFileOf(folder);
  const readme = Uri.file(join(folder, "README.md"));
  // The source must end up with the focus, for F5.
  const aside = { viewColumn: ViewColumn.Two, preserveFocus: true };
  await commands.executeCommand("vscode.openWith", readme, "vscode.markdown.preview.editor", aside);
  if (main) await window.showTextDocument(Uri.file(main), { viewColumn: ViewColumn.One, preview: false });
}

/** Only in a workspace are its other files listed, searched and run as tests. */
async function offerFolder(folder: Uri): Promise<void> {
  if (workspace.getWorkspaceFolder(folder)) return;
  const message = "This is your own copy of the example. Its other files are in its folder.";
  if (await window.showInformationMessage(message, "Open the Folder"))
    await commands.executeCommand("vscode.openFolder", folder, { forceNewWindow: true });
}
