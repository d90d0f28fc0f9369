// Plain text loses looks and pictures, so an encoded file that the editor replaces is kept beside it.
import { existsSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { basename } from "node:path";
import { Uri, window, workspace, type Disposable } from "vscode";
import { decodedScheme, messageOf } from "../daemon/client";
import { ignore } from "./commands";
import { allTabs, uriOfTab } from "./files";
import type { LanguageService } from "./language-service";

export async function keepOriginal(path: string, bytes: Uint8Array): Promise<void> {
  let copy = `${path}.original`;
  for (let number = 2; existsSync(copy); number++) copy = `${path}.original${number}`;
  await writeFile(copy, bytes, { flag: "wx" });
  void window.showInformationMessage(`The original is kept as ${basename(copy)}.`);
}

/**
 * VS Code's own Save As tells an extension nothing until it has replaced its target. So the bytes of each file that
 * is shown decoded are held, and are written out if the editor saves to its path.
 */
export function guardOriginals(service: LanguageService): Disposable[] {
  const held = new Map<string, Uint8Array>();
  const hold = async (path: string): Promise<void> => {
    const bytes = await readFile(path);
    if ((await service.decodedViewOf(Uri.file(path))) && pathsShownDecoded().includes(path))
      held.set(path, bytes);
  };
  const followTabs = (): void => {
    const shown = pathsShownDecoded();
    for (const path of held.keys()) if (!shown.includes(path)) held.delete(path);
    for (const path of shown) if (!held.has(path)) hold(path).catch(ignore);
  };
  const rescue = (path: string): void => {
    const bytes = held.get(path);
    if (!bytes) return;
    held.delete(path);
    keepOriginal(path, bytes).catch((error: unknown) =>
      window.showErrorMessage(`The original of ${basename(path)} could not be kept: ${messageOf(error)}`),
    );
  };
  followTabs();
  return [
    window.tabGroups.onDidChangeTabs(followTabs),
    workspace.onDidChangeTextDocument(
      ({ document: { uri } }) => uri.scheme === decodedScheme && hold(uri.fsPath).catch(ignore),
    ),
    workspace.onDidSaveTextDocument(({ uri }) => rescue(uri.fsPath)),
  ];
}

function pathsShownDecoded(): string[] {
  return allTabs()
    .map(uriOfTab)
    .flatMap((uri) => (uri?.scheme === decodedScheme ? uri.fsPath : []));
}
