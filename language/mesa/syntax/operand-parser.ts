import { characterLiteral, numberLiteral, stringLiteral } from "./literals";
import { kinds } from "./tokens";
import type * as Tree from "./tree";
import { none, TypeParser } from "./type-parser";

const valueOperators = ["ABS", "BASE", "LENGTH", "LONG", "MAX", "MIN", "ORD", "PRED", "SUCC"] as const;
const typeOperators = ["FIRST", "LAST", "NIL", "CODE", "SIZE"] as const;
/** Reserved by the Mimosa compiler alone, so they are scanned as names. */
const sizeOperators = ["BITS", "BYTES", "UNITS", "WORDS"] as const;

// prettier-ignore
export const operandStarts = kinds(
  "name", "number", "character", "string", "unclosedString", "atom", "(", "NARROW", "LOOPHOLE", "APPLY",
);
// prettier-ignore
export const primaryStarts = kinds(
  ...operandStarts, ...valueOperators, ...typeOperators,
  "[", "@", "ALL", "VAL", "ISTYPE", "DESCRIPTOR", "NEW", "CONS", "LIST",
);

const literalReaders = { number: numberLiteral, character: characterLiteral, string: stringLiteral };

/** The grammar of what operators work on: literals, names, calls, constructors and the built-in forms. */
export abstract class OperandParser extends TypeParser {
  /** The arms of a catch phrase. */
  protected abstract handlers(): Tree.Handler[];
  protected abstract initializer(): Tree.Initializer;

  protected primary(): Tree.Expression {
    const { kind, start } = this.token;
    if (kind === "name" && this.peek(1).kind === "[") return this.typeOperation(start) ?? this.postfix();
    if (operandStarts.has(kind)) return this.postfix();
    if (kind === "[") return this.constructorExpression();
    if (kind === "ISTYPE") return this.cast(kind);
    if (kind === "DESCRIPTOR") return this.descriptor();
    if (this.accept("@"))
      return { kind: "unary", operator: "@", operand: this.postfix(), span: this.spanFrom(start) };
    if (this.peek(1).kind !== "[" && this.accept("NIL")) return { kind: "nil", span: this.spanFrom(start) };
    const operator = this.acceptOneOf(...valueOperators, "ALL", "VAL");
    if (operator) return this.builtIn(start, operator);
    return this.allocation(start) ?? this.typeOperation(start) ?? this.missing("an expression");
  }

  // a.b[i]↑.SUCC    zone.NEW[T]
  protected postfix(): Tree.Expression {
    const { start } = this.token;
    const depth = this.enter();
    let base = this.operand();
    for (; ; this.enter()) {
      if (this.at("[")) {
        const { arguments: list, handlers } = this.call();
        base = { kind: "apply", callee: base, arguments: list, handlers, span: this.spanFrom(start) };
      } else if (this.accept("↑")) {
        base = { kind: "unary", operator: "↑", operand: base, span: this.spanFrom(start) };
      } else if (this.at(".") && this.peek(1).kind !== "FREE") {
        this.advance();
        base = this.afterDot(start, base);
      } else return this.leave(depth, base);
    }
  }

  private afterDot(start: number, base: Tree.Expression): Tree.Expression {
    const typeOperator = this.acceptTypeOperator();
    if (typeOperator) {
      const type: Tree.Type = { kind: "namedType", adjectives: none, reference: base, span: base.span };
      return { kind: "typeOperation", operator: typeOperator, type, span: this.spanFrom(start) };
    }
    if (!this.at("name")) {
      const operator = this.acceptOneOf(...valueOperators);
      const operands: Tree.Argument[] = [{ kind: "argument", value: base, span: base.span }];
      if (operator)
        return { kind: "builtIn", operator, arguments: operands, handlers: none, span: this.spanFrom(start) };
      const allocation = this.allocation(start, base);
      if (allocation) return allocation;
    }
    return { kind: "member", base, name: this.memberName(), span: this.spanFrom(start) };
  }

  private operand(): Tree.Expression {
    const { kind, start } = this.token;
    switch (kind) {
      case "name":
        return this.atLabelledLine() ? this.missing("an expression") : this.name();
      case "number":
      case "character":
      case "string":
        return this.literal(kind);
      case "atom":
        return this.atom();
      case "(":
        return this.parenthesized();
      case "NARROW":
      case "LOOPHOLE":
        return this.cast(kind);
      case "APPLY":
        return this.builtIn(this.advance().start, kind);
      case "unclosedString":
        this.expected("a closing quote");
        this.skip();
        return { kind: "missing", span: this.spanFrom(start) };
      default:
        return this.missing("an expression");
    }
  }

