import { ExpressionParser } from "./expression-parser";
import { operandStarts } from "./operand-parser";
import { kinds, type TokenKind } from "./tokens";
import type * as Tree from "./tree";
import { none } from "./type-parser";

const checkingWords = kinds("CHECKED", "TRUSTED", "UNCHECKED");
const bodyStarts = kinds(...checkingWords, "INLINE", "ENTRY", "INTERNAL", "MACHINE", "BEGIN", "{");

/** The declarations and statements of a block, as they are gathered. */
export interface Items {
  readonly declarations: Tree.Declaration[];
  readonly statements: Tree.Statement[];
}

/** The grammar of statements, blocks and declarations. */
export class StatementParser extends ExpressionParser {
  protected statement(): Tree.Statement {
    const depth = this.enter();
    return this.leave(depth, this.statementByFirstToken());
  }

  private statementByFirstToken(): Tree.Statement {
    const { kind, start } = this.token;
    switch (kind) {
      case "IF":
        return this.ifStatement();
      case "SELECT":
      case "WITH":
        return this.selectStatement();
      case "CHECKED":
      case "TRUSTED":
      case "UNCHECKED":
        this.advance();
        return this.block();
      case "BEGIN":
      case "{":
        return this.block();
      case "FOR":
      case "THROUGH":
      case "WHILE":
      case "UNTIL":
      case "DO":
        return this.loop();
      case "GO":
      case "GOTO":
        if (this.advance().kind === "GO") this.expect("TO");
        return { kind: "goto", label: this.name("a label"), span: this.spanFrom(start) };
      case "RETURN":
      case "RESUME":
        return this.returnStatement(kind);
      case "ERROR":
      case "SIGNAL":
      case "START":
      case "RESTART":
      case "JOIN":
      case "WAIT":
      case "NOTIFY":
      case "BROADCAST":
        return statementOf(this.transfer(this.advance().start, kind));
      case "EXIT":
      case "LOOP":
      case "CONTINUE":
      case "RETRY":
      case "REJECT":
      case "STOP":
      case "NULL":
        return { kind: "jump", word: kind, span: this.spanFrom(this.advance().start) };
      case "FREE":
        return this.free(start);
      case "[":
        return this.extraction();
      default:
        return operandStarts.has(kind) ? this.callOrAssignment() : this.missing("a statement");
    }
  }

  private callOrAssignment(): Tree.Statement {
    const { start, text } = this.token;
    if (text === "TRANSFER" && this.peek(1).kind === "WITH") {
      this.advance();
      this.advance();
      return statementOf(this.transfer(start, "TRANSFER WITH"));
    }
    const target = this.postfix();
    return this.accept(".") ? this.free(start, target) : statementOf(this.assignmentTo(start, target));
  }

  // [a, b] ← P[]
  private extraction(): Tree.Statement {
    const target = this.constructorExpression();
    if (!this.at("←")) this.expect("←");
    return statementOf(this.assignmentTo(target.span.start, target));
  }

  private free(start: number, zone?: Tree.Expression): Tree.Free {
    this.advance();
    const { arguments: list, handlers } = this.call();
    return { kind: "free", zone, arguments: list, handlers, span: this.spanFrom(start) };
  }

  private returnStatement(word: Tree.Return["word"]): Tree.Statement {
    const { start } = this.advance();
    if (word === "RETURN" && this.accept("WITH")) {
      return statementOf(this.transfer(start, this.accept("ERROR") ? "RETURN WITH ERROR" : "RETURN WITH"));
    }
    const hasOperand = operandStarts.has(this.token.kind);
    const value = this.at("[") ? this.constructorExpression() : hasOperand ? this.postfix() : undefined;
    return { kind: "return", word, value, span: this.spanFrom(start) };
  }

  private ifStatement(): Tree.Statement {
    const { start } = this.token;
    const condition = this.condition();
    const consequent = this.statement();
    if (this.at(";") && this.peek(1).kind === "ELSE") {
      const fix = { title: "Remove the ';'", edits: [{ span: this.tokenSpan, text: "" }] };
      this.error(this.tokenSpan, "a ';' cannot come before ELSE", [fix]);
      this.advance();
    }
    const otherwise = this.accept("ELSE") ? this.statement() : undefined;
    return { kind: "ifStatement", condition, consequent, otherwise, span: this.spanFrom(start) };
  }

