/** The expressions of Dragon assembly, which the debugger's watches use too. */
import { grouped } from "../base/counting";
import type { Diagnostics } from "../source/diagnostics";
import { spanning, type Span } from "../source/source-file";
import { SourceError } from "../source/source-error";
import { lineLimit, numberOf, unquoted, type Token } from "./tokens";

export type Expression = { readonly span: Span } & (
  | { readonly kind: "number"; readonly value: bigint }
  | { readonly kind: "string"; readonly text: string }
  | { readonly kind: "name"; readonly name: string }
  /** `.`, the address of the statement. */
  | { readonly kind: "here" }
  | { readonly kind: "register"; readonly bank: Bank; readonly index: Expression }
  /** `Mem[a]`, which has a value only in the debugger. */
  | { readonly kind: "element"; readonly name: string; readonly index: Expression }
  | { readonly kind: "unary"; readonly operator: string; readonly operand: Expression }
  | {
      readonly kind: "binary";
      readonly operator: string;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: "if"; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
);

export const banks = ["LOCAL", "AUX", "CONSTANT"] as const;
type Bank = (typeof banks)[number];

/** From the loosest binding to the tightest. */
const precedence = ["OR", "AND", "= == # != < <= > >=", "|", "^", "&", "<< >>", "+ -", "* / % MOD"];
const levels = new Map(precedence.flatMap((row, level) => row.split(" ").map((sign) => [sign, level])));
const comparisonLevel = 2;

const termLimit = 500;

const hintsOnSigns: readonly (readonly [RegExp, string])[] = [
  [/^[;/]$/, "a comment begins with --"],
  [/^#$/, "a number needs no #, and a comment begins with --"],
  [/^[“”„‘’]$/, "quotes must be straight"],
  [/^[–—−]$/, "type a plain - for a minus sign, and -- for a comment"],
];

/** A cursor over the tokens of one line. */
export class LineParser {
  private position = 0;
  private terms = 0;
  private readonly tokens: readonly Token[];

  constructor(
    tokens: readonly Token[],
    private readonly diagnostics: Diagnostics,
  ) {
    this.tokens = tokens.filter((token) => token.kind !== "comment");
  }

  get atEnd(): boolean {
    return this.peek().kind === "end";
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  advance(): Token {
    const token = this.peek();
    this.position++;
    return token;
  }

  accept(text: string): Token | undefined {
    return this.peek().text.toUpperCase() === text ? this.advance() : undefined;
  }

  expect(text: string): Token {
    return this.accept(text) ?? this.fail(`'${text}'`);
  }

  /** `otherwise` is the hint to give if what was found suggests none. */
  fail(wanted: string, otherwise?: string): never {
    const { kind, text, span } = this.peek();
    if (kind === "overlong")
      throw new SourceError(span, "limit", `a line may have at most ${grouped(lineLimit)} characters`);
    const found = kind === "end" ? "the end of the line" : `'${text}'`;
    const hint = hintsOnSigns.find(([pattern]) => pattern.test(text))?.[1] ?? otherwise;
    throw new SourceError(span, "syntax", `expected ${wanted}, not ${found}${hint ? `; ${hint}` : ""}`);
  }

  expression(): Expression {
    this.terms = 0;
    return this.binary(0);
  }

  private binary(lowest: number): Expression {
    let left = this.unary();
    for (;;) {
      const operator = this.peek().text.toUpperCase();
      const level = levels.get(operator);
      if (level === undefined || level < lowest) return left;
      this.advance();
      const right = this.binary(level + 1);
      left = { kind: "binary", operator, left, right, span: spanning(left.span, right.span) };
    }
  }

  private unary(): Expression {
    if (++this.terms > termLimit) {
      throw new SourceError(this.peek().span, "limit", `an expression may have at most ${termLimit} terms`);
    }
    const sign = this.accept("-") ?? this.accept("+") ?? this.accept("~") ?? this.accept("NOT");
    if (!sign) return this.conditional() ?? this.register() ?? this.primary();
    const operator = sign.text.toUpperCase();
    const operand = operator === "NOT" ? this.binary(comparisonLevel) : this.unary();
    return { kind: "unary", operator, operand, span: spanning(sign.span, operand.span) };
  }

  // IF size > 255 THEN 2 ELSE 1
  private conditional(): Expression | undefined {
    const keyword = this.accept("IF");
    if (!keyword) return undefined;
    const test = this.binary(0);
    this.expect("THEN");
    const yes = this.binary(0);
    this.expect("ELSE");
    const no = this.binary(0);
    return { kind: "if", test, yes, no, span: spanning(keyword.span, no.span) };
  }

  // LOCAL 3. With no number after it, the word is an ordinary name.
  private register(): Expression | undefined {
    const bank = banks.find((name) => name === this.peek().text.toUpperCase());
    const next = this.peek(1);
    if (!bank || !(next.kind === "number" || next.kind === "name" || /^[-(]$/.test(next.text)))
      return undefined;
    const keyword = this.advance();
    const index = this.binary(levels.get("+") ?? 0);
    return { kind: "register", bank, index, span: spanning(keyword.span, index.span) };
  }

  private primary(): Expression {
    const token = this.peek();
    const { kind, span } = token;
    if (this.accept(".")) return { kind: "here", span };
    if (this.accept("(")) return { ...this.binary(0), span: spanning(span, this.expect(")").span) };
    if (kind === "name") return this.nameOrElement();
    if (kind !== "number" && kind !== "character" && kind !== "string") return this.fail("a value");
    this.advance();
    if (kind === "number") return { kind, value: numberOf(token.text) ?? badNumber(token), span };
    const text = unquoted(token, this.diagnostics);
    return kind === "string"
      ? { kind, text, span }
      : { kind: "number", value: BigInt(text.codePointAt(0) ?? 0), span };
  }

  private nameOrElement(): Expression {
    const { text: name, span } = this.advance();
    if (!this.accept("[")) return { kind: "name", name, span };
    const index = this.binary(0);
    return { kind: "element", name, index, span: spanning(span, this.expect("]").span) };
  }
}

function badNumber({ text, span }: Token): never {
  throw new SourceError(span, "bad-number", `'${text}' is no number; write 255, 377B, 0FFH or 0xFF`);
}

/** The expression and every expression within it. */
export function partsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case "register":
    case "element":
      return [expression, ...partsOf(expression.index)];
    case "unary":
      return [expression, ...partsOf(expression.operand)];
    case "binary":
      return [expression, ...partsOf(expression.left), ...partsOf(expression.right)];
    case "if":
      return [expression, ...[expression.test, expression.yes, expression.no].flatMap(partsOf)];
    default:
      return [expression];
  }
}
