import { attempt, SourceError } from "../../source/source-error";
import { lineBefore } from "../reader/line-before";
import { counted } from "../../base/counting";
import type { SourceFile, Span } from "../../source/source-file";
import { keywordOf, type Token, tokenize, tokenLimit } from "./lexer";
import { type Name, nameOf } from "./names";
import { controlItems } from "./parse-control";
import { assignment, branch, include, instance, library, model } from "./parse-element";
import { expression } from "./parse-expression";
import {
  branchKinds,
  controlKeywords,
  type DefinitionSyntax,
  type ParsedFile,
  type Statement,
} from "./syntax";
import { syntaxError, TokenStream } from "./token-stream";

/** Never throws. A statement with a mistake gets one message, and the next is read as if nothing had happened. */
export function parseThyme(file: SourceFile): ParsedFile {
  const { tokens, comments, excess } = tokenize(file);
  const stream = new TokenStream(tokens);
  if (excess)
    stream.diagnostics.error(
      excess,
      "limit",
      `this file passes the limit of ${counted(tokenLimit, "token")}`,
    );
  const parser = new Parser(stream);
  const statements = parser.file();
  const { doubtfulNames } = parser;
  return { file, tokens, comments, statements, diagnostics: stream.diagnostics.all, doubtfulNames };
}

class Parser {
  readonly doubtfulNames: Name[] = [];
  /** How many more `{` than `}` the file has, less those that have been reported. */
  private unclosedBodies = 0;
  /** Whether a fault has taken the rest of the file with it, so that nothing more is worth saying. */
  private hasLostTheEnd = false;

  constructor(private readonly stream: TokenStream) {
    for (const { kind } of stream.tokens) this.unclosedBodies += Number(kind === "{") - Number(kind === "}");
  }

  file(): Statement[] {
    const { stream } = this;
    const statements: Statement[] = [];
    while (!stream.at("end")) {
      if (stream.diagnostics.isOverwhelmed) stream.skipToEnd();
      else if (!stream.at("}")) this.statement(statements);
      else stream.report(syntaxError(stream.advance(), "this '}' closes no circuit"));
    }
    return statements;
  }

  private statement(statements: Statement[]): void {
    const { stream } = this;
    if (stream.diagnostics.isOverwhelmed) return stream.skipToEnd();
    if (stream.accept(";")) return;
    const start = stream.index;
    const count = statements.length;
    const begin = <Syntax extends Statement>(syntax: Syntax): Syntax => (statements.push(syntax), syntax);
    const isInclude = stream.at("include");
    const wasRead = this.attempt(() => this.statementProper(begin));
    const syntax = statements.at(count);
    if (syntax) syntax.span = stream.spanFrom(stream.tokens[start]);
    if (wasRead && (isInclude || this.endStatement(syntax))) return;
    if (syntax) syntax.isBroken = true;
    if (stream.index === start) stream.advance();
    if (isInclude) return this.doubt(start);
    this.skipHeader();
    this.doubt(start);
    if (stream.at("{") && syntax?.kind !== "definition")
      statements.splice(count, 1, this.salvage(stream.tokens[start]));
    const rest = stream.index;
    this.skipStatement();
    this.doubt(rest);
  }

  /** A statement that has a body was meant as a definition, however it began. */
  private salvage(first: Token): DefinitionSyntax {
    const name = first.kind === "name" && !/^circuit/i.test(first.text) ? doubtfulNameOf(first) : undefined;
    const syntax = {
      ...newDefinition(first, first, name && { text: name.text, span: first }),
      isBroken: true,
    };
    this.attempt(() => this.stream.nested(() => this.body(syntax)));
    return { ...syntax, span: this.stream.spanFrom(first) };
  }

