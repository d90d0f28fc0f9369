// A raw Tioga file is swapped, as it opens, for a read-only view of its text. So the editor never saves over it.
import { readFile, writeFile } from "node:fs/promises";
import {
  type Uri,
  window,
  workspace,
  type Disposable,
  type Tab,
  type TextEditor,
  type ViewColumn,
} from "vscode";
import { decodedScheme } from "../daemon/client";
import { command, ignore } from "./commands";
import { activeUri, allTabs, fileOf, isOurs, uriOfTab } from "./files";
import type { LanguageService } from "./language-service";
import { keepOriginal } from "./originals";

const editorWaitMs = 2000;

export function showDecodedFiles(service: LanguageService): Disposable[] {
  // One at a time, since a swap itself changes the tabs. A tab in the background waits until it is shown.
  let swapping = Promise.resolve();
  const swapShown = (): void => {
    for (const { viewColumn } of window.tabGroups.all) {
      swapping = swapping.then(() => swapIfEncoded(service, viewColumn)).catch(ignore);
    }
  };
  swapShown();
  return [
    window.tabGroups.onDidChangeTabs(swapShown),
    command("saveAsPlainText", (uri?: Uri) => saveAsPlainText(service, uri ?? activeUri())),
  ];
}

/** Tabs are looked up afresh after each wait: VS Code replaces these objects at will. */
function shownTab(column: ViewColumn): Tab | undefined {
  return window.tabGroups.all.find(({ viewColumn }) => viewColumn === column)?.activeTab;
}

async function swapIfEncoded(service: LanguageService, viewColumn: ViewColumn): Promise<void> {
  const file = uriOfTab(shownTab(viewColumn));
  if (file?.scheme !== "file" || !isOurs(file)) return;
  const view = await service.decodedViewOf(file);
  if (!view) return;
  const rawEditor = await editorOf(file);
  const document = await workspace.openTextDocument(view);
  const tab = shownTab(viewColumn);
  if (!tab || tab.isDirty || !shows(tab, file)) return;
  await window.showTextDocument(document, {
    viewColumn,
    // As by `Rope.mesa:120`. That line was counted in the decoded text, the only one that anybody sees.
    selection: rawEditor?.selection.end.line ? rawEditor.selection : undefined,
    preview: tab.isPreview,
    preserveFocus: !tab.group.isActive,
  });
  await closeTabsOf(file);
}

/** A tab is announced before its editor is. A file that VS Code takes for binary never gets one. */
async function editorOf(file: Uri): Promise<TextEditor | undefined> {
  const document = await workspace.openTextDocument(file).then(undefined, ignore);
  const find = (): TextEditor | undefined =>
    window.visibleTextEditors.find((editor) => editor.document === document);
  if (!document || find()) return find();
  let listener: Disposable | undefined;
  await new Promise<void>((resolve) => {
    listener = window.onDidChangeVisibleTextEditors(() => find() && resolve());
    setTimeout(resolve, editorWaitMs);
  });
  listener?.dispose();
  return find();
}

function shows(tab: Tab, uri: Uri): boolean {
  return uriOfTab(tab)?.toString() === uri.toString();
}

async function closeTabsOf(uri: Uri): Promise<void> {
  await window.tabGroups.close(
    allTabs().filter((tab) => shows(tab, uri) && !tab.isDirty),
    true,
  );
}

async function saveAsPlainText(service: LanguageService, uri: Uri | undefined): Promise<void> {
  const original = uri && fileOf(uri);
  const view = original && (await service.decodedViewOf(original));
  if (!view) throw new Error("open a Tioga or Xerox-coded file first. Other files are plain text already.");
  const text = (await workspace.openTextDocument(view)).getText();
  const target = await window.showSaveDialog({
    title: "Save as Plain Text",
    defaultUri: plainNameOf(original),
  });
  if (!target) return;
  if (await service.decodedViewOf(target)) await keepOriginal(target.fsPath, await readFile(target.fsPath));
  await writeFile(target.fsPath, text);
  await closeTabsOf(target.with({ scheme: decodedScheme }));
  await window.showTextDocument(target, { preview: false });
}

/** A module is found by its file's name, so a copy under another would be passed over, or be a second exporter. */
function plainNameOf(original: Uri): Uri {
  return original.with({ path: original.path.replace(/\.tioga$/i, ".txt") });
}
