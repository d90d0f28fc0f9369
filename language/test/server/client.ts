// A language client for tests: a real server on a pair of streams, over a real folder.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, extname, join } from "node:path";
import { PassThrough } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import * as lsp from "vscode-languageserver/node";
import { URI } from "vscode-uri";
import { LanguageServer } from "../../server/server";

/** As VS Code declares them. */
const textDocument = {
  rename: { prepareSupport: true },
  codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
  documentSymbol: { hierarchicalDocumentSymbolSupport: true },
  hover: { contentFormat: ["markdown"] },
  signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
};

/** Waits until `read` gives `expected`. */
export async function becomes(read, expected) {
  const deadline = Date.now() + 20_000;
  while (Date.now() < deadline && !isDeepStrictEqual(await read(), expected)) await sleep(10);
  assert.deepEqual(await read(), expected);
}

/** Unlike standard input, these do not end the process when they close. */
function connect() {
  const [up, down] = [new PassThrough(), new PassThrough()];
  return {
    server: (options) =>
      lsp.createConnection(new lsp.StreamMessageReader(up), new lsp.StreamMessageWriter(down), options),
    client: lsp.createMessageConnection(new lsp.StreamMessageReader(down), new lsp.StreamMessageWriter(up)),
  };
}

/**
 * Gives the tests of a file a way to start a server on a new folder that holds `files`. Both go after each test.
 * Each file must ask for its own: in a parallel run, a hook that this module set would serve only the first.
 */
export function useServers() {
  const clients = [];
  teardown(async () => {
    for (const client of clients.splice(0)) await client.stop();
  });
  return (languages, files, options) => {
    clients.push(new Client(languages));
    return start(clients.at(-1), files, options);
  };
}

/** Unless `waits` is false, it returns once the files are indexed. */
async function start(client, files, { capabilities = {}, hasRoot = true, waits = true } = {}) {
  for (const [name, content] of Object.entries(files)) client.write(name, content);
  client.initialized = await client.connection.sendRequest("initialize", {
    processId: null,
    rootUri: hasRoot ? client.uri(".") : null,
    capabilities: { window: { workDoneProgress: true }, textDocument, ...capabilities },
  });
  await client.notify("initialized", {});
  if (waits) await becomes(() => client.isIndexed, true);
  return client;
}

class Client {
  folder = realpathSync(mkdtempSync(join(tmpdir(), "tarragon server é ")));
  isIndexed = false;
  published = new Map();
  refreshedViews = [];
  logged = [];
  version = 0;

  constructor(languages) {
    const { server, client } = connect();
    new LanguageServer(server, languages, "0").listen();
    this.connection = client;
    client.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) => {
      this.published.set(uri, diagnostics);
    });
    client.onNotification("window/logMessage", ({ message }) => void this.logged.push(message));
    client.onRequest("window/workDoneProgress/create", ({ token }) => {
      client.onProgress(lsp.WorkDoneProgress.type, token, ({ kind }) => (this.isIndexed = kind === "end"));
    });
    client.onRequest(
      "workspace/textDocumentContent/refresh",
      ({ uri }) => void this.refreshedViews.push(uri),
    );
    client.onRequest("client/registerCapability", () => null);
    client.listen();
  }

  path = (name) => join(this.folder, name);
  /** A URI stands for itself. */
  uri = (name) => (name.includes(":") ? name : URI.file(this.path(name)).toString());
  notify = (method, params) => this.connection.sendNotification(method, params);
  request = (method, params) => this.connection.sendRequest(method, params);

  write(name, content) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
  }

  open(name, text = readFileSync(this.path(name), "utf8"), languageId = extname(name).slice(1)) {
    const textDocument = { uri: this.uri(name), languageId, version: ++this.version, text };
    return this.notify("textDocument/didOpen", { textDocument });
  }

  edit(name, text) {
    const textDocument = { uri: this.uri(name), version: ++this.version };
    return this.notify("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
  }

  close(name) {
    return this.notify("textDocument/didClose", { textDocument: { uri: this.uri(name) } });
  }

  /** A `textDocument/` request. */
  ask(method, name, params = {}) {
    return this.request(`textDocument/${method}`, { textDocument: { uri: this.uri(name) }, ...params });
  }

  /** Waits until a file shows these diagnostics, each as `line:character message`. */
  shows(name, expected) {
    const describe = ({ range: { start }, message }) => `${start.line}:${start.character} ${message}`;
    return becomes(() => this.published.get(this.uri(name))?.map(describe), expected);
  }

  shutDown() {
    return (this.shuttingDown ??= this.request("shutdown"));
  }

  async stop() {
    await this.shutDown();
    this.connection.dispose();
    rmSync(this.folder, { recursive: true });
  }
}

export const at = (line, character) => ({ position: { line, character } });
export const range = (line, start, end) => ({
  start: { line, character: start },
  end: { line, character: end },
});
