// The requests that the server answers: one group of routes for each thing that a user does.
import * as lsp from "vscode-languageserver";
import type { Fix } from "../source/diagnostics";
import { touches } from "../source/source-file";
import { UserError } from "../base/user-error";
import type { Document } from "../editor/document";
import { bestMatches } from "../editor/matching";
import { definitionAt, isDeclaration, occurrencesIn, referencesTo } from "../editor/navigation";
import { colouredNames, fixesAt, foldsOf, hoverAt } from "../editor/presentation";
import { renamableAt, rename } from "../editor/rename/rename";
import type { IndexedSymbol } from "../editor/summary";
import type { Abilities } from "./client-abilities";
import { briefly, type Session } from "./session";
import * as translate from "./translate";

const plainCapabilities: lsp.ServerCapabilities = {
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  hoverProvider: true,
  inlayHintProvider: true,
  documentLinkProvider: {},
  documentHighlightProvider: true,
  semanticTokensProvider: { legend: translate.tokenLegend, full: true },

  definitionProvider: true,
  implementationProvider: true,
  referencesProvider: true,
  workspaceSymbolProvider: true,

  completionProvider: { triggerCharacters: ["."] },
  signatureHelpProvider: { triggerCharacters: ["[", ",", " "], retriggerCharacters: ["|"] },
  documentOnTypeFormattingProvider: { firstTriggerCharacter: "_", moreTriggerCharacter: ["-"] },

  documentFormattingProvider: true,
};

export function featureCapabilities({ takesCodeActions, preparesRename }: Abilities): lsp.ServerCapabilities {
  return {
    ...plainCapabilities,
    // A fix is an edit, which the older form of answer cannot hold.
    codeActionProvider: takesCodeActions && { codeActionKinds: [lsp.CodeActionKind.QuickFix] },
    renameProvider: preparesRename ? { prepareProvider: true } : true,
  };
}

/** More would be slow to send, and nobody reads so far. Typing another letter asks again. */
const listLimit = 1000;

export function serveReading(session: Session): void {
  const { connection, editors } = session;
  connection.onDocumentSymbol(
    session.about(({ symbols }, { textDocument }) =>
      session.abilities.nestsSymbols
        ? symbols.map(translate.toDocumentSymbol)
        : translate.toFlatSymbols(symbols, textDocument.uri),
    ),
  );
  connection.onFoldingRanges(
    session.about((document) =>
      foldsOf(document).map((fold) => ({
        startLine: fold.firstLine - 1,
        endLine: fold.lastLine - 1,
        kind: fold.kind,
      })),
    ),
  );
  connection.onHover(
    session.at((document, offset) => {
      const hover = hoverAt(document, offset);
      if (!hover) return undefined;
      return session.abilities.readsMarkdown
        ? translate.toHover(hover, document.language.id)
        : translate.toPlainHover(hover);
    }),
  );
  connection.languages.inlayHint.on(session.about((document, { range }) => hintsIn(document, range)));
  connection.onDocumentLinks(
    session.about(({ analysis }) =>
      analysis
        .links?.()
        .map(({ span, path }) => ({ range: translate.toRange(span), target: editors.uriOfPath(path) })),
    ),
  );
  connection.onDocumentHighlight(
    session.at((document, offset) => {
      const definition = document.occurrenceAt(offset)?.definition;
      return (
        definition &&
        occurrencesIn(document, definition).map(({ span }) => ({ range: translate.toRange(span) }))
      );
    }),
  );
  const tokens = session.about((document) => translate.toSemanticTokens(colouredNames(document)));
  connection.languages.semanticTokens.on(
    async (params, token) => (await tokens(params, token)) ?? { data: [] },
  );
}

function hintsIn({ file, analysis }: Document, range: lsp.Range): lsp.InlayHint[] | undefined {
  const shown = translate.spanOf(file, range);
  return analysis
    .inlayHints?.()
    .filter(({ offset }) => touches(shown, offset))
    .map(({ offset, label }) => ({
      position: translate.toPosition(file, offset),
      label,
      kind: lsp.InlayHintKind.Parameter,
      paddingRight: true,
    }));
}

