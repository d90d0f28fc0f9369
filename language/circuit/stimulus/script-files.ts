import { dirname, resolve } from "node:path";
import type { Word } from "../../source/scanner";
import type { SourceFile } from "../../source/source-file";
import { changeTo, closest, didYouMean } from "../../source/suggest";
import type { Binder, StimulusContext } from "./binder";
import { readSavedLevels } from "./saved-levels";
import type { Action } from "./stimulus";

const pathLimitCharacters = 4096;

/** Finds the files that a script names, from the script's own folder. */
export class ScriptFiles {
  private readonly savedPaths = new Set<string>();

  constructor(
    private readonly context: StimulusContext,
    private readonly binder: Binder,
  ) {}

  save(word: Word): Action {
    const path = pathOf(word);
    this.savedPaths.add(path);
    return { kind: "save", path };
  }

  restore(word: Word, withInputs: boolean): Extract<Action, { kind: "restore" }> | undefined {
    const action = { kind: "restore", path: pathOf(word), withInputs } as const;
    if (this.savedPaths.has(action.path) || !this.context.names) return action;
    const file = this.require(word, "");
    return file && { ...action, saved: readSavedLevels(file, this.binder, this.context.diagnostics) };
  }

  require(word: Word, usualEnding: string): SourceFile | undefined {
    const file = this.find(word, "") ?? this.find(word, usualEnding);
    if (file) return file;
    const suggestion = closest(word.text, this.context.loader.list(dirname(word.span.file.path)));
    const message = `there is no file '${word.text}' beside this script${didYouMean(suggestion)}`;
    this.context.diagnostics.error(word.span, "missing-file", message, changeTo(word.span, suggestion));
    return undefined;
  }

  find(word: Word, ending: string): SourceFile | undefined {
    const { loader, listener } = this.context;
    if (word.text.length > pathLimitCharacters || word.text.includes("\n")) return undefined;
    const file = this.binder.attempt(word.span, "unreadable-file", () =>
      loader.findInAnyCase(loader.pathFrom(word.span.file, word.text + ending)),
    );
    if (file) listener?.linked(word, file.path);
    return file;
  }
}

export function pathOf({ text, span }: Word): string {
  return resolve(dirname(span.file.path), text);
}