  private statementProper(begin: <Syntax extends Statement>(syntax: Syntax) => Syntax): void {
    const { stream } = this;
    const span = stream.token;
    if (stream.at("include")) return include(stream, begin({ kind: "include", span, files: [] }));
    const word = [":", ","].includes(stream.peek().kind) ? undefined : keywordOf(span);
    if (word === "circuit") return this.definition(begin(newDefinition(span, stream.advance())));
    const keyword = controlKeywords.find((known) => known === word);
    if (keyword ?? word === "library") stream.advance();
    if (keyword) return controlItems(stream, begin({ kind: "control", span, keyword, items: [] }));
    if (word === "library") return library(stream, begin({ kind: "include", span, files: [] }));
    this.declaration(begin);
  }

  // a, b: node    Inv: circuit...    m: model...    ?: capacitor...    first: Inv...
  private declaration(begin: <Syntax extends Statement>(syntax: Syntax) => Syntax): void {
    const { stream } = this;
    const span = stream.token;
    const names = stream.accept("?") ? [] : this.labels();
    if (names.length === 1 && stream.at("[") && stream.peek().kind === "name")
      throw syntaxError(
        span,
        `an instance needs a label, as in 'first: ${span.text}[...]', or '?:' to go without`,
      );
    if (names.length === 1 && keywordOf(span) === "node" && stream.at("name"))
      throw syntaxError(span, `the name comes first, as in '${stream.token.text}: node'`);
    stream.expect(":", names.length > 0 ? "':'" : "':' (what '?' names comes next)");
    const word = stream.atFreshStatement ? undefined : keywordOf(stream.token);
    const [label] = names;
    if (names.length > 1 && word !== "node")
      throw stream.expected("'node', the only kind that a list can declare");
    const circuit = stream.name("'node', 'circuit', a kind of branch, or the name of a circuit");
    const branchKind = branchKinds.find((known) => known === word);
    if (branchKind)
      return branch(stream, begin({ kind: "branch", span, label, branchKind, connections: [] }));
    if (word !== "node" && word !== "circuit" && word !== "model") {
      const lists = { connections: [], actuals: [], attributes: [] };
      return instance(stream, begin({ kind: "instance", span, label, circuit, ...lists }));
    }
    if (!label) throw syntaxError(span, `a ${word} needs a name; '?' is for instances and branches`);
    if (word === "node") return void begin({ kind: "nodes", span, names });
    if (label.range) throw syntaxError(span, `the name of a ${word} cannot be a range`);
    if (word === "model") return model(stream, begin({ kind: "model", span, name: label }));
    this.definition(begin(newDefinition(span, circuit.span, label)));
  }

  private labels(): Name[] {
    const { stream } = this;
    if (!stream.at("name")) throw stream.expected("a statement, such as 'name: node'");
    const names: Name[] = [];
    do {
      const name = stream.at("name") ? nameOf(stream.token) : stream.expected("a name");
      if (name instanceof SourceError) throw name;
      if (typeof name === "string") throw syntaxError(stream.token, name);
      names.push(name);
      stream.advance();
    } while (stream.accept(","));
    return names;
  }

  /** A mistake in the header does not cost the body. */
  private definition(syntax: DefinitionSyntax): void {
    const { stream } = this;
    const start = stream.index;
    if (this.attempt(() => this.header(syntax))) {
      // With a spare `}` ahead, the body is there and only its `{` is not.
      if (!stream.at("{") && this.unclosedBodies >= 0) throw stream.expected("'{'", "{");
      if (!stream.at("{")) stream.report(stream.expected("'{'", "{"));
    } else {
      syntax.isBroken = true;
      this.skipHeader();
      this.doubt(start);
      if (!stream.at("{")) return;
    }
    stream.nested(() => this.body(syntax));
  }

  // [in, out | W ← 4] asserts[W > 0] =
  private header({ name, terminals, parameters, assertions }: DefinitionSyntax): void {
    const { stream } = this;
    if (stream.accept("[")) {
      if (name && !stream.at("|", "]")) stream.list(terminals, () => stream.nameOrRange("a terminal"));
      const hasParameters = stream.accept("|") !== undefined || !name;
      if (hasParameters && !stream.at("]")) stream.list(parameters, () => assignment(stream));
      stream.expect("]", hasParameters ? "',' or ']'" : "',', '|' or ']'");
    }
    if (keywordOf(stream.token) === "asserts") {
      stream.advance();
      stream.expect("[");
      stream.list(assertions, () => expression(stream));
      stream.expect("]", "',' or ']'");
    }
    stream.expect("=");
  }

