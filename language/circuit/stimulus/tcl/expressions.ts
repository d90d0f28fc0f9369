// The grammar of `expr`.
import { type Emitter, newLabel } from "./instructions";
import type { Parser } from "./parser";

/** The loosest first. */
const levels = ["||", "&&", "|", "^", "&", "== != eq ne in ni", "< > <= >=", "<< >>", "+ -", "* / %", "**"];
const precedences = new Map(
  levels.flatMap((operators, level) => operators.split(" ").map((operator) => [operator, level] as const)),
);
const binaryOperator = /\|\||&&|[=!<>]=|<<|>>|\*\*|[-+*/%&|^<>]|(?:eq|ne|in|ni)(?![a-z])/y;
const number = /0x[\da-f]+|0b[01]+|0o[0-7]+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/iy;
const constant = /^(true|false|yes|no|on|off|inf)$/i;

export function compileExpression(parser: Parser, emitter: Emitter): void {
  const start = parser.offset;
  choice(parser, emitter);
  if (parser.next !== "") throw parser.error(`expected an operator, but found '${parser.next}'`);
  emitter.emit(parser.spanFrom(start), { op: "unary", operator: "value" });
}

// $a > 0 ? $a : -$a
function choice(parser: Parser, emitter: Emitter): void {
  const start = parser.offset;
  binary(parser, emitter, 0);
  if (!parser.match(/\?/y)) return;
  const branch = (): void => emitter.nested(parser, () => choice(parser, emitter));
  either(parser, emitter, start, branch, () => {
    if (!parser.match(/:/y)) throw parser.error("expected the ':' that goes with '?'");
    branch();
  });
}

function either(
  parser: Parser,
  emitter: Emitter,
  start: number,
  ifTrue: () => void,
  ifFalse: () => void,
): void {
  const otherwise = newLabel();
  const end = newLabel();
  const span = parser.spanFrom(start);
  emitter.emit(span, { op: "jumpUnless", to: otherwise });
  emitter.conditionally(ifTrue);
  emitter.emit(span, { op: "jump", to: end });
  emitter.place(otherwise);
  emitter.conditionally(ifFalse);
  emitter.place(end);
}

// $a + 2 * $b
function binary(parser: Parser, emitter: Emitter, loosest: number): void {
  const start = parser.offset;
  unary(parser, emitter);
  for (;;) {
    skipSpace(parser);
    const before = parser.offset;
    const operator = parser.match(binaryOperator) ?? "";
    const level = precedences.get(operator) ?? -1;
    if (level < loosest) return void (parser.offset = before);
    const right = (): void =>
      emitter.nested(parser, () => binary(parser, emitter, operator === "**" ? level : level + 1));
    if (operator === "&&" || operator === "||") shortCircuit(parser, emitter, start, operator, right);
    else {
      right();
      emitter.emit(parser.spanFrom(start), { op: "binary", operator });
    }
  }
}

function shortCircuit(
  parser: Parser,
  emitter: Emitter,
  start: number,
  operator: string,
  right: () => void,
): void {
  const span = parser.spanFrom(start);
  const decided = (): void => emitter.emit(span, { op: "push", text: operator === "||" ? "1" : "0" });
  const undecided = (): void => {
    right();
    emitter.emit(span, { op: "function", name: "bool", count: 1 });
  };
  if (operator === "||") either(parser, emitter, start, decided, undecided);
  else either(parser, emitter, start, undecided, decided);
}

// ~$mask
function unary(parser: Parser, emitter: Emitter): void {
  skipSpace(parser);
  const start = parser.offset;
  const operator = parser.match(/[-+~!]/y);
  if (!operator) return operand(parser, emitter);
  emitter.nested(parser, () => unary(parser, emitter));
  emitter.emit(parser.spanFrom(start), { op: "unary", operator });
}

// 0x1F, $a, [query a], "text", {text}, (1 + 2), abs($a)
function operand(parser: Parser, emitter: Emitter): void {
  const { offset: start, next } = parser;
  if (next === "$" || next === "[") return emitter.parts([parser.substitution()], parser.spanFrom(start));
  if (next === '"' || next === "{") {
    const { parts, span } = next === "{" ? parser.braced() : parser.quoted();
    return emitter.parts(parts, span);
  }
  if (parser.match(/\(/y)) {
    emitter.nested(parser, () => choice(parser, emitter));
    return close(parser);
  }
  const digits = parser.match(number);
  if (digits) return emitter.emit(parser.spanFrom(start), { op: "push", text: digits });
  named(parser, emitter);
}

function named(parser: Parser, emitter: Emitter): void {
  const start = parser.offset;
  const name = parser.match(/\w+/y);
  if (!name) throw parser.error(`expected an operand${parser.next && `, but found '${parser.next}'`}`);
  if (constant.test(name)) return emitter.emit(parser.spanFrom(start), { op: "push", text: name });
  if (!parser.match(/\s*\(\s*/y))
    throw parser.error(`'${name}' is no operand: write $${name}, [query ${name}] or "${name}"`, start);
  let count = 0;
  for (; count === 0 ? parser.next !== ")" : parser.match(/,/y); count++)
    emitter.nested(parser, () => choice(parser, emitter));
  close(parser);
  emitter.emit(parser.spanFrom(start), { op: "function", name, count });
}

function close(parser: Parser): void {
  if (!parser.match(/\)/y)) throw parser.error("expected ')'");
}

function skipSpace(parser: Parser): void {
  parser.match(/(?:\s|\\\n)+/y);
}
