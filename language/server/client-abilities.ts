import { type ClientCapabilities, MarkupKind } from "vscode-languageserver";

/** The newer forms of answers, each of which a client must ask for. */
export interface Abilities {
  readonly preparesRename: boolean;
  readonly takesCodeActions: boolean;
  readonly nestsSymbols: boolean;
  readonly readsMarkdown: boolean;
  readonly takesLabelOffsets: boolean;
}

export function abilitiesOf({ textDocument = {} }: ClientCapabilities): Abilities {
  const { rename, codeAction, documentSymbol, hover, signatureHelp } = textDocument;
  return {
    preparesRename: rename?.prepareSupport ?? false,
    takesCodeActions: codeAction?.codeActionLiteralSupport !== undefined,
    nestsSymbols: documentSymbol?.hierarchicalDocumentSymbolSupport ?? false,
    readsMarkdown: hover?.contentFormat?.includes(MarkupKind.Markdown) ?? false,
    takesLabelOffsets: signatureHelp?.signatureInformation?.parameterInformation?.labelOffsetSupport ?? false,
  };
}
