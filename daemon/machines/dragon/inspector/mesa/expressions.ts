/** Mesa expressions in watches and conditions. They can read the machine, but call nothing and assign nothing. */
import { holds, isRelation } from "../../../../../language/mesa/syntax/comparisons";
import { parseExpression } from "../../../../../language/mesa/syntax/parse";
import type * as Tree from "../../../../../language/mesa/syntax/tree";
import { SourceFile, textOf } from "../../../../../language/source/source-file";
import { closest, didYouMean } from "../../../../../language/source/suggest";
import { UserError } from "../../../../../language/base/user-error";
import type { Data, Datum } from "./data";
import { charactersOf } from "./format";
import type { Call, Frames } from "./frames";
import { declarationOf, type NamedType, typeNamed } from "./type-names";

/** A result that the program's types may have no place for. A string or an atom is only good for comparing. */
export interface Result extends Datum {
  readonly sort?: "truth" | "character" | "nil";
  readonly text?: string;
}

export function parse(text: string): Tree.Expression {
  const { expression, diagnostics } = parseExpression(new SourceFile("", text));
  if (diagnostics.length > 0) throw new UserError(diagnostics[0].message);
  return expression;
}

const operations = {
  "+": (a: number, b: number) => a + b,
  "-": (a: number, b: number) => a - b,
  "*": (a: number, b: number) => a * b,
  "/": (a: number, b: number) => Math.trunc(a / b),
  MOD: (a: number, b: number) => a % b,
  "**": (a: number, b: number) => a ** b,
};

export class Evaluator {
  constructor(
    private readonly data: Data,
    private readonly frames: Frames,
    private readonly call: Call | undefined,
  ) {}

  /** `like` is what the value is compared with or assigned to, whose enumeration its names are looked for in. */
  evaluate(node: Tree.Expression, like?: Pick<Datum, "type">): Result {
    const path = textOf(node.span);
    const truth = (holds: boolean): Result => ({ path, sort: "truth", number: Number(holds) });
    switch (node.kind) {
      case "name":
        return this.named(node, like);
      case "integer":
        return { path, number: Number(node.value) };
      case "character":
        return { path, sort: "character", number: node.code };
      case "nil":
        return { path, sort: "nil", number: 0 };
      case "string":
        return { path, text: node.value };
      case "atom":
        return (like && this.enumerated(node.name.text, like)) ?? { path, text: node.name.text };
      case "member":
        return this.member(node);
      case "apply":
        return this.applied(node);
      case "unary":
        if (node.operator === "↑") return this.target(this.evaluate(node.operand));
        if (node.operator === "@") return { path, number: this.addressOf(this.evaluate(node.operand)) };
        return node.operator === "NOT"
          ? truth(!this.holds(node.operand))
          : { path, number: operations[node.operator](0, this.number(node.operand)) };
      case "binary":
        if (node.operator === "AND") return truth(this.holds(node.left) && this.holds(node.right));
        if (node.operator === "OR") return truth(this.holds(node.left) || this.holds(node.right));
        if (isRelation(node.operator))
          return truth(holds(this.order(node.left, node.right), node.operator, 0));
        return this.arithmetic(node.operator, node);
      case "inRange":
        return truth(this.isInRange(node) !== node.isNegated);
      case "ifExpression":
        return this.evaluate(
          this.holds(node.condition) ? node.consequent : (node.otherwise ?? node.consequent),
          like,
        );
      case "builtIn":
        return this.builtIn(node);
      case "typeOperation":
        return this.typeOperation(node);
      default:
        throw new UserError(
          `'${path}' cannot be worked out here: the debugger only reads variables, and computes with them`,
        );
    }
  }

  holds(node: Tree.Expression): boolean {
    return this.number(node) !== 0;
  }

  numberIn(result: Result): number {
    const { kind, name } = this.data.typeOf(result);
    const isWord = kind !== "record" && kind !== "array" && kind !== "sequence" && result.text === undefined;
    if (!isWord)
      throw new UserError(
        `${result.path} is ${result.text === undefined ? `of the type ${name}` : "a literal"}, and a single word is wanted here`,
      );
    return this.data.numberIn(result);
  }

  private number(node: Tree.Expression, like?: Datum): number {
    return this.numberIn(this.evaluate(node, like));
  }

