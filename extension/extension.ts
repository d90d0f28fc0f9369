import type { ExtensionContext } from "vscode";
import { supportDebugging } from "./debugging";
import { showDecodedFiles } from "./decoded-files";
import { offerExamples } from "./examples";
import { giveBackForeignFiles } from "./foreign-files";
import { LanguageService } from "./language-service";

let languageService: LanguageService | undefined;

/** It runs in every window, so it starts no process until one of our files is opened. */
export function activate(context: ExtensionContext): void {
  const commandLine = context.asAbsolutePath("dist/cli.js");
  languageService = new LanguageService(commandLine);
  context.subscriptions.push(
    ...languageService.startOnDemand(),
    ...showDecodedFiles(languageService),
    ...giveBackForeignFiles(languageService),
    ...supportDebugging(commandLine),
    ...offerExamples(context),
  );
}

export async function deactivate(): Promise<void> {
  await languageService?.stop();
}
