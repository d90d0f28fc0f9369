// Two of our endings are far more often another tool's. Such files go back to the language that they would have had.
import { languages, workspace, type Disposable, type TextDocument } from "vscode";
import { ignore } from "./commands";
import type { LanguageService } from "./language-service";

const usualLanguages: Partial<Record<string, (text: string) => string>> = {
  irsim: () => "bat",
  "mesa-config": (text) => (text.trimStart().startsWith("<") ? "xml" : "properties"),
};

export function giveBackForeignFiles(service: LanguageService): Disposable[] {
  // Each is judged once, so that a user who then chooses our language is not overruled.
  const judged = new WeakSet<TextDocument>();
  const judge = async (document: TextDocument): Promise<void> => {
    const usual = usualLanguages[document.languageId];
    if (!usual || document.uri.scheme !== "file" || judged.has(document)) return;
    judged.add(document);
    if (await service.isForeign(document.uri))
      await languages.setTextDocumentLanguage(document, usual(document.getText()));
  };
  const notice = (document: TextDocument): void => void judge(document).catch(ignore);
  workspace.textDocuments.forEach(notice);
  return [workspace.onDidOpenTextDocument(notice)];
}
