/** What may be connected: nets, their parts, constants and concatenations. Arithmetic is for ranges and counts alone. */
import { SourceError } from "../../source/source-error";
import { needsSynthesis, requireWidth } from "./faults";
import { constantOf, constantWith } from "./numbers";
import { type Constant, type Expression, type Range, type Select, widthOf } from "./syntax";
import type { TokenStream } from "./token-stream";

const nestingLimit = 100;
const operator = /^[-+*/%~!&|^?<>]$/;

export function expression(tokens: TokenStream, depth = 0): Expression {
  const value = primary(tokens, depth);
  refuseOperator(tokens);
  return value;
}

function primary(tokens: TokenStream, depth: number): Expression {
  checkDepth(tokens, depth);
  refuseOperator(tokens);
  if (tokens.at("{")) return concatenation(tokens, depth + 1);
  if (tokens.next.kind === "number") return constantOf(tokens.advance());
  if (!tokens.accept("(")) return net(tokens);
  const inner = expression(tokens, depth + 1);
  closeAfterExpression(tokens, ")");
  return inner;
}

function refuseOperator({ next: { kind, text, span } }: TokenStream): void {
  if (kind === "mark" && operator.test(text)) throw needsSynthesis(span, `the operator '${text}'`);
}

/** An equals sign that follows a whole expression can only begin a comparison. */
export function closeAfterExpression(tokens: TokenStream, mark: string): void {
  if (tokens.at("=")) throw needsSynthesis(tokens.next.span, "a comparison");
  tokens.expect(mark);
}

// a   a[3]   a[7:4]   a[4+:4]
function net(tokens: TokenStream): Expression {
  const { text: name, span } = tokens.name("a net or a constant");
  const value = tokens.parameters.get(name);
  if (value !== undefined) throw needsSynthesis(span, `the parameter '${name}', as a signal,`);
  if (tokens.at("(")) throw needsSynthesis(span, `a call of '${name}'`);
  if (!tokens.accept("[")) return { kind: "net", span, name };
  const select = selection(tokens);
  tokens.expect("]");
  return { kind: "net", span: tokens.spanFrom(span), name, select };
}

function selection(tokens: TokenStream): Select {
  const left = integer(tokens);
  if (tokens.accept(":")) return { left, right: integer(tokens) };
  const step = tokens.accept("+:") ? 1 : tokens.accept("-:") ? -1 : 0;
  return { left, right: step === 0 ? left : left + step * (integer(tokens) - 1), isIndexed: true };
}

// {a, b[1:0], 2'b01}   {4{a}}
function concatenation(tokens: TokenStream, depth: number): Expression {
  const start = tokens.advance().span;
  const first = tokens.at("(") || isParameter(tokens) ? count(tokens) : expression(tokens, depth);
  const isReplication = first.kind === "constant" && tokens.at("{");
  const parts = [isReplication ? concatenation(tokens, depth + 1) : first];
  while (!isReplication && tokens.accept(",")) parts.push(expression(tokens, depth));
  closeAfterExpression(tokens, "}");
  const copies = isReplication ? requireWidth(valueOf(first), first.span) : 1;
  return { kind: "concatenation", span: tokens.spanFrom(start), parts, copies };
}

function count(tokens: TokenStream): Expression {
  const { span } = tokens.next;
  const copies = integer(tokens);
  if (!tokens.at("{")) throw needsSynthesis(span, "a parameter, as a signal,");
  return constantWith(copies, span);
}

// [7:0]
export function optionalRange(tokens: TokenStream): Range | undefined {
  const start = tokens.next.span;
  if (!tokens.accept("[")) return undefined;
  const left = integer(tokens);
  tokens.expect(":");
  const range = { left, right: integer(tokens) };
  tokens.expect("]");
  requireWidth(widthOf(range), tokens.spanFrom(start));
  return range;
}

// 2 * WIDTH - 1
export function integer(tokens: TokenStream, depth = 0): number {
  let value = product(tokens, depth);
  while (tokens.at("+") || tokens.at("-"))
    value += (tokens.advance().text === "+" ? 1 : -1) * product(tokens, depth);
  refuseOperator(tokens);
  return value;
}

function product(tokens: TokenStream, depth: number): number {
  let value = factor(tokens, depth);
  while (tokens.accept("*")) value *= factor(tokens, depth);
  return value;
}

function factor(tokens: TokenStream, depth: number): number {
  checkDepth(tokens, depth);
  if (tokens.accept("-")) return -factor(tokens, depth + 1);
  if (tokens.next.kind === "number") return valueOf(constantOf(tokens.advance()));
  if (tokens.accept("(")) {
    const value = integer(tokens, depth + 1);
    tokens.expect(")");
    return value;
  }
  refuseOperator(tokens);
  const { text, span } = tokens.name("a number");
  const value = tokens.parameters.get(text);
  if (value === undefined) throw needsSynthesis(span, `'${text}', where a constant is needed,`);
  return value;
}

function isParameter(tokens: TokenStream): boolean {
  return tokens.atName && tokens.parameters.has(tokens.next.text);
}

function valueOf({ digits, span }: Constant): number {
  if (/^0*[01]{1,32}$/.test(digits)) return parseInt(digits, 2);
  throw new SourceError(span, "bad-value", "expected a number of at most 32 bits, with no x or z");
}

function checkDepth({ next }: TokenStream, depth: number): void {
  if (depth <= nestingLimit) return;
  throw new SourceError(next.span, "limit", `this is nested deeper than the limit of ${nestingLimit}`);
}
