// Several of our endings are more often another tool's. Such files start nothing, and go back to their own language.
import { closeSync, existsSync, openSync, readSync } from "node:fs";
import { languages, workspace, type Disposable, type TextDocument, type Uri } from "vscode";
import { decode, foreignLanguageOf } from "../daemon/client";
import { ignore } from "./commands";
import { endingsOf, hasEndingOf, languageIds } from "./files";

const glanceBytes = 32_768;

/** Whether a glance shows that a file is not ours. The language server looks closer at the rest. */
export function isPlainlyForeign(uri: Uri): boolean {
  if (uri.scheme !== "file") return false;
  // Verilog is meant for us only if it has a script.
  const hasNamesake = (ending: string): boolean => existsSync(uri.fsPath.replace(/\.v$/i, ending));
  if (hasEndingOf(uri, ["verilog"])) return !endingsOf(["irsim", "oracle"]).some(hasNamesake);
  return usualLanguageOf(uri) !== undefined;
}

export function giveBackForeignFiles(): Disposable[] {
  // Each is checked once, so that a user who then chooses our language is not overruled.
  const checked = new WeakSet<TextDocument>();
  const check = async (document: TextDocument): Promise<void> => {
    if (!languageIds.includes(document.languageId) || document.uri.scheme !== "file" || checked.has(document))
      return;
    checked.add(document);
    const usual = usualLanguageOf(document.uri);
    if (usual === undefined) return;
    const isInstalled = (await languages.getLanguages()).includes(usual);
    await languages.setTextDocumentLanguage(document, isInstalled ? usual : "plaintext");
  };
  const notice = (document: TextDocument): void => void check(document).catch(ignore);
  workspace.textDocuments.forEach(notice);
  return [workspace.onDidOpenTextDocument(notice)];
}

function usualLanguageOf({ fsPath: path }: Uri): string | undefined {
  try {
    return foreignLanguageOf({ path, text: decode(beginningOf(path)) });
  } catch {
    // What cannot be read here is reported by whoever needs it.
    return undefined;
  }
}

function beginningOf(path: string): Uint8Array {
  const bytes = new Uint8Array(glanceBytes);
  const descriptor = openSync(path, "r");
  try {
    return bytes.subarray(0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}
