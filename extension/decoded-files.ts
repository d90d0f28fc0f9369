// A raw Tioga file is swapped, as it opens, for a read-only view of its text. So the editor never saves over it.
import { readFile, writeFile } from "node:fs/promises";
import { basename, extname } from "node:path";
import { Uri, window, workspace, type Disposable, type Tab, type ViewColumn } from "vscode";
import { decodedScheme } from "../daemon/client";
import { command, ignore } from "./commands";
import { activeUri, allTabs, fileOf, isOurs, uriOfTab } from "./files";
import type { LanguageService } from "./language-service";
import { keepOriginal } from "./originals";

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
  const document = view && (await workspace.openTextDocument(view));
  const tab = shownTab(viewColumn);
  if (!document || !tab || tab.isDirty || !shows(tab, file)) return;
  await window.showTextDocument(document, {
    viewColumn,
    preview: tab.isPreview,
    preserveFocus: !tab.group.isActive,
  });
  await closeTabsOf(file);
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

function plainNameOf(original: Uri): Uri {
  const ending = extname(original.path);
  const stem = basename(original.path, ending);
  return Uri.joinPath(original, "..", /^\.tioga$/i.test(ending) ? `${stem}.txt` : `${stem}.plain${ending}`);
}
