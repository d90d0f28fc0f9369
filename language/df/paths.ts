// Names of files on a server, in either style: `[Cedar]<Cedar6.1>Top>Rope.df!3` or `/Cedar/Cedar6.1/Top/Rope.df!3`.
import { folded } from "../source/file-system";
import type { Span } from "../source/source-file";

export interface ServerPath {
  /** The server, if there is one, the directories, and then the file, if there is one. */
  readonly parts: readonly string[];
  /** What follows `!`: a number, `H` or `L`. */
  readonly version?: string;
}

export interface Path extends ServerPath {
  readonly span: Span;
}

const pathLimitCharacters = 1000;

const shape = /^(?:\[([^[\]<>/]*)\])?(?:<([^[\]<>/]*)>)?([^[\]<!]*)(?:!(\d+|[HL]))?$/i;

/** A path, or the reason why the text is none. */
export function parsePath(text: string): ServerPath | string {
  if (text.length > pathLimitCharacters) return `it is longer than ${pathLimitCharacters} characters`;
  const [, server = "", directory = "", rest, version] = shape.exec(text) ?? [];
  if (rest === undefined) {
    return /![^>/]*$/.test(text)
      ? "a version is '!' and then a number, H or L"
      : "it should look like [Server]<Directory>Sub>File or /Server/Directory/Sub/File";
  }
  const parts = [server, directory, ...rest.split(/[>/]/)].filter((part) => part !== "");
  // Parts become names on the host, where these could lead out of a folder.
  if (parts.some((part) => /^[. ]+$|[\\:\p{Cc}]/u.test(part)))
    return "it may not hold '..', '\\', ':' or control characters";
  return parts.length === 0 ? "it names nothing" : { parts, version };
}

export function spellPath([server, directory, ...rest]: readonly string[]): string {
  if (directory === undefined) return server;
  return rest.length === 0 ? `[${server}]${directory}` : `[${server}]<${directory}>${rest.join(">")}`;
}

export function shortNameOf({ parts }: ServerPath): string {
  return parts[parts.length - 1];
}

export function keyOf(path: ServerPath): string {
  return folded(shortNameOf(path));
}

/** The name and the version of a file on the host, where a version is `Rope.df!3` or `Rope.df.~3~`. */
export function splitVersion(hostName: string): { name: string; version?: string } {
  const match = /!(\d+)$|\.~(\d+)~$/.exec(hostName);
  return match ? { name: hostName.slice(0, match.index), version: match[1] ?? match[2] } : { name: hostName };
}

export function isDerived(name: string): boolean {
  return /\.(bcd|boot|press|signals|mob|o|ip|interpress|c2c\.c|sx\.c|dvi|\$cheme)$/i.test(name);
}

const moduleEnding = /\.(mesa|config|bcd|mob|c2c\.[co])$/i;

/** The module that a file is the source of, or was compiled from. */
export function moduleOf(name: string): string | undefined {
  return moduleEnding.test(name) ? name.replace(moduleEnding, "") : undefined;
}

export function isModuleSource(name: string): boolean {
  return /\.(mesa|config)$/i.test(name);
}

/** How many of their last parts two paths share. */
export function sharedTail(first: readonly string[], second: readonly string[]): number {
  const differing = first
    .toReversed()
    .findIndex((part, index) => folded(part) !== folded(second.at(-1 - index) ?? ""));
  return differing < 0 ? first.length : differing;
}
