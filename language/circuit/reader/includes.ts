import { basename, dirname, resolve } from "node:path";
import type { Word } from "../../source/scanner";
import type { SourceFile } from "../../source/source-file";
import { changeTo, closest, didYouMean } from "../../source/suggest";
import { UserError } from "../../base/user-error";
import type { ReadContext } from "./reader";

export const includeDepthLimit = 100;
const includeCountLimit = 10_000;

/** A file, or a section of one. */
type Part = Pick<SourceFile, "path">;

/** Finds the files that one netlist includes, and keeps them from including each other for ever. */
export class Includes {
  private readonly open: Part[];
  private count = 0;
  private unreadable: string | undefined;

  /** `ending` is tried after a name that finds nothing as it stands. */
  constructor(
    root: SourceFile,
    private readonly context: ReadContext,
    private readonly ending = "",
  ) {
    this.open = [root];
  }

  /** Looks beside the file in which the name stands, then on the search path; at last, ignoring case. */
  find({ text, span }: Word): SourceFile | undefined {
    const folders = [...this.context.loader.foldersOf(span.file), ...(this.context.searchPath ?? [])];
    const paths = folders.flatMap((folder) =>
      [text, text + this.ending].map((name) => resolve(folder, name)),
    );
    try {
      return this.context.loader.findInAnyCase(...paths);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.unreadable = error.message;
      return undefined;
    }
  }

  /** Says why the last `find` gave nothing. */
  reportMissing({ text, span }: Word): void {
    const beside = this.context.loader.list(dirname(span.file.path));
    const others = beside.filter((name) => name !== basename(span.file.path));
    const suggestion = closest(text, others) ?? closest(text + this.ending, others);
    const message = this.unreadable ?? `cannot find the file '${text}'${didYouMean(suggestion)}`;
    const fixes = span.file.text.startsWith(text, span.start) ? changeTo(span, suggestion) : [];
    this.context.diagnostics.error(span, "missing-include", message, fixes);
    this.unreadable = undefined;
  }

  /** Calls `read` unless that would close a cycle or pass a limit, which is reported. Tells whether it did. */
  enter(name: Word, file: Part, read: () => void): boolean {
    const refusal = this.refusalOf(file);
    if (refusal) {
      this.context.diagnostics.error(name.span, ...refusal);
      return false;
    }
    this.count++;
    this.open.push(file);
    read();
    this.open.pop();
    return true;
  }

  private refusalOf(file: Part): [code: string, message: string] | undefined {
    const first = this.open.findIndex(({ path }) => path === file.path);
    if (first >= 0) {
      const cycle = [...this.open.slice(first), file].map(({ path }) => basename(path));
      return ["include-cycle", `'${cycle[0]}' includes itself: ${cycle.join(" → ")}`];
    }
    if (this.open.length > includeDepthLimit) {
      return ["limit", `includes are nested deeper than the limit of ${includeDepthLimit}`];
    }
    if (this.count < includeCountLimit) return undefined;
    return ["limit", `there are more includes than the limit of ${includeCountLimit}`];
  }
}
