import { type Items, StatementParser } from "./statement-parser";
import { kinds, type TokenKind } from "./tokens";
import type * as Tree from "./tree";
import { none } from "./type-parser";

// prettier-ignore
const headerWords = kinds("CEDAR", "DEFINITIONS", "PROGRAM", "MONITOR", "IMPORTS", "EXPORTS", "LOCKS", "SHARES");

type Header = Omit<Tree.Module, "kind" | "span" | "directory" | "body">;

const noHeader: Header = {
  form: "fragment",
  names: none,
  isCedar: false,
  parameters: none,
  results: none,
  imports: none,
  exports: none,
  shares: none,
  access: "PUBLIC",
};

/** The grammar of a whole module: its directory, header and body. */
export class ModuleParser extends StatementParser {
  /** With `allowsFragment`, it is no error that the header or the end is missing. */
  module(allowsFragment = false): Tree.Module {
    const { start } = this.token;
    const directory = this.directory();
    const earlyOpens = this.definitionsFrom();
    const hasHeader = this.atHeader();
    if (!hasHeader && !allowsFragment) this.expected("a module header such as 'Name: PROGRAM ='");
    const header = hasHeader ? this.header() : noHeader;
    const body = this.body(header.form, earlyOpens, allowsFragment || !hasHeader);
    return { kind: "module", directory, ...header, body, span: this.spanFrom(start) };
  }

  loneExpression(): Tree.Expression {
    const expression = this.expression();
    if (!this.at("endOfFile")) this.expected("the end of the expression");
    return expression;
  }

  private directory(): Tree.DirectoryEntry[] {
    const lacksKeyword =
      this.at("name") && ["USING", ",", ";"].includes(this.peek(1).kind) && !this.atDeclaration();
    if (!this.at("DIRECTORY") && !lacksKeyword) return [];
    this.expect("DIRECTORY");
    const entries: Tree.DirectoryEntry[] = [];
    while (!this.at(";") && !this.at("endOfFile") && !(this.peek(1).kind === ":" && this.atHeader())) {
      if (this.at("name")) entries.push(this.directoryEntry());
      else this.expected("the name of a module");
      if (this.at(";") || this.atHeader()) break;
      if (this.expect(",") && this.at(";")) this.expected("the name of a module");
      while (!this.at("name") && !this.at(";") && !this.at("endOfFile")) this.skipInDirectory();
    }
    this.expect(";");
    return this.bounded(entries);
  }

  private skipInDirectory(): void {
    this.expected("the name of a module");
    this.skip();
  }

  // Rope USING [Cat]    R: TYPE Rope    Rope: FROM "rope"
  private directoryEntry(): Tree.DirectoryEntry {
    const name = this.name();
    let moduleName: Tree.Name | undefined;
    let fileName: string | undefined;
    if (this.accept(":")) {
      if (this.accept("FROM")) fileName = this.fileName();
      else if (this.expect("TYPE") && this.at("name")) moduleName = this.name();
    }
    const hasUsing = this.accept("USING") || (this.at("[") && !this.expect("USING"));
    const using = hasUsing ? this.using() : undefined;
    return {
      kind: "directoryEntry",
      name,
      moduleName,
      fileName,
      using,
      span: this.spanFrom(name.span.start),
    };
  }

  private using(): Tree.Using {
    const { start } = this.token;
    return {
      kind: "using",
      names: this.bounded(this.bracketed(() => this.name())),
      span: this.spanFrom(start),
    };
  }

  // DEFINITIONS FROM A, B;    which is the earliest spelling of OPEN
  private definitionsFrom(): Tree.Binding[] {
    if (this.peek(1).kind !== "FROM" || !this.accept("DEFINITIONS")) return [];
    this.advance();
    const bindings = this.commaList(() => this.binding());
    this.expect(";");
    return bindings;
  }

  private atHeader(): boolean {
    let ahead = 0;
    // A module may have several names, but not as many as a directory has.
    while (ahead < 8 && this.peek(ahead).kind === "name" && this.peek(ahead + 1).kind === ",") ahead += 2;
    if (this.peek(ahead).kind !== "name" || this.peek(ahead + 1).kind !== ":") return false;
    const { kind, text } = this.peek(ahead + 2);
    const isModified = text === "RESIDENT" || kind === "SAFE" || kind === "UNSAFE";
    return isModified
      ? headerWords.has(this.peek(ahead + 3).kind)
      : headerWords.has(kind) || kind === "=" || kind === "~";
  }

