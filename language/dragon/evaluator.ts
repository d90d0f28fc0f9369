/**
 * Gives expressions their values. A name may be used above its definition: an equate is worked out when its value
 * is first needed, and a label has the address that the latest layout gave it.
 */
import { isBuiltIn } from "../source/loader";
import { textOf, type Span } from "../source/source-file";
import { closest } from "../source/suggest";
import { constantCount, conventionalConstants, localCount, processorRegisters } from "./architecture";
import type { Expression } from "./expressions";
import { hintForName } from "./hints";
import { attempt, misspelled, SourceError } from "../source/source-error";
import { applyBinary, applyUnary } from "./operators";
import type { Definition, Equate, Label, Scope } from "./scope";
import { quickModes, stackDestinations, stackSources, type Register } from "./specifiers";

export interface NumberValue {
  readonly kind: "number";
  readonly value: bigint;
  /** Labels added less labels subtracted. With 1 it is a place to jump to, and otherwise a plain number. */
  readonly labels: number;
}

export type Value =
  | NumberValue
  | { readonly kind: "string"; readonly text: string }
  | { readonly kind: "register"; readonly register: Register }
  | { readonly kind: "mode"; readonly mode: number };

const plain = (value: bigint | number): NumberValue => ({ kind: "number", value: BigInt(value), labels: 0 });

/** Names that every program has, in any case, unless it defines them itself. */
export const predefined: readonly (readonly [string, Value])[] = [
  ...[...new Set([...stackSources, ...stackDestinations])].map(
    (name) => [name, { kind: "register", register: { bank: "stack", name } }] as const,
  ),
  ...quickModes.map(({ name }, mode) => [name, { kind: "mode", mode }] as const),
  ...Object.entries(processorRegisters).map(([name, number]) => [name, plain(number)] as const),
];
const predefinedByName = new Map(predefined.map(([name, value]) => [name.toUpperCase(), value]));

export function predefinedValue(name: string): Value | undefined {
  return predefinedByName.get(name.toUpperCase());
}

/** Where an expression stands. `here` is the value of `.`, which an equate does not have. */
export interface Site {
  readonly scope: Scope;
  readonly here?: number;
}

const evaluationDepthLimit = 1500;
const suggestionLimit = 100;

export class Evaluator {
  private readonly known = new Map<Equate, Value | SourceError>();
  private readonly waiting = new Set<Equate>();
  private depth = 0;
  private suggestions = 0;

  constructor(private readonly addresses: ReadonlyMap<Label, number>) {}

  number(expression: Expression, site: Site): NumberValue {
    const value = this.value(expression, site);
    if (value.kind === "number") return value;
    throw new SourceError(
      expression.span,
      "operands",
      `expected a number, but '${textOf(expression.span)}' is a ${value.kind}`,
    );
  }

  value(expression: Expression, site: Site): Value {
    if (this.depth >= evaluationDepthLimit) {
      throw new SourceError(
        expression.span,
        "limit",
        "too many names wait for one another here; define them in order",
      );
    }
    this.depth++;
    try {
      return this.compute(expression, site);
    } finally {
      this.depth--;
    }
  }

  valueOf(definition: Definition): Value {
    if (definition.kind === "label") {
      return { kind: "number", value: BigInt(this.addresses.get(definition) ?? 0), labels: 1 };
    }
    const outcome = this.known.get(definition) ?? this.workOut(definition);
    if (outcome instanceof SourceError) throw outcome;
    return outcome;
  }

  private workOut(equate: Equate): Value | SourceError {
    if (this.waiting.has(equate)) return this.circle(equate);
    this.waiting.add(equate);
    const outcome = attempt(() => this.value(equate.value, { scope: equate.valueScope }));
    this.waiting.delete(equate);
    this.known.set(equate, outcome);
    return outcome;
  }

  private circle(equate: Equate): SourceError {
    const waiting = [...this.waiting];
    const names = [...waiting.slice(waiting.indexOf(equate)), equate].map(({ name }) => name);
    return new SourceError(
      equate.span,
      "circular-definition",
      `'${equate.name}' depends on itself: ${names.join(" → ")}`,
    );
  }

  private compute(expression: Expression, site: Site): Value {
    const { span } = expression;
    switch (expression.kind) {
      case "number":
        return plain(expression.value);
      case "string":
        return { kind: "string", text: expression.text };
      case "name":
        return this.named(expression.name, span, site.scope);
      case "here":
        if (site.here === undefined)
          throw new SourceError(span, "bad-value", "'.' has no value here; use a label");
        return { kind: "number", value: BigInt(site.here), labels: 1 };
      case "register":
        return registerOf(expression.bank, this.number(expression.index, site).value, span);
      case "element":
        throw new SourceError(
          span,
          "bad-value",
          `${expression.name}[…] has a value only in the debugger; a register is written LOCAL 0 or AUX 8`,
        );
      case "unary":
        return plain(applyUnary(expression.operator, this.number(expression.operand, site).value));
      case "binary":
        return combine(
          expression.operator,
          this.number(expression.left, site),
          this.number(expression.right, site),
          span,
        );
      case "if":
        return this.value(
          this.number(expression.test, site).value !== 0n ? expression.yes : expression.no,
          site,
        );
    }
  }

  private named(name: string, span: Span, scope: Scope): Value {
    // A program may have its own `Status`, but the library means the register.
    const definition = isBuiltIn(span.file) && predefinedValue(name) ? undefined : scope.find(name);
    return definition
      ? this.valueOf(definition)
      : (predefinedValue(name) ?? this.undefinedName(name, span, scope));
  }

  private undefinedName(name: string, span: Span, scope: Scope): never {
    const hint = hintForName(name);
    if (hint) throw new SourceError(span, "undefined-name", `'${name}' is never defined; ${hint}`);
    // Looking for a likely name takes time in proportion to the program, so a flood of errors goes without.
    const candidates = ++this.suggestions > suggestionLimit ? [] : scope.visibleNames();
    const suggestion = closest(name, [...candidates, ...predefined.map(([known]) => known)]);
    throw misspelled(span, "undefined-name", `'${name}' is never defined`, suggestion);
  }
}

function combine(operator: string, left: NumberValue, right: NumberValue, span: Span): NumberValue {
  const labels =
    operator === "+" ? left.labels + right.labels : operator === "-" ? left.labels - right.labels : 0;
  return { kind: "number", value: applyBinary(operator, left.value, right.value, span), labels };
}

function registerOf(bank: "LOCAL" | "AUX" | "CONSTANT", number: bigint, span: Span): Value {
  const count = bank === "CONSTANT" ? constantCount : localCount;
  if (number >= 0 && number < count) return { kind: "register", register: { bank, index: Number(number) } };
  const holder = bank === "CONSTANT" ? constantHolding(number) : undefined;
  if (holder !== undefined) return { kind: "register", register: { bank, index: holder } };
  const others = bank === "CONSTANT" ? ", or the value -1, -2 or 80000000H" : "";
  throw new SourceError(span, "out-of-range", `${bank} takes 0 to ${count - 1}${others}, not ${number}`);
}

/** The constant register that holds this word from power-on, if one does. */
export function constantHolding(word: bigint): number | undefined {
  const index = conventionalConstants.findIndex(
    (value) => word === BigInt(value) || word === BigInt(value >>> 0),
  );
  return index < 0 ? undefined : index;
}