  private selectStatement(): Tree.Statement {
    const { start } = this.token;
    const { binding, subject } = this.selectHeading();
    const arms = this.awaiting("ENDCASE", () => this.listOf(() => this.arm(() => this.statement())));
    this.expect("ENDCASE");
    const otherwise = this.accept("=>") ? this.statement() : undefined;
    return { kind: "selectStatement", binding, subject, arms, otherwise, span: this.spanFrom(start) };
  }

  // FOR i: INT IN [0..n) WHILE more DO ... REPEAT found => ...; FINISHED => ... ENDLOOP
  private loop(): Tree.Loop {
    const { start } = this.token;
    const iterator = this.iterator();
    const test = this.loopTest();
    const bodyStart = this.token.start;
    this.expectFurtherOn("DO");
    const body = this.blockUpTo(bodyStart, "REPEAT", "ENDLOOP");
    return { kind: "loop", iterator, test, body, span: this.spanFrom(start) };
  }

  private iterator(): Tree.Loop["iterator"] {
    const { start } = this.token;
    if (this.accept("THROUGH")) {
      return { kind: "rangeIterator", isDecreasing: false, range: this.range(), span: this.spanFrom(start) };
    }
    if (!this.accept("FOR")) return undefined;
    const variable = this.name();
    const type = this.accept(":") ? this.type() : undefined;
    if (this.accept("←")) {
      const first = this.expression();
      this.expect(",");
      return {
        kind: "stepIterator",
        variable,
        type,
        first,
        next: this.expression(),
        span: this.spanFrom(start),
      };
    }
    const isDecreasing = this.accept("DECREASING");
    this.expect("IN");
    return {
      kind: "rangeIterator",
      variable,
      type,
      isDecreasing,
      range: this.range(),
      span: this.spanFrom(start),
    };
  }

  private loopTest(): Tree.LoopTest | undefined {
    const { start } = this.token;
    const word = this.acceptOneOf("WHILE", "UNTIL");
    return word && { kind: "loopTest", word, condition: this.expression(), span: this.spanFrom(start) };
  }

  protected block(): Tree.Block {
    const { start } = this.token;
    return this.blockUpTo(start, "EXITS", this.openBlock());
  }

  /** Passes `{` or BEGIN, and returns the closer that goes with it. */
  protected openBlock(): TokenKind {
    if (this.accept("BEGIN")) return "END";
    this.expect("{");
    return "}";
  }

  private blockUpTo(start: number, exitsWord: TokenKind, closer: TokenKind): Tree.Block {
    const opens = this.opens();
    const handlers = this.enable();
    const items: Items = { declarations: [], statements: [] };
    const exits = this.awaiting(closer, () => {
      this.awaiting(exitsWord, () => this.semicolonList(() => this.blockItem(items)));
      return this.exits(exitsWord);
    });
    this.expect(closer);
    const { declarations, statements } = items;
    return { kind: "block", opens, handlers, declarations, statements, exits, span: this.spanFrom(start) };
  }

  private blockItem({ declarations, statements }: Items): void {
    if (!this.atDeclaration()) return void statements.push(this.statement());
    if (statements.length > 0) {
      if (this.looksLikeOuterDeclaration()) return this.expected("the end of the block");
      this.error(this.tokenSpan, "a declaration must come before the statements of its block");
    }
    declarations.push(this.declaration());
  }

  protected opens(): readonly Tree.Binding[] {
    if (!this.accept("OPEN")) return none;
    const bindings = this.commaList(() => this.binding());
    this.expect(";");
    return bindings;
  }

  // ENABLE UNWIND => Release[];    ENABLE { A => ...; B => ... };
  protected enable(): readonly Tree.Handler[] {
    if (!this.accept("ENABLE")) return none;
    const closer = this.at("{") || this.at("BEGIN") ? this.openBlock() : undefined;
    const handlers = closer ? this.awaiting(closer, () => this.handlers()) : [this.handler()];
    if (closer) this.expect(closer);
    this.expect(";");
    return handlers;
  }

