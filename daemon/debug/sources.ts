import { realpathSync } from "node:fs";
import { basename, relative, resolve } from "node:path";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import {
  builtInPrefix,
  decode,
  type Place,
  realFiles,
  type Run,
  SourceFile,
  UserError,
} from "../client/index";
import type { Editor } from "./editor";

export interface Whereabouts {
  readonly source: Dap.Source;
  readonly line: number;
  readonly column: number;
}

/**
 * A run's sources as the editor is to see them. That is the file on disk if it still holds the text that was
 * built, and otherwise the stream's copy, so that a line number is never shown against the wrong text.
 */
export class Sources {
  private readonly paths: readonly string[];
  private readonly shown = new Map<string, Promise<Dap.Source>>();
  /** Paths that the editor has named. A stranger's stream does not get to choose any other that is read. */
  private readonly named = new Set<string>();

  constructor(
    private readonly run: Run,
    private readonly editor: Editor,
  ) {
    this.paths = run.description.sources;
  }

  all(): Promise<Dap.Source[]> {
    return Promise.all(this.paths.map((path) => this.show(path)));
  }

  async locationOf({ file, line, column }: Place): Promise<Whereabouts> {
    return {
      source: await this.show(file),
      line: this.editor.lineOut(line),
      column: this.editor.columnOut(column),
    };
  }

  /** The run's own name for a source that the editor names, if it is one of the run's. */
  pathOf({ sourceReference, path }: Dap.Source): string | undefined {
    if (sourceReference) return this.paths[sourceReference - 1];
    if (path === undefined) return undefined;
    const wanted = this.editor.pathIn(path);
    const found = this.paths.includes(wanted) ? wanted : this.ownNameFor(canonical(wanted));
    if (found !== undefined && !this.named.has(found)) {
      this.named.add(found);
      this.shown.delete(found);
    }
    return found;
  }

  textOf(source: Dap.Source): Promise<string> {
    const path = this.pathOf(source);
    if (path === undefined) throw new UserError("that is not one of this run's sources");
    return this.run.call("source", { path });
  }

  /** Even to look a stranger's path up would reach whatever host it names, on Windows. So it is compared as text. */
  private ownNameFor(wanted: string): string | undefined {
    const spell = this.run.description.isFromStream ? resolve : canonical;
    return this.paths.find((own) => relative(spell(own), wanted) === "");
  }

  private show(path: string): Promise<Dap.Source> {
    const source = this.shown.get(path) ?? this.choose(path);
    this.shown.set(path, source);
    return source;
  }

  private async choose(path: string): Promise<Dap.Source> {
    const sourceReference = this.paths.indexOf(path) + 1;
    if (path.startsWith(builtInPrefix)) {
      const name = path.slice(builtInPrefix.length);
      return { name, path: name, sourceReference, origin: "built into Tarragon" };
    }
    if (sourceReference === 0 && this.run.description.isFromStream) {
      return { name: basename(path), presentationHint: "deemphasize", origin: "not in the stream" };
    }
    const name = basename(path);
    if (sourceReference === 0 || (await this.isUnchanged(path)))
      return { name, path: this.editor.viewOf(path) };
    return { name, path: this.editor.pathOut(path), sourceReference, origin: "as it was recorded" };
  }

  private async isUnchanged(path: string): Promise<boolean> {
    if (this.run.description.isFromStream && !this.named.has(path)) return false;
    const recorded = await this.run.call("source", { path });
    return textOnDisk(path) === recorded;
  }
}

function textOnDisk(path: string): string | undefined {
  try {
    const content = realFiles.read(path);
    return (
      content && new SourceFile(path, typeof content === "string" ? content : decode(content, path)).text
    );
  } catch {
    return undefined;
  }
}

/** An editor may reach a file through a link, or spell a drive's letter in the other case. */
function canonical(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}
