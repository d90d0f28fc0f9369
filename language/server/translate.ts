// From the languages' own terms to the protocol's.
import * as lsp from "vscode-languageserver";
import type { Diagnostic, Severity, TextEdit } from "../source/diagnostics";
import { builtInPrefix } from "../source/loader";
import { spanning, type SourceFile, type Span } from "../source/source-file";
import type { Completion, Hover, NameKind, Occurrence, OutlineSymbol, Signature } from "../editor/language";
import { isDeclaration } from "../editor/navigation";

const { SymbolKind: Icon, CompletionItemKind: Item, SemanticTokenTypes: Token } = lsp;

/** How each kind of name looks: in an outline, in a list of completions, and in the text. */
const looks: Record<NameKind, { symbol: lsp.SymbolKind; item: lsp.CompletionItemKind; token: string }> = {
  module: { symbol: Icon.Module, item: Item.Module, token: Token.namespace },
  class: { symbol: Icon.Class, item: Item.Class, token: Token.class },
  type: { symbol: Icon.Struct, item: Item.Struct, token: Token.type },
  function: { symbol: Icon.Function, item: Item.Function, token: Token.function },
  macro: { symbol: Icon.Function, item: Item.Function, token: Token.macro },
  object: { symbol: Icon.Object, item: Item.Value, token: Token.property },
  variable: { symbol: Icon.Variable, item: Item.Variable, token: Token.variable },
  parameter: { symbol: Icon.Variable, item: Item.Variable, token: Token.parameter },
  field: { symbol: Icon.Field, item: Item.Field, token: Token.property },
  constant: { symbol: Icon.Constant, item: Item.Constant, token: Token.variable },
  enumMember: { symbol: Icon.EnumMember, item: Item.EnumMember, token: Token.enumMember },
  event: { symbol: Icon.Event, item: Item.Event, token: Token.event },
  label: { symbol: Icon.Key, item: Item.Reference, token: Token.function },
  keyword: { symbol: Icon.Operator, item: Item.Keyword, token: Token.keyword },
  file: { symbol: Icon.File, item: Item.File, token: Token.string },
};

const severities: Record<Severity, lsp.DiagnosticSeverity> = {
  error: lsp.DiagnosticSeverity.Error,
  warning: lsp.DiagnosticSeverity.Warning,
  info: lsp.DiagnosticSeverity.Information,
};

const modifiers: Record<string, (occurrence: Occurrence) => boolean> = {
  declaration: isDeclaration,
  readonly: ({ definition }) => definition.kind === "constant",
  defaultLibrary: ({ definition }) => definition.span?.file.path.startsWith(builtInPrefix) ?? true,
};

export const tokenLegend: lsp.SemanticTokensLegend = {
  tokenTypes: [...new Set(Object.values(looks).map(({ token }) => token))],
  tokenModifiers: Object.keys(modifiers),
};

export function offsetOf(file: SourceFile, { line, character }: lsp.Position): number {
  return file.offsetAt(line + 1, character + 1);
}

export function spanOf(file: SourceFile, { start, end }: lsp.Range): Span {
  return file.span(offsetOf(file, start), offsetOf(file, end));
}

export function toPosition(file: SourceFile, offset: number): lsp.Position {
  const { line, column } = file.placeAt(offset);
  return { line: line - 1, character: column - 1 };
}

export function toRange({ file, start, end }: Span): lsp.Range {
  return { start: toPosition(file, start), end: toPosition(file, end) };
}

export function toTextEdit({ span, text }: TextEdit): lsp.TextEdit {
  return { range: toRange(span), newText: text };
}

export function toDiagnostic({ span, severity, code, message }: Diagnostic): lsp.Diagnostic {
  return { range: toRange(span), severity: severities[severity], code, source: "tarragon", message };
}

export function toSymbolKind(kind: NameKind): lsp.SymbolKind {
  return looks[kind].symbol;
}