  protected handlers(): Tree.Handler[] {
    return this.listOf(() => this.handler());
  }

  private handler(): Tree.Handler {
    const { start } = this.token;
    const signals = this.accept("ANY") ? none : this.commaList(() => this.postfix());
    this.expect("=>");
    return { kind: "handler", signals, body: this.statement(), span: this.spanFrom(start) };
  }

  protected exits(word: TokenKind): readonly Tree.Exit[] {
    if (!this.accept(word)) return none;
    return this.listOf(() => {
      const { start } = this.token;
      const labels = word === "REPEAT" && this.accept("FINISHED") ? none : this.names("a label");
      this.expect("=>");
      return { kind: "exit", labels, body: this.statement(), span: this.spanFrom(start) };
    });
  }

  private listOf<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    this.semicolonList(() => items.push(item()));
    return items;
  }

  /** No statement has a colon, comma or parenthesis after its first name. */
  protected atDeclaration(): boolean {
    if (!this.at("name")) return false;
    const { kind } = this.peek(1);
    return kind === ":" || ((kind === "," || kind === "(") && this.distanceTo(":") !== undefined);
  }

  protected declaration(): Tree.Declaration {
    const depth = this.enter();
    const { start } = this.token;
    const labels = this.labels();
    const isType = this.accept("TYPE") || ((this.at("=") || this.at("~")) && !this.expect("TYPE"));
    return this.leave(
      depth,
      isType ? this.typeDeclaration(start, labels) : this.valueDeclaration(start, labels),
    );
  }

  // T: TYPE = RECORD [...] ← default    Opaque: TYPE [2]
  private typeDeclaration(start: number, { names, positions, access }: Tree.Labels): Tree.TypeDeclaration {
    if (!this.acceptOneOf("=", "~")) {
      const opaqueSize = this.accept("[") ? this.expression() : undefined;
      if (opaqueSize) this.expect("]");
      return { kind: "typeDeclaration", names, positions, access, opaqueSize, span: this.spanFrom(start) };
    }
    this.access();
    const type = this.type();
    const defaultValue = this.defaultValue();
    return {
      kind: "typeDeclaration",
      names,
      positions,
      access,
      type,
      defaultValue,
      span: this.spanFrom(start),
    };
  }

  // count: INT ← 0    P: ENTRY PROC = { ... }
  private valueDeclaration(start: number, { names, positions, access }: Tree.Labels): Tree.ValueDeclaration {
    const entry = this.acceptOneOf("ENTRY", "INTERNAL");
    const isReadOnly = this.accept("READONLY");
    const type = this.type();
    const binder = this.acceptOneOf("←", "=", "~");
    const lacksBinder = !binder && bodyStarts.has(this.token.kind) && !this.expect("=");
    const value = binder || lacksBinder ? this.initializer() : undefined;
    const isConstant = value !== undefined && binder !== "←";
    const span = this.spanFrom(start);
    return {
      kind: "valueDeclaration",
      names,
      positions,
      access,
      entry,
      isReadOnly,
      type,
      isConstant,
      value,
      span,
    };
  }

  protected initializer(): Tree.Initializer {
    const { kind, start } = this.token;
    if (this.peek(1).kind !== "[" && this.accept("CODE"))
      return { kind: "signalCode", span: this.spanFrom(start) };
    if (!bodyStarts.has(kind)) return this.value();
    if (checkingWords.has(kind)) this.advance();
    if (this.accept("MACHINE")) return this.machineCode(start);
    const isInline = this.accept("INLINE");
    this.acceptOneOf("ENTRY", "INTERNAL");
    return { kind: "body", isInline, block: this.block(), span: this.spanFrom(start) };
  }

  // MACHINE CODE { zLI1, 2; zADD }
  private machineCode(start: number): Tree.MachineCode {
    this.expect("CODE");
    const closer = this.openBlock();
    const values: Tree.Expression[] = [];
    do if (this.startsValue()) values.push(this.value());
    while (this.acceptOneOf(",", ";"));
    this.expect(closer);
    return { kind: "machineCode", values, span: this.spanFrom(start) };
  }
}

function statementOf(expression: Tree.Expression): Tree.ExpressionStatement {
  return { kind: "expressionStatement", expression, span: expression.span };
}
