import { setTimeout as sleep } from "node:timers/promises";
import * as lsp from "vscode-languageserver";
import { getOrMake } from "../base/remember";
import type { TextEdit } from "../source/diagnostics";
import type { Span } from "../source/source-file";
import { messageOf, UserError } from "../base/user-error";
import type { Document } from "../editor/document";
import { slicing, type Pause } from "../editor/pause";
import type { Workspace } from "../editor/workspace";
import { abilitiesOf } from "./client-abilities";
import { pathOf, type Editors } from "./editors";
import { offsetOf, toRange, toTextEdit } from "./translate";

interface AboutDocument {
  readonly textDocument: lsp.TextDocumentIdentifier;
}

type Answer<Result> = Result | undefined | Promise<Result | undefined>;
type Handler<Params, Result> = (params: Params, token: lsp.CancellationToken) => Promise<Result | null>;

/** How long a request waits for work that would make its answer more complete. */
const patienceMs = 1000;

/** What every request needs: its document, a way to fail, and the addresses of its results. */
export class Session {
  abilities = abilitiesOf({});
  /** Settles when the settings and the names of the workspace's files are known. */
  listed: Promise<void> = Promise.resolve();
  /** Settles when every file has been read once. */
  indexed: Promise<void> = Promise.resolve();

  constructor(
    readonly connection: lsp.Connection,
    readonly workspace: Workspace,
    readonly editors: Editors,
  ) {}

  /** A handler for a request about a document. */
  about<Params extends AboutDocument, Result>(
    answer: (document: Document, params: Params, pause: Pause) => Answer<Result>,
  ): Handler<Params, Result> {
    return async (params, token) => {
      await briefly(this.listed);
      try {
        const document = this.workspace.document(pathOf(params.textDocument.uri));
        return (document && (await answer(document, params, cancellable(token)))) ?? null;
      } catch (error) {
        return this.refuse(error);
      }
    };
  }

  /** A handler for a request about a place in a document. */
  at<Params extends lsp.TextDocumentPositionParams, Result>(
    answer: (document: Document, offset: number, params: Params, pause: Pause) => Answer<Result>,
  ): Handler<Params, Result> {
    return this.about((document, params: Params, pause) =>
      answer(document, offsetOf(document.file, params.position), params, pause),
    );
  }

  locations(spans: readonly Span[]): lsp.Location[] {
    // Finding a file's address may mean reading it.
    const uris = new Map<string, string>();
    return spans.map((span) => {
      const uri = getOrMake(uris, span.file.path, () => this.editors.uriOf(span.file));
      return { uri, range: toRange(span) };
    });
  }

  /** The first of the files that these edits would change and that must not be changed. */
  readOnlyAmong(edits: readonly TextEdit[]): string | undefined {
    return [...new Set(edits.map(({ span }) => span.file.path))].find(
      (path) => !this.editors.isEditable(path),
    );
  }

  workspaceEdit(edits: readonly TextEdit[]): lsp.WorkspaceEdit {
    const changes: Record<string, lsp.TextEdit[]> = {};
    const places = this.locations(edits.map(({ span }) => span));
    edits.forEach((edit, index) => (changes[places[index].uri] ??= []).push(toTextEdit(edit)));
    return { changes };
  }

  /** The user is told of a fault of theirs. One of ours is logged: it would interrupt them at every keystroke. */
  private refuse(error: unknown): null {
    if (error instanceof lsp.ResponseError) throw error;
    if (error instanceof UserError)
      throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, error.message);
    this.connection.console.error(`A bug in Tarragon stopped a request: ${messageOf(error)}`);
    return null;
  }
}

export async function briefly(work: Promise<void>): Promise<void> {
  await Promise.race([work, sleep(patienceMs, undefined, { ref: false })]);
}

export function cancellable(token: lsp.CancellationToken): Pause {
  const pause = slicing();
  return async () => {
    await pause();
    if (token.isCancellationRequested)
      throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestCancelled, "cancelled");
  };
}
