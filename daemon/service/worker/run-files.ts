/** Saves the files that a design asks to have written. */
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { checkOutput, type OutputKind } from "../../disk/output";
import { replaceFile, trying } from "../../store/durable";
import { isRunnable } from "../../disk/build";
import type { Summary } from "../../machines/machine";
import { isStreamPath } from "../../stream/format/stream-path";

export interface Surroundings {
  /** Paths start from the program's folder, but for those of logs if there is a `logFolder`. */
  readonly program: string;
  readonly logFolder: string | undefined;
  /** The files that the run needs, and must not replace. */
  readonly needed: readonly string[];
  readonly force: boolean | undefined;
}

export class RunFiles {
  /** What each log that is appended to held before. A run may come to its end more than once. */
  private readonly earlier = new Map<string, Buffer>();

  save(
    { files = {}, logs = [] }: Summary,
    { program, logFolder = dirname(program), needed, force }: Surroundings,
  ): void {
    for (const [name, text] of Object.entries(files)) {
      const path = resolve(dirname(program), name);
      const isDump = name.endsWith(".dump.thy");
      const kind = isDump ? dump : levelsLike(text);
      checkOutput({ path, kind, askedBy: isDump ? "'dump'" : "'>'", force, sources: needed });
      replaceFile(path, text);
    }
    for (const { path: name, text, appends } of logs) {
      const path = resolve(logFolder, name);
      trying("write", path, () => mkdirSync(dirname(path), { recursive: true }));
      const kind = isRunnable(path) || isStreamPath(path) ? nothing : appends ? plainText : log;
      checkOutput({ path, kind, askedBy: "'logfile'", force, sources: needed });
      replaceFile(path, appends ? Buffer.concat([this.earlierContentsOf(path), Buffer.from(text)]) : text);
    }
  }

  private earlierContentsOf(path: string): Buffer {
    const contents =
      this.earlier.get(path) ??
      trying("read", path, () => (existsSync(path) ? readFileSync(path) : Buffer.of()));
    this.earlier.set(path, contents);
    return contents;
  }
}

const dump: OutputKind = {
  description: "an earlier dump",
  recognizes: (text) => /^(-- No level was known\.|ic\[(\r?\n {2}\S+ _ \S+)+\r?\n\];)\r?\n$/.test(text),
};

/** Levels that were saved earlier are known by their heading, whatever their name. */
function levelsLike(saved: string): OutputKind {
  const heading = saved.slice(0, saved.indexOf("\n"));
  return { description: "a file of saved levels", recognizes: (text) => text.startsWith(heading) };
}

/** A line that is no comment, or that ends in a bar as a row of a table does. */
const foreignLine = /^[^|\r\n]|^\|.*\|$/m;

const log: OutputKind = { description: "a log", recognizes: (text) => !foreignLine.test(text) };

/** Appending loses nothing, so any text may take it. */
const plainText: OutputKind = { description: "a log", recognizes: (text) => !text.includes("\0") };

/** A script that has only comments so far looks like a log. */
const nothing: OutputKind = { description: "a log", recognizes: () => false };
