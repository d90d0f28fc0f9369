import { opposites } from "./comparisons";
import { OperandParser, operandStarts, primaryStarts } from "./operand-parser";
import { kinds, type TokenKind } from "./tokens";
import type * as Tree from "./tree";
import { none } from "./type-parser";

// prettier-ignore
const valueStarts = kinds(
  ...primaryStarts, "IF", "SELECT", "WITH", "ERROR", "SIGNAL", "START", "JOIN", "FORK", "NOT", "~", "+", "-",
  "TRASH", "NULL",
);

/** How tightly operators bind, loosest first. */
const level = { or: 1, and: 2, relation: 3, sum: 4, product: 5 } as const;

const infixOperators = new Map<TokenKind, { operator: Tree.Binary["operator"]; level: number }>([
  ["OR", { operator: "OR", level: level.or }],
  ["AND", { operator: "AND", level: level.and }],
  ["+", { operator: "+", level: level.sum }],
  ["-", { operator: "-", level: level.sum }],
  ["*", { operator: "*", level: level.product }],
  ["/", { operator: "/", level: level.product }],
  ["MOD", { operator: "MOD", level: level.product }],
]);

/** The grammar of operators, and of the IF and SELECT forms that expressions share with statements. */
export abstract class ExpressionParser extends OperandParser {
  protected startsValue(): boolean {
    return valueStarts.has(this.token.kind);
  }

  protected value(): Tree.Expression {
    if (!this.at("TRASH") && !this.at("NULL")) return this.expression();
    return { kind: "trash", span: this.spanFrom(this.advance().start) };
  }

  protected expression(): Tree.Expression {
    const depth = this.enter();
    const { kind, start } = this.token;
    switch (kind) {
      case "IF":
        return this.leave(depth, this.ifExpression());
      case "SELECT":
      case "WITH":
        return this.leave(depth, this.selectExpression());
      case "ERROR":
      case "SIGNAL":
      case "START":
      case "JOIN":
      case "FORK":
        return this.leave(depth, this.transfer(this.advance().start, kind));
      default:
        if (kind === "NEW" && this.peek(1).kind !== "[")
          return this.leave(depth, this.transfer(this.advance().start, kind));
        return this.leave(depth, this.assignmentTo(start, this.operation(level.or)));
    }
  }

  /** An assignment if an arrow follows, and otherwise the target alone. */
  protected assignmentTo(start: number, target: Tree.Expression): Tree.Expression {
    if (!this.at("←")) return target;
    if (target.kind === "binary")
      this.error(this.tokenSpan, "an assignment inside an operation needs parentheses");
    this.advance();
    return { kind: "assignment", target, value: this.expression(), span: this.spanFrom(start) };
  }

  /** The operand of a word such as ERROR or FORK, which has been passed. */
  protected transfer(start: number, word: Tree.Transfer["word"]): Tree.Transfer {
    const operand = word === "ERROR" && !operandStarts.has(this.token.kind) ? undefined : this.postfix();
    return { kind: "transfer", word, operand, span: this.spanFrom(start) };
  }

  /** Operands joined by operators that bind at least as tightly as `loosest`. */
  private operation(loosest: number): Tree.Expression {
    const { start } = this.token;
    let left = loosest <= level.relation ? this.negation() : this.factor();
    for (;;) {
      const infix = infixOperators.get(this.token.kind);
      if (!infix || infix.level < loosest) return left;
      this.advance();
      this.enter();
      const right = this.operation(infix.level + 1);
      left = { kind: "binary", operator: infix.operator, left, right, span: this.spanFrom(start) };
    }
  }

  // NOT a = b, which is NOT (a = b)
  private negation(): Tree.Expression {
    const { start } = this.token;
    if (!this.accept("NOT") && !this.accept("~")) return this.comparison();
    return { kind: "unary", operator: "NOT", operand: this.comparison(), span: this.spanFrom(start) };
  }

  private comparison(): Tree.Expression {
    const { start } = this.token;
    const left = this.operation(level.sum);
    if (!this.atTest()) return left;
    const test = this.test();
    const span = this.spanFrom(start);
    return test.kind === "valueTest"
      ? { kind: "binary", operator: test.operator, left, right: test.value, span }
      : { kind: "inRange", value: left, isNegated: test.isNegated, range: test.range, span };
  }