  private body(syntax: DefinitionSyntax): void {
    const { stream } = this;
    const open = stream.accept("{") ?? stream.previous;
    if (open.kind !== "{") this.unclosedBodies++;
    const margin = this.unclosedBodies > 0 ? indentationOf(syntax.span) : -1;
    const isIndented = margin >= 0 && indentationOf(stream.token) > margin;
    while (!stream.at("end") && !(isIndented && this.hasLeftBody(margin)) && !stream.at("}")) {
      this.statement(syntax.statements);
    }
    const close = isIndented && this.hasLeftBody(margin) ? undefined : stream.accept("}");
    syntax.body = open.file.span(open.start, close?.end ?? stream.token.start);
    if (close || this.hasLostTheEnd) return;
    this.unclosedBodies--;
    const gap = open.file.span(stream.previous.end, stream.previous.end);
    const fix = {
      title: "Insert '}'",
      edits: [{ span: gap, text: `\n${" ".repeat(Math.max(margin, 0))}};` }],
    };
    stream.report(syntaxError(open, "this '{' is never closed", [fix]));
    this.hasLostTheEnd = stream.at("end");
  }

  /** Where a `}` is missing, the layout tells which: the one before a line that is no longer indented. */
  private hasLeftBody(margin: number): boolean {
    const { token } = this.stream;
    if (this.unclosedBodies <= 0 || !token.startsLine) return false;
    return indentationOf(token) < margin + (token.kind === "}" ? 0 : 1);
  }

  /** Tells whether the statement has ended, if only without its semicolon. */
  private endStatement(syntax: Statement | undefined): boolean {
    const { stream } = this;
    if (stream.accept(";") ?? stream.at("}", "end")) return true;
    const wasReported = syntax?.kind === "definition" && stream.previous.kind !== "}";
    if (!wasReported) stream.report(stream.expected("';'", ";"));
    const next = stream.peek().kind;
    return wasReported || (stream.at("name", "?", "include") && (stream.token.startsLine || next === ":"));
  }

  private skipHeader(): void {
    const { stream } = this;
    while (!stream.at("{", "}", "end") && !stream.atFreshStatement && (stream.inBrackets || !stream.at(";")))
      stream.advance();
  }

  private skipStatement(): void {
    const { stream } = this;
    for (let depth = 0; !stream.at("end"); stream.advance()) {
      const isOver = stream.at("}") || (stream.at(";") && !stream.inBrackets) || stream.atFreshStatement;
      if (depth === 0 && isOver) return;
      depth += Number(stream.at("{")) - Number(stream.at("}"));
    }
    this.hasLostTheEnd = true;
  }

  private attempt(rule: () => void): boolean {
    const error = attempt(rule);
    if (error instanceof SourceError) this.stream.report(error);
    return !(error instanceof SourceError);
  }

  private doubt(start: number): void {
    for (const token of this.stream.tokens.slice(start, this.stream.index)) {
      if (token.kind === "name") this.doubtfulNames.push(doubtfulNameOf(token));
    }
  }
}

function newDefinition(span: Span, keyword: Span, name?: Name): DefinitionSyntax {
  return {
    kind: "definition",
    span,
    keyword,
    name,
    terminals: [],
    parameters: [],
    assertions: [],
    statements: [],
  };
}

function doubtfulNameOf(token: Token): Name {
  const name = nameOf(token);
  return typeof name === "string" ? { text: token.text.replace(/\{.*|\d*:.*|\$/g, ""), span: token } : name;
}

/** Of the line on which the span starts. */
function indentationOf({ file, start }: Span): number {
  return lineBefore(file, start).search(/\S|$/);
}