  private named(node: Tree.Name, like?: Pick<Datum, "type">): Result {
    const name = node.text;
    const value = like && this.enumerated(name, like);
    if (value) return value;
    const known: string[] = [];
    for (const variable of this.frames.visible(this.call)) {
      if (variable.name === name) return variable;
      known.push(variable.name);
    }
    if (name === "TRUE" || name === "FALSE")
      return { path: name, sort: "truth", number: Number(name === "TRUE") };
    const constant = this.constant(node);
    if (constant) return constant;
    for (const type of this.data.table.types.keys()) {
      const other = this.enumerated(name, { type });
      if (other) return other;
    }
    throw new UserError(`there is no variable '${name}' here${didYouMean(closest(name, known))}`);
  }

  private enumerated(name: string, { type }: Pick<Datum, "type">): Result | undefined {
    const enumeration = this.data.typeOf({ type });
    const value =
      enumeration.kind === "enumeration"
        ? enumeration.values.find(([candidate]) => candidate === name)
        : undefined;
    return value && { type, path: name, number: value[1] };
  }

  private get moduleName(): string | undefined {
    return this.call && this.data.table.modules.at(this.call.routine.module)?.name;
  }

  /** One of an interface. */
  private constant(node: Tree.Expression): Result | undefined {
    const { type, value } = declarationOf(node, this.data.table, this.moduleName) ?? {};
    return value === undefined ? undefined : { type, path: textOf(node.span), number: value };
  }

  /** Undefined if `node` names no type, or begins with a variable, which hides any type or module of its name. */
  private typeNamed(node: Tree.Expression): NamedType | undefined {
    return this.beginsWithVariable(node) ? undefined : typeNamed(node, this.data.table, this.moduleName);
  }

  private beginsWithVariable(node: Tree.Expression): boolean {
    if (node.kind === "member") return this.beginsWithVariable(node.base);
    return node.kind !== "name" || [...this.frames.visible(this.call)].some(({ name }) => name === node.text);
  }

  private typeOperation({ operator, type: node, count, span }: Tree.TypeOperation): Result {
    const named = node.kind === "namedType" ? this.typeNamed(node.reference) : undefined;
    if (!named) throw new UserError(`'${textOf(node.span)}' is not the name of a type that the program uses`);
    const { index, type } = named;
    const path = textOf(span);
    if (operator === "NIL") return { path, sort: "nil", number: 0 };
    if (operator === "SIZE" && !count && type.kind !== "opaque") return { path, number: type.size };
    if ((operator !== "FIRST" && operator !== "LAST") || !("low" in type))
      throw new UserError(`'${path}' cannot be worked out here`);
    const sort = type.kind === "character" ? "character" : type.name.startsWith("BOOL") ? "truth" : undefined;
    return { path, type: index, sort, number: operator === "FIRST" ? type.low : type.high };
  }

  private member(node: Tree.Member): Result {
    const { base } = node;
    const { text } = node.name;
    const enumeration = this.typeNamed(base);
    if (enumeration?.index !== undefined) {
      const value = this.enumerated(text, { type: enumeration.index });
      if (value) return { ...value, path: textOf(node.span) };
      throw new UserError(`the type ${textOf(base.span)} has no value '${text}'`);
    }
    const constant = this.beginsWithVariable(base) ? undefined : this.constant(node);
    if (constant) return constant;
    const module =
      base.kind === "name" ? this.data.table.modules.findIndex(({ name }) => name === base.text) : -1;
    const global = module < 0 ? undefined : this.frames.globals(module).find(({ name }) => name === text);
    if (global) return { ...global, path: `${textOf(base.span)}.${text}` };
    const object = this.evaluate(base);
    if (this.data.typeOf(object).kind === "rope" && /^(Length|Size)$/.test(text))
      return { path: `${object.path}.${text}`, number: this.lengthOf(object) };
    const fields = this.data.fields(this.followed(object));
    const field = fields.find(({ name }) => name === text);
    if (field) return field;
    const names = fields.map(({ name }) => name);
    throw new UserError(`${object.path} has no field '${text}' just now${didYouMean(closest(text, names))}`);
  }

  private applied({ callee, arguments: [argument, ...others] }: Tree.Apply): Result {
    const base = this.evaluate(callee);
    if (!argument && !base.home) return base;
    if (this.data.typeOf(base).kind === "list" && argument?.value && others.length === 0)
      return this.item(base, this.number(argument.value));
    const whole = this.followed(base);
    const indexed = [whole, ...this.data.fields(whole).slice(-1)].find((datum) => this.data.bounds(datum));
    const bounds = indexed && this.data.bounds(indexed);
    const type = indexed && this.data.typeOf(indexed);
    if (!indexed || !bounds || !type || !("index" in type) || !argument?.value || others.length > 0) {
      throw new UserError(
        `${base.path} is no array or sequence with one index, and the debugger calls no procedures`,
      );
    }
    const index = this.numberIn(this.evaluate(argument.value, { type: type.index }));
    const { low, count } = bounds;
    if (index < low || index >= low + count)
      throw new UserError(`the index ${index} is not in [${low}..${low + count})`);
    return this.data.element(indexed, index - low);
  }