  private atTest(): boolean {
    return this.atRelation(this.at("NOT") || this.at("~") ? 1 : 0);
  }

  // < 0    ~= x    NOT IN [0..n)
  private test(): Tree.Test {
    const { start } = this.token;
    const isNegated = this.accept("NOT") || this.accept("~");
    const relation = this.acceptOneOf("=", "#", "<", "<=", ">", ">=");
    if (!relation) {
      this.advance();
      return { kind: "rangeTest", isNegated, range: this.range(), span: this.spanFrom(start) };
    }
    const operator = isNegated ? opposites[relation] : relation;
    return { kind: "valueTest", operator, value: this.operation(level.sum), span: this.spanFrom(start) };
  }

  // -a    a ** b
  private factor(): Tree.Expression {
    const { kind, start } = this.token;
    if (kind === "+" || kind === "-") {
      this.advance();
      return { kind: "unary", operator: kind, operand: this.primary(), span: this.spanFrom(start) };
    }
    const left = this.primary();
    if (!this.accept("**")) return left;
    this.enter();
    return { kind: "binary", operator: "**", left, right: this.factor(), span: this.spanFrom(start) };
  }

  private ifExpression(): Tree.Expression {
    const { start } = this.token;
    const condition = this.condition();
    const consequent = this.expression();
    this.expect("ELSE");
    const otherwise = this.expression();
    return { kind: "ifExpression", condition, consequent, otherwise, span: this.spanFrom(start) };
  }

  // IF condition THEN
  protected condition(): Tree.Expression {
    this.advance();
    const condition = this.expression();
    this.expectFurtherOn("THEN");
    return condition;
  }

  /** Expects the keyword that ends a heading. If it is there but something is in the way, skips to it. */
  protected expectFurtherOn(keyword: TokenKind): void {
    if (this.accept(keyword)) return;
    const distance = this.distanceTo(keyword);
    const isInHeading = distance !== undefined && !this.token.startsLine;
    if (!isInHeading) return void this.expect(keyword);
    this.expected(`'${keyword}'`);
    for (let left = distance; left >= 0; left--) this.skip();
  }

  private selectExpression(): Tree.Expression {
    const { start } = this.token;
    const { binding, subject } = this.selectHeading();
    const arm = (): Tree.Arm<Tree.Expression>[] =>
      this.at("ENDCASE") ? [] : [this.arm(() => this.expression())];
    const arms = this.listUpTo("ENDCASE", arm).flat();
    this.expect("ENDCASE");
    this.expect("=>");
    const otherwise = this.expression();
    return { kind: "selectExpression", binding, subject, arms, otherwise, span: this.spanFrom(start) };
  }

  // SELECT subject FROM    WITH name: value SELECT FROM
  protected selectHeading(): { binding?: Tree.Binding; subject?: Tree.Expression } {
    const binding = this.accept("WITH") ? this.binding() : undefined;
    this.expect("SELECT");
    const subject = binding && this.at("FROM") ? undefined : this.expression();
    this.expectFurtherOn("FROM");
    return { binding, subject };
  }

  protected binding(): Tree.Binding {
    const { start } = this.token;
    const { kind } = this.peek(1);
    const name = kind === ":" || kind === "~~" ? this.name() : undefined;
    if (name) this.advance();
    return { kind: "binding", name, value: this.expression(), span: this.spanFrom(start) };
  }

  // 1, IN [5..9] => body    leaf: REF Leaf => body
  protected arm<Branch>(branch: () => Branch): Tree.Arm<Branch> {
    const { start } = this.token;
    const variable = this.at("name") && this.peek(1).kind === ":" ? this.field() : undefined;
    const tests = variable ? none : this.commaList(() => this.armTest());
    this.expect("=>");
    return { kind: "arm", variable, tests, body: branch(), span: this.spanFrom(start) };
  }

  private armTest(): Tree.Test {
    if (this.atTest()) return this.test();
    const value = this.expression();
    return { kind: "valueTest", operator: "=", value, span: value.span };
  }
}
