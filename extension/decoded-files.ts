// A raw Tioga file is swapped, as it opens, for a read-only view of its text. So the editor never saves over it.
import { constants, existsSync } from "node:fs";
import { copyFile, writeFile } from "node:fs/promises";
import { basename, extname } from "node:path";
import { Uri, window, workspace, type Disposable, type Tab } from "vscode";
import { command, ignore } from "./commands";
import { activeUri, decodedScheme, fileOf, isOurs, uriOfTab } from "./files";
import type { LanguageService } from "./language-service";

export function showDecodedFiles(service: LanguageService): Disposable[] {
  const notice = (tab: Tab): void => void swapIfEncoded(service, tab).catch(ignore);
  window.tabGroups.all.flatMap(({ tabs }) => tabs).forEach(notice);
  return [
    window.tabGroups.onDidChangeTabs(({ opened, changed }) =>
      new Set([...opened, ...changed]).forEach(notice),
    ),
    command("saveAsPlainText", (uri?: Uri) => saveAsPlainText(service, uri ?? activeUri())),
  ];
}

const examined = new WeakSet<Tab>();

/** A tab in the background waits until it is shown, so that swapping it does not bring it to the front. */
async function swapIfEncoded(service: LanguageService, tab: Tab): Promise<void> {
  const uri = uriOfTab(tab);
  if (uri?.scheme !== "file" || !isOurs(uri) || !tab.isActive || examined.has(tab)) return;
  examined.add(tab);
  const view = await service.decodedViewOf(uri);
  const document = view && (await workspace.openTextDocument(view));
  if (!document || tab.isDirty) return;
  if (!tab.isActive) return void examined.delete(tab);
  const { group, isPreview } = tab;
  await window.showTextDocument(document, {
    viewColumn: group.viewColumn,
    preview: isPreview,
    preserveFocus: !group.isActive,
  });
  // A preview has been replaced already.
  await window.tabGroups.close(
    group.tabs.filter((other) => uriOfTab(other)?.toString() === uri.toString()),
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
  if (await service.decodedViewOf(target)) await keepCopyOf(target.fsPath);
  await writeFile(target.fsPath, text);
  await closeViewsOf(target);
  await window.showTextDocument(target, { preview: false });
}

function plainNameOf(original: Uri): Uri {
  const ending = extname(original.path);
  const stem = basename(original.path, ending);
  return Uri.joinPath(original, "..", /^\.tioga$/i.test(ending) ? `${stem}.txt` : `${stem}.plain${ending}`);
}

/** Plain text loses looks and pictures, so an encoded file that is about to be replaced is kept beside it. */
async function keepCopyOf(path: string): Promise<void> {
  let copy = `${path}.original`;
  for (let number = 2; existsSync(copy); number++) copy = `${path}.original${number}`;
  await copyFile(path, copy, constants.COPYFILE_EXCL);
  void window.showInformationMessage(`The original is kept as ${basename(copy)}.`);
}

async function closeViewsOf(file: Uri): Promise<void> {
  const view = file.with({ scheme: decodedScheme }).toString();
  const tabs = window.tabGroups.all.flatMap((group) => group.tabs);
  await window.tabGroups.close(tabs.filter((tab) => uriOfTab(tab)?.toString() === view));
}