  private literal(kind: keyof typeof literalReaders): Tree.Literal {
    const span = this.tokenSpan;
    return literalReaders[kind](this.advance().text, span, (message) => this.error(span, message));
  }

  private atom(): Tree.Atom {
    const { text, start, end } = this.advance();
    const name = this.nameAt(text.slice(1), this.file.span(start + 1, end));
    return { kind: "atom", name, span: this.file.span(start, end) };
  }

  private parenthesized(): Tree.Expression {
    this.advance();
    const inner = this.expression();
    this.expect(")");
    return inner;
  }

  // [x: 1, y: 2]
  protected constructorExpression(): Tree.Constructor {
    const { start } = this.token;
    return {
      kind: "constructor",
      arguments: this.bracketed(() => this.argument()),
      span: this.spanFrom(start),
    };
  }

  // [a, b ! Failed => CONTINUE]
  protected call(): Tree.Call {
    if (!this.expect("[") && this.distanceTo("]") === undefined) return { arguments: none, handlers: none };
    const list = this.at("!") ? none : this.listUpTo("]", () => this.argument());
    return { arguments: list, handlers: this.endOfCall() };
  }

  private endOfCall(): readonly Tree.Handler[] {
    const handlers = this.accept("!") ? this.awaiting("]", () => this.handlers()) : none;
    this.expect("]");
    return handlers;
  }

  private argument(): Tree.Argument {
    const { start } = this.token;
    const key = this.atKey() ? this.name() : undefined;
    if (key) this.advance();
    const value = this.startsValue() ? this.value() : undefined;
    return { kind: "argument", key, value, span: this.spanFrom(start) };
  }

  /** `a ~ b` has a key, but `a ~= b` and `a ~IN b` are comparisons. */
  private atKey(): boolean {
    if (!this.at("name")) return false;
    const { kind } = this.peek(1);
    if (kind !== ":") return kind === "~" && !this.atRelation(2);
    return !this.looksLikeOuterDeclaration() || this.distanceTo("]") !== undefined;
  }

  protected atRelation(ahead: number): boolean {
    return relationStarts.has(this.peek(ahead).kind);
  }

  // MAX[a, b]
  private builtIn(start: number, operator: Tree.BuiltIn["operator"], zone?: Tree.Expression): Tree.BuiltIn {
    const { arguments: list, handlers } = this.call();
    return { kind: "builtIn", operator, zone, arguments: list, handlers, span: this.spanFrom(start) };
  }

  // DESCRIPTOR[base, length, Element]
  private descriptor(): Tree.BuiltIn {
    const { start } = this.advance();
    this.expect("[");
    const list = [this.argument()];
    if (this.accept(",")) list.push(this.argument());
    const elementType = this.accept(",") ? this.type() : undefined;
    const handlers = this.endOfCall();
    const span = this.spanFrom(start);
    return { kind: "builtIn", operator: "DESCRIPTOR", arguments: list, elementType, handlers, span };
  }

  // NEW[T ← value]    CONS[a, b]    LIST[a, b]
  private allocation(start: number, zone?: Tree.Expression): Tree.Expression | undefined {
    const word = this.acceptOneOf("NEW", "CONS", "LIST");
    if (word !== "NEW") return word && this.builtIn(start, word, zone);
    this.expect("[");
    const type = this.type();
    const value = this.acceptOneOf("←", "=", "~") && this.initializer();
    return { kind: "new", zone, type, value, handlers: this.endOfCall(), span: this.spanFrom(start) };
  }

  // NARROW[value, T]
  private cast(operator: Tree.Cast["operator"]): Tree.Cast {
    const { start } = this.advance();
    this.expect("[");
    const value = this.expression();
    const hasType = operator === "ISTYPE" ? this.expect(",") : this.accept(",");
    const type = hasType ? this.type() : undefined;
    return { kind: "cast", operator, value, type, handlers: this.endOfCall(), span: this.spanFrom(start) };
  }

  // SIZE[T, count]
  private typeOperation(start: number): Tree.TypeOperation | undefined {
    const operator = this.acceptTypeOperator();
    if (!operator) return undefined;
    this.expect("[");
    const type = this.type();
    const count = this.accept(",") ? this.expression() : undefined;
    this.expect("]");
    return { kind: "typeOperation", operator, type, count, span: this.spanFrom(start) };
  }

  private acceptTypeOperator(): Tree.TypeOperation["operator"] | undefined {
    if (!this.at("name")) return this.acceptOneOf(...typeOperators);
    const operator = sizeOperators.find((word) => word === this.token.text);
    if (operator) this.advance();
    return operator;
  }
}

const relationStarts = kinds("=", "#", "<", "<=", ">", ">=", "IN");
