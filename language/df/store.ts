import type { Need } from "./needs";
import type { ServerPath } from "./paths";
import type { Package, Reference, When } from "./tree";

export interface Found {
  /** On the host. */
  readonly path: string;
  /** Only its short name matches, so it may well belong to another release. */
  readonly isGuess?: boolean;
}

/** Whatever stands for the file servers: a folder for the command line, the workspace for an editor. */
export interface Store {
  find(file: ServerPath, when?: When): Found | undefined;
  packageAt(path: string): Package | undefined;
  /** What the module or configuration in that file is built from. */
  needsAt(path: string): readonly Need[] | undefined;
}

export function packageOf(store: Store, { path, when }: Reference): Package | undefined {
  const found = store.find(path, when);
  return found && store.packageAt(found.path);
}
