import { Uri, workspace, type Disposable, type LogOutputChannel, type TextDocument } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { decodedScheme } from "../daemon/client";
import { command, ignore } from "./commands";
import { languageIds } from "./files";
import { asNode } from "./node-process";

/** Others, such as the old side of a diff, would be taken for second copies of the workspace's files. */
const servedSchemes = ["file", "untitled", "tarragon", decodedScheme];

/** The language server, started when it is first needed. */
export class LanguageService {
  private readonly client: LanguageClient;

  constructor(commandLine: string, outputChannel: LogOutputChannel) {
    this.client = new LanguageClient(
      "tarragon",
      "Tarragon",
      {
        command: process.execPath,
        // Without the flag, the command would start a second process to have it.
        args: ["--max-semi-space-size=64", commandLine, "lsp", "--stdio"],
        options: { env: { ...process.env, ...asNode } },
      },
      {
        outputChannel,
        documentSelector: languageIds.flatMap((language) =>
          servedSchemes.map((scheme) => ({ language, scheme })),
        ),
      },
    );
  }

  startOnDemand(): Disposable[] {
    const notice = ({ languageId }: TextDocument): void => {
      if (languageIds.includes(languageId)) this.start().catch(ignore);
    };
    workspace.textDocuments.forEach(notice);
    return [
      workspace.onDidOpenTextDocument(notice),
      command("restartLanguageServer", () =>
        this.client.isRunning() ? this.client.restart() : this.start(),
      ),
    ];
  }

  /** It may be called any number of times. */
  start(): Promise<void> {
    return this.client.start();
  }

  async stop(): Promise<void> {
    if (this.client.isRunning()) await this.client.stop();
  }

  /** The view that stands in for a file which the editor cannot decode; undefined for any other file. */
  async decodedViewOf(file: Uri): Promise<Uri | undefined> {
    const view = await this.ask<string | null>("tarragon/decodedView", file);
    return view === null ? undefined : Uri.parse(view);
  }

  /** Whether a file has one of our endings, but another tool's text. */
  isForeign(file: Uri): Promise<boolean> {
    return this.ask("tarragon/isForeign", file);
  }

  private async ask<Answer>(method: string, file: Uri): Promise<Answer> {
    await this.start();
    return this.client.sendRequest(method, { uri: file.toString() });
  }
}