  private item(list: Datum, index: number): Result {
    const { count, at } = this.data.items(list, index + 1);
    if (index < 0 || index >= count) throw new UserError(`${list.path} has no item ${index}`);
    return at(index);
  }

  private lengthOf(original: Datum): number {
    const datum = this.data.narrowed(original);
    const { kind } = this.data.typeOf(datum);
    if (kind === "list") {
      const { count, rest } = this.data.items(datum);
      if (rest)
        throw new UserError(`${datum.path} has no end: its item ${count - 1} leads back to an earlier one`);
      return count;
    }
    if (kind === "rope" || kind === "text") {
      const [length] = this.data.fields(this.data.target(datum) ?? { path: "" });
      return length ? this.data.numberIn(length) : 0;
    }
    const whole = this.followed(datum);
    const bounds = this.data.bounds(whole) ?? this.data.bounds(this.data.fields(whole).at(-1) ?? whole);
    if (!bounds)
      throw new UserError(`${datum.path} is no array, sequence, list or rope, so it has no LENGTH`);
    return bounds.count;
  }

  private followed(datum: Datum): Datum {
    return "target" in this.data.typeOf(this.data.narrowed(datum)) || this.data.typeOf(datum).kind === "ref"
      ? this.target(datum)
      : datum;
  }

  private target(datum: Datum): Datum {
    const target = this.data.target(datum);
    if (target) return target;
    throw new UserError(
      `${datum.path} ${this.data.numberIn(datum) === 0 ? "is NIL" : "refers to nothing that is known"}`,
    );
  }

  private addressOf({ home, path }: Datum): number {
    const storage = home?.storageAt(home.offset);
    if (storage && "address" in storage) return storage.address;
    throw new UserError(`${path} is not in memory, so it has no address`);
  }

  private arithmetic(operator: keyof typeof operations, { left, right, span }: Tree.Binary): Result {
    const first = this.evaluate(left);
    const second = this.evaluate(right);
    const number = operations[operator](this.numberIn(first), this.numberIn(second)) + 0;
    if (!Number.isFinite(number))
      throw new UserError(operator === "**" ? "the result is too large" : "division by zero");
    const isCharacter = (result: Result): boolean =>
      result.sort === "character" || this.data.typeOf(result).kind === "character";
    return {
      path: textOf(span),
      number,
      sort: isCharacter(first) === isCharacter(second) ? undefined : "character",
    };
  }

  /** A rope or an atom is compared with a literal by its characters. */
  private order(left: Tree.Expression, right: Tree.Expression): number {
    const first = this.evaluate(left);
    const second = this.evaluate(right, first);
    if (first.text === undefined && second.text === undefined)
      return this.numberIn(first) - this.numberIn(second);
    const [a, b] = [first, second].map((result) => result.text ?? charactersOf(result, this.data));
    return a < b ? -1 : Number(a > b);
  }

  private isInRange({ value, range }: Tree.InRange): boolean {
    if (range.kind !== "subrangeType") throw new UserError("after IN, write an interval such as [0..10)");
    const subject = this.evaluate(value);
    const number = this.numberIn(subject);
    const low = this.number(range.low, subject);
    const high = this.number(range.high, subject);
    return number >= low + Number(!range.includesLow) && number <= high - Number(!range.includesHigh);
  }

  private builtIn({ operator, arguments: list, span }: Tree.BuiltIn): Result {
    const operands = list.flatMap(({ value }) => (value ? this.evaluate(value) : []));
    const [first] = operands;
    const path = textOf(span);
    const like = (number: number): Result => ({ path, type: first.type, sort: first.sort, number });
    const numbers = (): number[] => operands.map((operand) => this.numberIn(operand));
    switch (first && operator) {
      case "MIN":
        return like(Math.min(...numbers()));
      case "MAX":
        return like(Math.max(...numbers()));
      case "SUCC":
      case "PRED":
        return like(this.numberIn(first) + (operator === "SUCC" ? 1 : -1));
      case "ABS":
        return { path, number: Math.abs(this.numberIn(first)) };
      case "ORD":
        return { path, number: this.numberIn(first) };
      case "LENGTH":
        return { path, number: this.lengthOf(first) };
      default:
        throw new UserError(`'${path}' cannot be worked out here`);
    }
  }
}
