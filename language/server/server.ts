// The language server: its life cycle, and the wiring of its parts.
import { dirname } from "node:path";
import * as lsp from "vscode-languageserver/node";
import { realFiles } from "../source/real-files";
import { type FileSystem } from "../source/file-system";
import { messageOf } from "../base/user-error";
import type { Language } from "../editor/language";
import { settingsFrom } from "../editor/settings";
import { Workspace } from "../editor/workspace";
import { Checker } from "./checker";
import { abilitiesOf } from "./client-abilities";
import { Editors, pathOf, viewSchemes } from "./editors";
import { featureCapabilities, serveChanges, serveNavigation, serveReading, serveTyping } from "./features";
import { Folders } from "./folders";
import { Publisher } from "./publisher";
import { Session } from "./session";
import { serveLaunches } from "./launches";
import { serveViews } from "./views";

/** Serves one client, and ends the process when it leaves. */
export function serveOnStandardStreams(languages: readonly Language[], version: string): void {
  new LanguageServer(
    (options) => lsp.createConnection(process.stdin, process.stdout, options),
    languages,
    version,
  ).listen();
}

const lateRequest = "tarragon/afterShutdown";

export class LanguageServer {
  private readonly connection: lsp.Connection;
  private readonly workspace: Workspace;
  private readonly editors: Editors;
  private readonly folders: Folders;
  private readonly checker: Checker;
  private readonly session: Session;
  private client: lsp.ClientCapabilities = {};
  private roots: string[] = [];
  private isShutDown = false;

  constructor(
    connect: (options: lsp.ConnectionOptions) => lsp.Connection,
    languages: readonly Language[],
    private readonly version: string,
  ) {
    const connection = connect({
      messageStrategy: { handleMessage: (message, next) => next(this.routed(message)) },
    });
    this.connection = connection;
    this.workspace = new Workspace(languages, this.followedDisk());
    this.editors = new Editors(this.workspace);
    this.folders = new Folders(this.workspace, (path) => this.diskChanged(path));
    const publisher = new Publisher(this.workspace, this.editors, (params) =>
      this.detach(connection.sendDiagnostics(params)),
    );
    this.checker = new Checker(this.workspace, this.editors, publisher, () => this.refreshClient());
    this.session = new Session(connection, this.workspace, this.editors);
  }

  listen(): void {
    const { connection, session, checker } = this;
    connection.onInitialize((params) => this.initialize(params));
    connection.onInitialized(() => this.start());
    connection.onShutdown(() => {
      this.isShutDown = true;
      checker.stop();
      return this.folders.close();
    });
    connection.onRequest(
      lateRequest,
      () => new lsp.ResponseError(lsp.ErrorCodes.InvalidRequest, "the server has been shut down"),
    );
    this.followChanges();
    serveViews(session);
    serveLaunches(session);
    serveReading(session);
    serveNavigation(session, () => checker.symbols());
    serveTyping(session);
    serveChanges(session);
    connection.listen();
  }

  /** After `shutdown`, the protocol has every request refused. */
  private routed(message: lsp.Message): lsp.Message | lsp.RequestMessage {
    return this.isShutDown && lsp.Message.isRequest(message) ? { ...message, method: lateRequest } : message;
  }

  /** The real disk, on which whatever is read is watched from then on. */
  private followedDisk(): FileSystem {
    return {
      read: (path) => {
        this.folders.follow(dirname(path));
        return realFiles.read(path);
      },
      list: (folder) => {
        this.folders.follow(folder);
        return realFiles.list(folder);
      },
      targetOf: realFiles.targetOf,
    };
  }

  private initialize({
    capabilities,
    workspaceFolders,
    rootUri,
  }: lsp.InitializeParams): lsp.InitializeResult {
    this.client = capabilities;
    this.session.abilities = abilitiesOf(capabilities);
    this.roots = (workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : [])).map(pathOf);
    this.folders.clientWatches = capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration ?? false;
    this.editors.hasViews = capabilities.workspace?.textDocumentContent !== undefined;
    return {
      serverInfo: { name: "tarragon", version: this.version },
      capabilities: {
        ...featureCapabilities(this.session.abilities),
        textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
        workspace: {
          workspaceFolders: { supported: true, changeNotifications: true },
          textDocumentContent: { schemes: viewSchemes },
        },
      },
    };
  }

  private start(): void {
    const { connection, folders, session } = this;
    const { workspace } = this.client;
    if (folders.clientWatches) {
      const watchers = [{ globPattern: "**/*" }];
      this.detach(connection.client.register(lsp.DidChangeWatchedFilesNotification.type, { watchers }));
    }
    if (workspace?.didChangeConfiguration?.dynamicRegistration) {
      this.detach(
        connection.client.register(lsp.DidChangeConfigurationNotification.type, { section: "tarragon" }),
      );
    }
    if (workspace?.workspaceFolders) {
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        for (const { uri } of removed) this.detach(folders.removeRoot(pathOf(uri)));
        for (const { uri } of added) this.detach(folders.addRoot(pathOf(uri)));
      });
    }
    this.detach(this.askForSettings());
    session.listed = Promise.all(this.roots.map((root) => folders.addRoot(root))).then(() => undefined);
    session.indexed = session.listed.then(() => folders.whenWatching()).then(() => this.index());
    this.detach(session.indexed);
  }

  private async index(): Promise<void> {
    const creating = this.connection.window.createWorkDoneProgress();
    let progress: lsp.WorkDoneProgressReporter | undefined;
    // The work does not wait for the client to be ready to show it.
    this.detach(creating.then((created) => (progress = created).begin("Tarragon: indexing", 0)));
    await this.checker.sweep((done, total) => {
      if (done % 50 === 0) progress?.report(Math.floor((100 * done) / total), `${done} of ${total} files`);
    });
    this.detach(creating.then((created) => created.done()));
  }

  private followChanges(): void {
    const { connection, checker, folders } = this;
    this.editors.listen(connection, {
      opened: (path) => folders.admitNeighbours(path),
      edited: (path) => checker.edited(path),
      closed: (path) => checker.closed(path),
      saved: () => checker.diskChanged(),
    });
    connection.onDidChangeWatchedFiles(({ changes }) => {
      for (const { uri } of changes) this.detach(folders.refresh(pathOf(uri)));
    });
    connection.onDidChangeConfiguration(({ settings }) => {
      if (this.client.workspace?.configuration) this.detach(this.askForSettings());
      else this.configure(settings);
    });
  }

  private async askForSettings(): Promise<void> {
    if (!this.client.workspace?.configuration) return;
    this.configure({ tarragon: await this.connection.workspace.getConfiguration("tarragon") });
  }

  private configure(editorSettings: unknown): void {
    this.workspace.configure(settingsFrom(editorSettings));
    this.checker.diskChanged();
  }

  private diskChanged(path: string): void {
    this.checker.diskChanged();
    const view = this.editors.openViewOf(path);
    if (view) this.detach(this.connection.workspace.textDocumentContent.refresh(view));
  }

  private refreshClient(): void {
    const { languages } = this.connection;
    if (this.client.workspace?.semanticTokens?.refreshSupport)
      this.detach(languages.semanticTokens.refresh());
    if (this.client.workspace?.inlayHint?.refreshSupport) this.detach(languages.inlayHint.refresh());
  }

  /** Starts something that nobody waits for. Its failure must not end the server. */
  private detach(work: Promise<unknown>): void {
    work.catch((error: unknown) => this.connection.console.warn(messageOf(error)));
  }
}
