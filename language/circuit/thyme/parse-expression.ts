import { decimalPattern, scaled } from "../netlist/numbers";
import type { Token } from "./lexer";
import type { Expression, Operator } from "./syntax";
import type { TokenStream } from "./token-stream";

// W > 0 & ~(L = 2) \ wide
export function expression(stream: TokenStream): Expression {
  return stream.nested(() => chain(stream, ["\\"], conjunction));
}

function conjunction(stream: TokenStream): Expression {
  return chain(stream, ["&"], negation);
}

function negation(stream: TokenStream): Expression {
  return prefixed(stream, ["~"], negation) ?? chain(stream, [">", "<", ">=", "<=", "=", "#"], sum, 1);
}

function sum(stream: TokenStream): Expression {
  return chain(stream, ["+", "-"], term);
}

function term(stream: TokenStream): Expression {
  return chain(stream, ["*", "/"], unary);
}

// -2^-n
function unary(stream: TokenStream): Expression {
  const signed = prefixed(stream, ["-", "+"], unary);
  if (signed) return signed;
  const base = primary(stream);
  if (!stream.accept("^")) return base;
  const operands = [base, stream.nested(() => unary(stream))];
  return { kind: "chain", operators: ["^"], operands, span: stream.spanFrom(base.span) };
}

// 20ns    (a + b)    max[a, b]    W
function primary(stream: TokenStream): Expression {
  const first = stream.token;
  if (stream.accept("number")) return { kind: "number", value: numberOf(first, stream), span: first };
  if (stream.accept("(")) {
    const inner = expression(stream);
    stream.expect(")");
    return { ...inner, span: stream.spanFrom(first) };
  }
  const name = stream.name("a value");
  if (!stream.accept("[")) return { kind: "name", name, span: first };
  const operands = stream.list([], () => expression(stream));
  stream.expect("]", "',' or ']'");
  return { kind: "call", name, operands, span: stream.spanFrom(first) };
}

type Rule = (stream: TokenStream) => Expression;

function chain(stream: TokenStream, allowed: Operator[], operand: Rule, most = Infinity): Expression {
  const first = operand(stream);
  const operands = [first];
  const operators: Operator[] = [];
  while (operators.length < most && stream.at(...allowed)) {
    operators.push(stream.advance().kind as Operator);
    operands.push(operand(stream));
  }
  return operators.length === 0
    ? first
    : { kind: "chain", operators, operands, span: stream.spanFrom(first.span) };
}

function prefixed(stream: TokenStream, allowed: ("-" | "+" | "~")[], operand: Rule): Expression | undefined {
  const operator = allowed.find((kind) => stream.at(kind));
  if (!operator) return undefined;
  const first = stream.advance();
  return {
    kind: "prefix",
    operator,
    operands: [stream.nested(() => operand(stream))],
    span: stream.spanFrom(first),
  };
}

const scales = new Map(
  Object.entries({ f: -15, p: -12, n: -9, u: -6, µ: -6, μ: -6, m: -3, k: 3, K: 3, M: 6, G: 9 }),
);
const digitsPattern = new RegExp(`^${decimalPattern}`);
const unitPattern = /^(s|sec|V|A|F|H|Ohms?|Hz)?$/i;

function numberOf(token: Token, stream: TokenStream): number {
  const letters = token.text.replace(digitsPattern, "");
  const scale = scales.get(letters.charAt(0));
  const value = scaled(token.text.slice(0, token.text.length - letters.length), scale ?? 0);
  const unit = letters.slice(scale === undefined ? 0 : 1);
  if (!unitPattern.test(unit)) {
    const message = `'${unit}' is no unit, so this is read as ${value}; the scales are f p n u m k M G`;
    stream.diagnostics.warning(token, "unknown-unit", message);
  }
  return value;
}
