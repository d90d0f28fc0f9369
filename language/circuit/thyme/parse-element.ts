/** The statements that hold no others. Each rule fills in a statement whose first words have been read. */
import type { Word } from "../../source/scanner";
import type { Token } from "./lexer";
import { expression } from "./parse-expression";
import type {
  Assignment,
  Attribute,
  BranchSyntax,
  Call,
  IncludeSyntax,
  InstanceSyntax,
  ModelSyntax,
} from "./syntax";
import { syntaxError, type TokenStream } from "./token-stream";

// [in, out | W ← 8; kind: "fast"]
export function instance(stream: TokenStream, { connections, actuals, attributes }: InstanceSyntax): void {
  const open = stream.index;
  stream.expect("[");
  if (!stream.at("|", ";", "]")) stream.list(connections, () => stream.nameOrRange("a node"));
  const hasBar = stream.accept("|");
  if (hasBar && !stream.at(";", "]")) stream.list(actuals, () => assignment(stream));
  if (stream.inBrackets && stream.accept(";")) {
    stream.leniently(open, () => stream.list(attributes, () => attribute(stream)));
  } else stream.expect("]", hasBar ? "',' or ']'" : "',', '|' or ']'");
}

// W ← 4    W
export function assignment(stream: TokenStream): Assignment {
  const name = stream.name("a parameter");
  if (stream.at("=")) {
    const fix = { title: "Change to '←'", edits: [{ span: stream.token, text: "←" }] };
    throw syntaxError(stream.token, "a parameter gets its value with the arrow, '←' or '_', not with '='", [
      fix,
    ]);
  }
  return { name, value: stream.accept("←") && expression(stream) };
}

// contents: "boot.hex"
function attribute(stream: TokenStream): Attribute {
  const name = stream.name("an attribute");
  if (!stream.at(":", "←", "=")) throw stream.expected("':'");
  stream.advance();
  if (!stream.at("string", "name", "number")) throw stream.expected("a string, a name or a number");
  return { name, value: wordOf(stream.advance()) };
}

// [a, b] = 10K    [a, k] ← m[0]
export function branch(stream: TokenStream, syntax: BranchSyntax): void {
  stream.expect("[");
  syntax.connections.push(stream.nameOrRange("the positive node"));
  stream.expect(",", "',' and the negative node");
  syntax.connections.push(stream.nameOrRange("the negative node"));
  stream.expect("]");
  if (stream.accept("←")) {
    syntax.controller = call(stream, "a function or a model (a plain value follows '=')");
    if (!stream.at("=")) return;
  }
  stream.expect("=", "'=' and a value");
  syntax.value = expression(stream);
}

// ← Diode[a, k | 1e-14]
export function model(stream: TokenStream, syntax: ModelSyntax): void {
  stream.expect("←");
  syntax.call = call(stream, "the name of a device model");
}

function call(stream: TokenStream, wanted: string): Call {
  const result: Call = { name: stream.name(wanted), arguments: [] };
  const open = stream.index;
  if (!stream.accept("[")) return result;
  stream.leniently(open, () => {
    if (!stream.at("|", "]")) stream.list(result.arguments, () => expression(stream));
    if (stream.accept("|") && !stream.at("]")) stream.list(result.arguments, () => expression(stream));
  });
  return result;
}

// ! Gates.thy
export function include(stream: TokenStream, { files }: IncludeSyntax): void {
  const token = stream.advance();
  const text = token.text.slice(1).trimStart();
  if (text === "") throw syntaxError(token, "expected the name of a file after '!'");
  files.push(wordOf({ ...token, text, start: token.end - text.length }));
}

// [Gates, "my cells.thy"]
export function library(stream: TokenStream, { files }: IncludeSyntax): void {
  stream.expect("[");
  stream.list(files, () => wordOf(stream.accept("string") ?? stream.expect("name", "the name of a file")));
  stream.expect("]", "',' or ']'");
}

/** The text of a token, inside its quotes or `$` signs if it has them. */
function wordOf({ text, file, start, end }: Token): Word {
  const margin = /^(["$]).*\1$/.test(text) ? 1 : 0;
  return { text: text.slice(margin, text.length - margin), span: file.span(start + margin, end - margin) };
}