export function toDocumentSymbol(symbol: OutlineSymbol): lsp.DocumentSymbol {
  const { name, detail, kind, span, nameSpan, children } = symbol;
  // VS Code rejects a whole outline for one empty name, or one name outside its declaration.
  const whole = spanning(
    span.start < nameSpan.start ? span : nameSpan,
    span.end > nameSpan.end ? span : nameSpan,
  );
  return {
    name: name.trim() || "?",
    detail,
    kind: toSymbolKind(kind),
    range: toRange(whole),
    selectionRange: toRange(nameSpan),
    children: children?.map(toDocumentSymbol),
  };
}

export function toFlatSymbols(
  symbols: readonly OutlineSymbol[],
  uri: string,
  containerName?: string,
): lsp.SymbolInformation[] {
  return symbols.flatMap(({ name, kind, span, children = [] }) => [
    { name, kind: toSymbolKind(kind), location: { uri, range: toRange(span) }, containerName },
    ...toFlatSymbols(children, uri, name),
  ]);
}

export function toCompletionItem(completion: Completion): lsp.CompletionItem {
  const { name, kind, detail, documentation, text, replaces, isLikely } = completion;
  const rank = isLikely ? 0 : kind === "keyword" ? 2 : 1;
  const insertion = replaces
    ? { textEdit: toTextEdit({ span: replaces, text: text ?? name }) }
    : { insertText: text };
  return {
    label: name,
    kind: looks[kind].item,
    detail,
    documentation,
    sortText: `${rank}${name}`,
    ...insertion,
  };
}

export function toSignatureHelp(
  { label, parameters, active, documentation }: Signature,
  byOffsets: boolean,
): lsp.SignatureHelp {
  // By offsets, since one parameter's text may also be part of the name or of another parameter.
  let position = label.search(/[[( ]/) + 1;
  const places = parameters.map((parameter): lsp.ParameterInformation => {
    const start = label.indexOf(parameter, position);
    if (start < 0 || !byOffsets) return { label: parameter };
    position = start + parameter.length;
    return { label: [start, position] };
  });
  const activeParameter = active < 0 ? parameters.length : active;
  return { signatures: [{ label, documentation, parameters: places }], activeSignature: 0, activeParameter };
}

export function toHover({ span, code, paragraphs = [] }: Hover, languageId: string): lsp.Hover {
  const parts = [...(code ? [fenced(code, languageId)] : []), ...paragraphs.map(escaped)];
  return { range: toRange(span), contents: { kind: lsp.MarkupKind.Markdown, value: parts.join("\n\n") } };
}

export function toPlainHover({ span, code, paragraphs = [] }: Hover): lsp.Hover {
  const value = [...(code ? [code] : []), ...paragraphs].join("\n\n");
  return { range: toRange(span), contents: { kind: lsp.MarkupKind.PlainText, value } };
}

/** The fence is longer than any run of backticks inside it. */
function fenced(code: string, languageId: string): string {
  let fence = "```";
  while (code.includes(fence)) fence += "`";
  return `${fence}${languageId}\n${code}\n${fence}`;
}

/** Markdown that shows `text` as it is, line for line. */
function escaped(text: string): string {
  return text
    .replace(/^[ \t]+/gm, "")
    .replace(/[\\`*_[\]<>&#|~$]|^[-+=]|:(?=\/\/)/gm, "\\$&")
    .replaceAll("\n", "  \n");
}

export function toSemanticTokens(names: readonly Occurrence[]): lsp.SemanticTokens {
  const builder = new lsp.SemanticTokensBuilder();
  const tests = Object.values(modifiers);
  for (const occurrence of names) {
    const { start, end } = toRange(occurrence.span);
    if (start.line !== end.line) continue;
    const type = tokenLegend.tokenTypes.indexOf(looks[occurrence.definition.kind].token);
    const flags = tests.reduce((bits, applies, bit) => (applies(occurrence) ? bits | (1 << bit) : bits), 0);
    builder.push(start.line, start.character, end.character - start.character, type, flags);
  }
  return builder.build();
}
