/** Numbers, and the arithmetic of `.param`. Only what bears on a switch is ever evaluated. */
import { decimalPattern, scaled } from "../netlist/numbers";
import { SourceError } from "../../source/source-error";
import type { Word } from "../../source/scanner";
import { spanning } from "../../source/source-file";
import { closest, didYouMean } from "../../source/suggest";
import { builtIns, magnitudePower } from "./functions";

const powers = new Map(
  Object.entries({ a: -18, f: -15, p: -12, n: -9, u: -6, µ: -6, μ: -6, m: -3, k: 3, meg: 6, g: 9, t: 12 }),
);
const numberPattern = new RegExp(`^([-+]?${decimalPattern})(meg|mil|[a-zµμ]?)[a-zµμ]*$`, "i");
const tokenPattern = new RegExp(
  String.raw`${decimalPattern}[a-zµμ]*|[a-z_][\w.]*|\*\*|[<>=!]=|<>|&&|\|\||[^\s{}'"]`,
  "gi",
);
const metresPerMil = 25.4e-6;
const nestingLimit = 50;

/** NaN if the text is no number. `M` is a thousandth, and the letters after a scale are a unit. */
export function numberOf(text: string): number {
  const match = numberPattern.exec(text);
  // LTspice lets a scale stand for the point, as in `4k7`.
  if (!match)
    return /^\d+(meg|[fpnuµkmr])\d+$/i.test(text) ? numberOf(text.replace(/(\D+)(\d+)/, ".$2$1")) : NaN;
  const scale = match[2].toLowerCase();
  return scale === "mil" ? Number(match[1]) * metresPerMil : scaled(match[1], powers.get(scale) ?? 0);
}

/** The numbers, names and operators in the words of a value. */
export function tokensOf(words: readonly Word[]): Word[] {
  return words.flatMap(({ text, span }) =>
    Array.from(text.matchAll(tokenPattern), ({ 0: token, index }) => ({
      text: token,
      span: span.file.span(span.start + index, span.start + index + token.length),
    })),
  );
}

export function isName({ text }: Word): boolean {
  return /^[a-z_]/i.test(text);
}

/** What the names in an expression stand for. */
export interface Scope {
  readonly valueOf: (name: Word) => number;
  /** One that the deck defines. */
  readonly functionOf: (name: Word) => ((...values: number[]) => number) | undefined;
}

/** Throws a `SourceError`. */
export function evaluate(words: readonly Word[], scope: Scope): number {
  const plain = numberOf(words[0].text);
  const value = words.length === 1 && !Number.isNaN(plain) ? plain : new Evaluator(words, scope).whole();
  if (Number.isFinite(value)) return value;
  throw new SourceError(
    spanning(words[0].span, words[words.length - 1].span),
    "bad-value",
    "this has no finite value",
  );
}

type Operation = (left: number, right: number) => number | boolean;

const equal: Operation = (a, b) => a === b;
const unequal: Operation = (a, b) => a !== b;

/** From the loosest binding to the tightest, as in ngspice. */
const operations: readonly Readonly<Partial<Record<string, Operation>>>[] = [
  { "||": (a, b) => a !== 0 || b !== 0 },
  { "&&": (a, b) => a !== 0 && b !== 0 },
  {
    ...{ "==": equal, "=": equal, "!=": unequal, "<>": unequal },
    ...{ "<": (a, b) => a < b, ">": (a, b) => a > b, "<=": (a, b) => a <= b, ">=": (a, b) => a >= b },
  },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": (a, b) => a * b, "/": (a, b) => a / b, "%": (a, b) => a % b, "\\": (a, b) => Math.trunc(a / b) },
];

const argumentLimit = 100;

class Evaluator {
  private readonly tokens: Word[];
  private index = 0;
  private depth = 0;

  constructor(
    private readonly words: readonly Word[],
    private readonly scope: Scope,
  ) {
    this.tokens = tokensOf(words);
  }

  /** What may follow a value on a card, such as the flag `off` or a comma, is not part of it. */
  whole(): number {
    const value = this.choice();
    const next = this.tokens.at(this.index);
    if (next && !/^[a-z_,)]/i.test(next.text)) throw this.expected("an operator");
    return value;
  }

  // wide ? 4u : 2u
  private choice(): number {
    const condition = this.binary(0);
    if (!this.accept("?")) return condition;
    const yes = this.nested(() => this.choice());
    this.expect(":");
    const no = this.nested(() => this.choice());
    return condition === 0 ? no : yes;
  }

  private binary(level: number): number {
    if (level === operations.length) return this.unary();
    let value = this.binary(level + 1);
    for (let next; (next = this.tokens.at(this.index)) && Object.hasOwn(operations[level], next.text);) {
      this.index++;
      value = Number(operations[level][next.text]?.(value, this.binary(level + 1)));
    }
    return value;
  }

  /** A sign binds less tightly than a power, except in an exponent. */
  private unary(operand = (): number => this.power()): number {
    const rest = (): number => this.nested(() => this.unary(operand));
    if (this.accept("-")) return -rest();
    if (this.accept("+")) return rest();
    return this.accept("!") ? Number(rest() === 0) : operand();
  }

  /** ngspice works from the left: `2^3^2` is 64. */
  private power(): number {
    let value = this.primary();
    while (this.accept("**") || this.accept("^"))
      value = magnitudePower(
        value,
        this.unary(() => this.primary()),
      );
    return value;
  }

  private primary(): number {
    if (this.accept("(")) return this.enclosed().at(0) ?? NaN;
    const token = this.tokens.at(this.index);
    if (!token || !(isName(token) || /^\.?\d/.test(token.text)))
      throw this.expected("a number or a parameter");
    this.index++;
    if (!isName(token)) return numberOf(token.text);
    if (!this.accept("(")) return this.scope.valueOf(token);
    const key = token.text.toLowerCase();
    const called = this.scope.functionOf(token) ?? builtIns.get(key);
    if (called) return called(...this.enclosed());
    const message = `there is no function '${token.text}'${didYouMean(closest(key, [...builtIns.keys()]))}`;
    throw new SourceError(token.span, "unknown-name", message);
  }

  /** The values after an opening parenthesis, and its closing one. */
  private enclosed(): number[] {
    const values: number[] = [];
    if (this.accept(")")) return values;
    do values.push(this.nested(() => this.choice()));
    while (values.length < argumentLimit && this.accept(","));
    this.expect(")");
    return values;
  }

  private nested(rule: () => number): number {
    if (++this.depth > nestingLimit) {
      throw new SourceError(
        this.words[0].span,
        "limit",
        `this is nested deeper than the limit of ${nestingLimit}`,
      );
    }
    const value = rule();
    this.depth--;
    return value;
  }

  private accept(text: string): boolean {
    const isNext = this.tokens.at(this.index)?.text === text;
    if (isNext) this.index++;
    return isNext;
  }

  private expect(text: string): void {
    if (!this.accept(text)) throw this.expected(`'${text}'`);
  }

  private expected(wanted: string): SourceError {
    const token = this.tokens.at(this.index);
    const { span } = token ?? this.words[this.words.length - 1];
    return new SourceError(
      span,
      "syntax",
      `expected ${wanted}${token ? `, but found '${token.text}'` : " after this"}`,
    );
  }
}