export function serveNavigation(session: Session, allSymbols: () => Iterable<IndexedSymbol>): void {
  const { connection, workspace } = session;
  connection.onDefinition(
    session.at((document, offset) => {
      const span = definitionAt(workspace, document, offset);
      return span && session.locations([span]);
    }),
  );
  connection.onImplementation(
    session.at(({ analysis }, offset) => session.locations(analysis.implementations?.(offset) ?? [])),
  );
  connection.onReferences(
    session.at(async (document, offset, { context }, pause) => {
      const definition = document.occurrenceAt(offset)?.definition;
      const all = definition ? await referencesTo(workspace, definition, pause) : [];
      const wanted = all.filter((reference) => context.includeDeclaration || !isDeclaration(reference));
      return session.locations(wanted.map(({ span }) => span));
    }),
  );
  connection.onWorkspaceSymbol(async ({ query }) => {
    await briefly(session.indexed);
    const symbols = bestMatches(allSymbols(), query, listLimit);
    const locations = session.locations(symbols.map(({ span }) => span));
    return symbols.map(({ name, kind, container }, index) => ({
      name,
      kind: translate.toSymbolKind(kind),
      containerName: container,
      location: locations[index],
    }));
  });
}

export function serveTyping(session: Session): void {
  const { connection } = session;
  connection.onCompletion(session.at(completionsAt));
  connection.onSignatureHelp(
    session.at((document, offset, params) => signatureAt(document, offset, params, session.abilities)),
  );
  connection.onDocumentOnTypeFormatting(
    session.at(({ analysis }, offset) => {
      const edit = analysis.typed?.(offset);
      return edit && [translate.toTextEdit(edit)];
    }),
  );
}

function signatureAt(
  { analysis }: Document,
  offset: number,
  { context }: lsp.SignatureHelpParams,
  { takesLabelOffsets }: Abilities,
): lsp.SignatureHelp | undefined {
  const signature = analysis.signature?.(offset);
  if (!signature) return undefined;
  // The space after a command opens the help. Later spaces do not bring it back once it has been dismissed.
  const isUnasked = context?.triggerCharacter === " " && !context.isRetrigger && signature.active !== 0;
  return isUnasked ? undefined : translate.toSignatureHelp(signature, takesLabelOffsets);
}

function completionsAt({ file, analysis }: Document, offset: number): lsp.CompletionList {
  // A parser may stand an empty name in for one that is missing.
  const all = (analysis.completions?.(offset) ?? []).filter(({ name }) => name !== "");
  const isIncomplete = all.length > listLimit;
  const typed = file.text.slice(Math.max(offset - 100, 0), offset).match(/\w*$/)?.[0] ?? "";
  const listed = isIncomplete ? bestMatches(all, typed, listLimit) : all;
  return { isIncomplete, items: listed.map(translate.toCompletionItem) };
}

export function serveChanges(session: Session): void {
  const { connection, workspace, editors } = session;
  connection.onCodeAction(
    session.about((document, { range }) =>
      fixesAt(document, translate.spanOf(document.file, range))
        .filter(({ edits }) => !session.readOnlyAmong(edits))
        .map((fix) => toCodeAction(session, document, fix)),
    ),
  );
  connection.onPrepareRename(
    session.at((document, offset) => {
      const { span, definition } = renamableAt(document, offset);
      return { range: translate.toRange(span), placeholder: definition.name };
    }),
  );
  connection.onRenameRequest(
    session.at(async (document, offset, { newName }, pause) => {
      await session.listed;
      const edits = await rename(workspace, renamableAt(document, offset), newName, pause);
      const readOnly = session.readOnlyAmong(edits);
      if (readOnly)
        throw new UserError(`The name is used in ${readOnly}. Save that file as plain text first.`);
      return session.workspaceEdit(edits);
    }),
  );
  connection.onDocumentFormatting(
    session.about(({ file, language, isRecognized }) => {
      const text = isRecognized && editors.isEditable(file.path) ? language.format?.(file) : undefined;
      if (text === undefined || text === file.text) return [];
      return [translate.toTextEdit({ span: file.span(0, file.text.length), text })];
    }),
  );
}

function toCodeAction(session: Session, { diagnostics }: Document, fix: Fix): lsp.CodeAction {
  const mended = diagnostics.filter(({ fixes }) => fixes?.includes(fix));
  return {
    title: fix.title,
    kind: lsp.CodeActionKind.QuickFix,
    diagnostics: mended.map(translate.toDiagnostic),
    edit: session.workspaceEdit(fix.edits),
  };
}
