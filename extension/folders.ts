import { Disposable, FileType, workspace, type Uri } from "vscode";
import { ignore } from "./commands";

/** A checkout or an unpacked archive makes many folders at once. */
const settlingMs = 300;

/**
 * When a folder is moved or deleted, a watcher hears of the folder alone, which no pattern of files matches. This
 * calls `listener` when a folder comes, or one goes that held any of the `known` files.
 */
export function watchFolders(known: () => readonly Uri[], listener: () => void): Disposable {
  const watcher = workspace.createFileSystemWatcher("**", false, true);
  let timer: NodeJS.Timeout | undefined;
  const tellSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(listener, settlingMs);
  };
  return Disposable.from(
    watcher,
    watcher.onDidCreate((uri) => {
      if (/(^|\/)(\.|node_modules(\/|$))/.test(workspace.asRelativePath(uri, false))) return;
      workspace.fs.stat(uri).then(({ type }) => type & FileType.Directory && tellSoon(), ignore);
    }),
    watcher.onDidDelete((uri) => known().some(({ path }) => path.startsWith(`${uri.path}/`)) && tellSoon()),
    new Disposable(() => clearTimeout(timer)),
  );
}
