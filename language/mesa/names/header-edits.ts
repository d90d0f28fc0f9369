// Quick fixes that add a name to one of the lists at the head of a module.
import type { Fix, TextEdit } from "../../source/diagnostics";
import { textOf, type Span } from "../../source/source-file";
import { scan } from "../syntax/scan";
import type { Token } from "../syntax/tokens";
import type * as Tree from "../syntax/tree";

interface Listed {
  readonly text: string;
  readonly span: Span;
}

export function addToUsing(moduleName: string, { names, span }: Tree.Using, name: string): Fix {
  const edit = names.length > 0 ? insertInOrder(names, name, ", ") : insertAt(span, span.start + 1, name);
  return { title: `Add '${name}' to the USING list of ${moduleName}`, edits: [edit] };
}

export function addToDirectory(tree: Tree.Module, name: string): Fix {
  const entries = tree.directory.map((entry) => ({ text: entry.name.text, span: entry.span }));
  const edit =
    entries.length > 0 ? insertInOrder(entries, name, separatorOf(entries)) : firstEntry(tree, name);
  return { title: `Add '${name}' to the DIRECTORY`, edits: [edit] };
}

function firstEntry(tree: Tree.Module, name: string): TextEdit {
  const [first] = headerTokens(tree);
  if (first.kind === "DIRECTORY") return insertAt(tree.span, first.end, ` ${name}`);
  return insertAt(tree.span, tree.span.start, `DIRECTORY\n  ${name};\n\n`);
}

export function addToImports(tree: Tree.Module, name: string): Fix {
  const imports = tree.imports.map((instance) => ({ text: instance.name.text, span: instance.span }));
  const edit = imports.length > 0 ? insertInOrder(imports, name, ", ") : firstImport(tree, name);
  return { title: `Add '${name}' to IMPORTS`, edits: [edit] };
}

function firstImport(tree: Tree.Module, name: string): TextEdit {
  const tokens = headerTokens(tree);
  const keyword = tokens.find(({ kind }) => kind === "IMPORTS");
  if (keyword) return insertAt(tree.span, keyword.end, ` ${name}`);
  const next =
    tokens.find(({ kind }) => kind === "EXPORTS" || kind === "SHARES") ??
    tokens.findLast(({ kind }) => kind === "=" || kind === "~");
  const previous = next && tokens[tokens.indexOf(next) - 1];
  return insertAt(tree.span, previous?.end ?? tree.body.span.start, ` IMPORTS ${name}`);
}

function headerTokens({ span, body }: Tree.Module): Token[] {
  return scan(span.file, { start: span.start, end: body.span.start });
}

/** A comma, and a new line if the last entry has one to itself. */
function separatorOf(entries: readonly Listed[]): string {
  const { file, start } = entries[entries.length - 1].span;
  const before = textOf(file.span(file.lineSpan(file.placeAt(start).line).start, start));
  return before.trim() === "" ? `,\n${before}` : ", ";
}

/** Cedar's authors kept these lists in alphabetical order. */
export function insertInOrder(list: readonly Listed[], name: string, separator: string): TextEdit {
  const next = list.find(({ text }) => text.toLowerCase() > name.toLowerCase());
  if (next) return insertAt(next.span, next.span.start, name + separator);
  const { span } = list[list.length - 1];
  return insertAt(span, span.end, separator + name);
}

function insertAt({ file }: Span, offset: number, text: string): TextEdit {
  return { span: file.span(offset, offset), text };
}