  // Name: CEDAR MONITOR LOCKS m IMPORTS A EXPORTS B SHARES C = PUBLIC
  private header(): Header {
    const names = this.names();
    this.expect(":");
    const isCedar = this.accept("CEDAR");
    if (this.token.text === "RESIDENT") this.advance();
    this.acceptOneOf("SAFE", "UNSAFE");
    const word = this.acceptOneOf("DEFINITIONS", "PROGRAM", "MONITOR");
    if (!word) this.expected("'DEFINITIONS', 'PROGRAM' or 'MONITOR'");
    const form = word ?? "PROGRAM";
    const { parameters, results } =
      form === "DEFINITIONS" ? noHeader : this.signature(this.token.start, "PROGRAM");
    const locks = this.locks();
    const imports = this.instances("IMPORTS");
    const exports = form === "DEFINITIONS" ? none : this.instances("EXPORTS");
    const shares = this.accept("SHARES") ? this.names() : none;
    this.endOfHeader();
    const access = this.access() ?? (form === "DEFINITIONS" ? "PUBLIC" : "PRIVATE");
    this.acceptOneOf("CHECKED", "TRUSTED", "UNCHECKED");
    return { form, names, isCedar, parameters, results, locks, imports, exports, shares, access };
  }

  private endOfHeader(): void {
    if (this.acceptOneOf("=", "~")) return;
    this.expect("=");
    const distances = [this.distanceTo("BEGIN"), this.distanceTo("{")].filter((found) => found !== undefined);
    for (let left = distances.length > 0 ? Math.min(...distances) : 0; left > 0; left--) this.skip();
  }

  private locks(): Tree.Locks | undefined {
    const { start } = this.token;
    if (!this.accept("LOCKS")) return undefined;
    const lock = this.primary();
    const parameter = this.accept("USING") ? this.field() : undefined;
    return { kind: "locks", lock, parameter, span: this.spanFrom(start) };
  }

  private instances(word: TokenKind): readonly Tree.Instance[] {
    return this.accept(word) && this.at("name") ? this.commaList(() => this.instance()) : none;
  }

  /** Unlike an inner block, this one goes on after a closer that is not followed by the final period. */
  private body(form: Header["form"], earlyOpens: Tree.Binding[], mayBeOpen: boolean): Tree.Block {
    const { start } = this.token;
    const hasOpener = this.at("BEGIN") || this.at("{");
    const closer = hasOpener ? this.openBlock() : undefined;
    if (!hasOpener && form !== "fragment") this.expect("BEGIN");
    const opens = [...earlyOpens, ...this.opens()];
    const handlers = this.enable();
    const items: Items = { declarations: [], statements: [] };
    const exits: Tree.Exit[] = [];
    for (;;) {
      this.awaiting("END", () => this.awaiting("}", () => this.itemsAndExits(form, items, exits)));
      if (this.at("endOfFile") || this.atFinalCloser()) break;
      this.error(this.tokenSpan, `this '${this.token.text}' closes nothing`);
      this.skip();
      this.accept(";");
    }
    if (!mayBeOpen || !this.at("endOfFile")) this.end(closer ?? (this.at("}") ? "}" : "END"), mayBeOpen);
    return { kind: "block", opens, handlers, ...items, exits, span: this.spanFrom(start) };
  }

  private itemsAndExits(form: Header["form"], items: Items, exits: Tree.Exit[]): void {
    this.awaiting("EXITS", () => this.semicolonList(() => this.moduleItem(form, items)));
    for (const exit of this.exits("EXITS")) exits.push(exit);
  }

  private atFinalCloser(): boolean {
    const { kind } = this.peek(this.peek(1).kind === ";" ? 2 : 1);
    return kind === "." || kind === ".." || kind === "endOfFile";
  }

  private end(closer: TokenKind, mayBeOpen: boolean): void {
    if (!this.expect(closer)) this.skip();
    if (!this.acceptOneOf(".", "..") && !mayBeOpen) this.expect(".");
  }

  private moduleItem(form: Header["form"], { declarations, statements }: Items): void {
    if (!this.atDeclaration()) {
      if (form === "DEFINITIONS") this.expected("a declaration");
      return void statements.push(this.statement());
    }
    const lastStatement = statements.at(-1);
    const followsStatement =
      lastStatement && lastStatement.span.start > (declarations.at(-1)?.span.start ?? 0);
    // After an error, statements here are more likely to have slipped out of a procedure.
    if (followsStatement && this.errors.length === 0) {
      this.error(this.tokenSpan, "a declaration must come before the statements of its module");
    }
    const { indentation } = this.token;
    declarations.push(this.insideDeclarationAt(indentation, () => this.declaration()));
  }
}
