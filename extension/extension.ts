import { window, type ExtensionContext } from "vscode";
import { catchUpOnArrows } from "./arrows";
import { Daemon } from "./daemon";
import { supportDebugging } from "./debugging";
import { showDecodedFiles } from "./decoded-files";
import { offerSearch } from "./decoded-search";
import { offerExamples } from "./examples";
import { giveBackForeignFiles } from "./foreign-files";
import { LanguageService } from "./language-service";
import { showFindings } from "./on-save/findings";
import { Watches } from "./on-save/watches";
import { guardOriginals } from "./originals";
import { offerTests } from "./testing/explorer";
import { showViews } from "./views/views";

let languageService: LanguageService | undefined;

/** A file with one of our endings may be another tool's, so this starts no process until one of our files is opened. */
export function activate(context: ExtensionContext): void {
  const commandLine = context.asAbsolutePath("dist/cli.js");
  const log = window.createOutputChannel("Tarragon", { log: true });
  const daemon = new Daemon();
  languageService = new LanguageService(commandLine, log);
  const watches = new Watches(daemon, languageService, log);
  context.subscriptions.push(
    ...languageService.startOnDemand(),
    ...showDecodedFiles(languageService),
    ...guardOriginals(languageService),
    ...giveBackForeignFiles(),
    offerSearch(languageService),
    catchUpOnArrows(),
    ...supportDebugging(commandLine, { daemon, languageService, memory: context.workspaceState }),
    ...offerExamples(context),
    ...showFindings(watches),
    watches,
    offerTests(daemon, context.storageUri ?? context.globalStorageUri, log),
    ...showViews(context, daemon),
    daemon,
    log,
  );
}

export async function deactivate(): Promise<void> {
  await languageService?.stop();
}
