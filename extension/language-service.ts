import {
  Uri,
  workspace,
  type CancellationToken,
  type Disposable,
  type LogOutputChannel,
  type TextDocument,
} from "vscode";
import type { LanguageClient, Location } from "vscode-languageclient/node";
import { decodedScheme } from "../daemon/client";
import { command, ignore } from "./commands";
import { languageIds } from "./files";
import { isPlainlyForeign } from "./foreign-files";
import { asNode } from "./node-process";

/** Others, such as the old side of a diff, would be taken for second copies of the workspace's files. */
const servedSchemes = ["file", "untitled", "tarragon", decodedScheme];

export interface TopChoice {
  readonly name: string;
  readonly terminals: readonly string[];
  readonly size: string;
}

/** Some text that was found, with its line. */
export interface Match extends Location {
  readonly text: string;
}

/** The language server, started when it is first needed. */
export class LanguageService {
  private client: Promise<LanguageClient> | undefined;

  constructor(
    private readonly commandLine: string,
    private readonly outputChannel: LogOutputChannel,
  ) {}

  startOnDemand(): Disposable[] {
    const notice = ({ languageId, uri }: TextDocument): void => {
      if (languageIds.includes(languageId) && !isPlainlyForeign(uri)) this.start().catch(ignore);
    };
    workspace.textDocuments.forEach(notice);
    return [
      workspace.onDidOpenTextDocument(notice),
      command("restartLanguageServer", async () => {
        const client = await this.client;
        await (client?.isRunning() ? client.restart() : this.start());
      }),
    ];
  }

  /** It may be called any number of times. */
  async start(): Promise<LanguageClient> {
    const client = await (this.client ??= this.makeClient());
    await client.start();
    return client;
  }

  async stop(): Promise<void> {
    const client = await this.client;
    if (client?.isRunning()) await client.stop();
  }

  /** The view that stands in for a file which the editor cannot decode; undefined for any other file. */
  async decodedViewOf(file: Uri): Promise<Uri | undefined> {
    if (isPlainlyForeign(file)) return undefined;
    const view = await this.ask<string | null>("tarragon/decodedView", { uri: file.toString() });
    return view === null ? undefined : Uri.parse(view);
  }

  /** Whether a file has one of our endings, but another tool's text. */
  async isForeign(file: Uri): Promise<boolean> {
    return isPlainlyForeign(file) || this.ask("tarragon/isForeign", { uri: file.toString() });
  }

  /** The same for a netlist and for the script that it would find by itself, since the two are one design. */
  programOf(program: string): Promise<string> {
    return this.ask("tarragon/program", { program });
  }

  /** None, unless the design is a library of cells and nothing says which to run. */
  topChoices(program: string, stimulus?: string): Promise<TopChoice[]> {
    return this.ask("tarragon/topChoices", { program, stimulus });
  }

  async search(text: string, token: CancellationToken): Promise<Match[]> {
    return (await this.start()).sendRequest("tarragon/search", { text }, token);
  }

  private async ask<Answer>(method: string, params: object): Promise<Answer> {
    return (await this.start()).sendRequest(method, params);
  }

  private async makeClient(): Promise<LanguageClient> {
    const { LanguageClient } = await import("vscode-languageclient/node");
    const server = {
      command: process.execPath,
      // Without the flag, the command would start a second process to have it.
      args: ["--max-semi-space-size=64", this.commandLine, "lsp", "--stdio"],
      options: { env: { ...process.env, ...asNode } },
    };
    const documentSelector = languageIds.flatMap((language) =>
      servedSchemes.map((scheme) => ({ language, scheme })),
    );
    return new LanguageClient("tarragon", "Tarragon", server, {
      outputChannel: this.outputChannel,
      documentSelector,
    });
  }
}
