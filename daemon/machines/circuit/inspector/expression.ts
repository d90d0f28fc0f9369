/**
 * The debugger's expressions: `ab == 0xFFFC && !rw`, `{carry, sum}`, `count[3]`, `ram[pc + 1]`, `q == X`.
 *
 * A node's name may hold any operator's character, as in `#op-T0+` or `adder/carry`, so there is no telling from
 * the text alone where a name ends. The longest stretch that names something is taken.
 */
import { topInstance } from "../../../../language/circuit/netlist/netlist";
import { nanosecondFs } from "../../../../language/circuit/reader/waveform";
import { grouped } from "../../../../language/base/counting";
import { UserError } from "../../../../language/base/user-error";
import { RunningCell } from "../cells/running-cell";
import { digitsIn, type Holder, isWord, wordOf } from "../names";
import type { CircuitContext } from "../context";
import { parseNumber } from "../script/tcl/numbers";
import {
  binaryOperators,
  digitsOfWidth,
  fromDigits,
  type Quantity,
  unaryOperators,
  widthOf,
} from "./operators";
import { tclValueOf } from "./tcl-variables";

export interface Operand extends Quantity {
  /** What holds the value, unless it was computed. */
  readonly holder?: Holder;
}

const expressionLimitCharacters = 1000;
const nestingLimit = 32;

const operatorPattern = /^(?:\|\||&&|[=!<>]=|<<|>>|[-+*/%&|^<>])/;
const wordCharacter = /[\p{L}\p{N}_]/u;

/** Names are looked for in `instance` first, then in each that encloses it. Throws a `UserError`. */
export function evaluate(context: CircuitContext, text: string, instance = topInstance): Operand {
  if (text.length > expressionLimitCharacters) return operandOf(context, longNamed(context, text));
  return new Evaluator(context, text.trim(), instance).whole();
}

/** A wide bus may be named by a list of all its nodes. */
function longNamed({ names }: CircuitContext, text: string): Holder {
  try {
    return names.holder(text);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(`an expression may have at most ${grouped(expressionLimitCharacters)} characters`);
  }
}

function operandOf({ circuit }: CircuitContext, holder: Holder): Operand {
  return { ...fromDigits(digitsIn(circuit, holder)), holder };
}

class Evaluator {
  private depth = 0;

  constructor(
    private readonly context: CircuitContext,
    private rest: string,
    private readonly instance: number,
  ) {}

  whole(): Operand {
    const named = this.lookUp(this.rest);
    if (named && !(named instanceof RunningCell)) return named;
    const operand = this.binary(0);
    if (this.rest.startsWith("=")) throw new UserError("'=' is no operator; '==' compares");
    if (this.rest !== "") throw new UserError(`expected an operator before '${this.rest}'`);
    return operand;
  }

  private binary(level: number): Operand {
    const operators = binaryOperators.at(level);
    if (!operators) return this.indexed();
    let left = this.binary(level + 1);
    for (let sign; (sign = operatorPattern.exec(this.rest)?.[0]) && sign in operators;) {
      this.skip(sign.length);
      left = operators[sign](left, this.binary(level + 1));
    }
    return left;
  }

  private indexed(): Operand {
    if (++this.depth > nestingLimit)
      throw new UserError(`an expression may be nested at most ${nestingLimit} deep`);
    let operand = this.primary();
    while (this.accept("[")) {
      const first = this.index();
      operand =
        operand instanceof RunningCell
          ? operandOf(this.context, wordOf(operand, first))
          : this.bits(operand, first, this.accept(":") ? this.index() : first);
      this.closedBy("]", operand);
    }
    this.depth--;
    if (operand instanceof RunningCell)
      throw new UserError(`'${operand.name}' is a cell; name a word of it, as in ${operand.name}[0]`);
    return operand;
  }

  private index(): number {
    const { value } = this.binary(0);
    if (typeof value === "string") throw new UserError("the index has an X in it");
    return Number(value);
  }

  private primary(): Operand | RunningCell {
    const named = this.name();
    if (named) return named;
    if (this.accept("(")) return this.closedBy(")", this.binary(0));
    if (this.accept("{")) return this.list();
    const sign = Object.keys(unaryOperators).find((candidate) => this.accept(candidate));
    if (sign) return unaryOperators[sign](this.indexed());
    const [word] = /^(?:[^\s|&=!<>+*%^(),[\]{}-]|\{\d+:[\d:]+\})+/.exec(this.rest) ?? [];
    if (word === undefined)
      throw new UserError(
        `expected a name or a number ${this.rest ? `before '${this.rest}'` : "at the end"}`,
      );
    return operandOf(this.context, this.context.names.holder(word));
  }

  private name(): Operand | RunningCell | undefined {
    const [stretch = ""] = /^(?:\$[^$]*\$|\S)+/.exec(this.rest) ?? [];
    for (let end = stretch.length; end > 0; end--) {
      if (wordCharacter.test(stretch[end - 1]) && wordCharacter.test(stretch.charAt(end))) continue;
      const text = stretch.slice(0, end);
      // An extractor's nodes may be named by numbers, but in an expression a number is far more likely meant.
      const found = numberOf(text) ?? this.lookUp(text);
      // The bus `a` is not what `a{9:0}` means, if there are only eight.
      if (!found || stretch.charAt(end) === "{") continue;
      this.skip(end);
      return found;
    }
    return undefined;
  }

  private lookUp(name: string): Operand | RunningCell | undefined {
    const { context } = this;
    const { names, circuit, driver } = context;
    const present = driver.setup.vectors.find((vector) => vector.name === name);
    for (let instance = this.instance; ; instance = circuit.netlist.instances.instance[instance]) {
      const holder = names.find(name, instance);
      if (present && instance === topInstance) return operandOf(context, names.lasting(present.nodes, name));
      if (holder) return operandOf(context, holder);
      const cell = names.findCell(name, instance);
      if (cell || instance === topInstance) return cell ?? this.builtIn(name);
    }
  }

  private builtIn(name: string): Operand | undefined {
    const { driver, point } = this.context;
    if (name === "time") return { value: BigInt(Math.floor(driver.cursor.timeFs / nanosecondFs)) };
    if (name === "moment") return { value: BigInt(point.moment) };
    const variable = parseNumber(tclValueOf(this.context, name) ?? "");
    if (typeof variable === "bigint") return { value: variable };
    return name === "X" ? { value: "X" } : undefined;
  }

  private list(): Operand {
    const members = [this.binary(0)];
    while (this.accept(",")) members.push(this.binary(0));
    this.closedBy("}", members);
    const vectors = members.flatMap(({ holder }) => (holder && !isWord(holder) ? holder : []));
    if (vectors.length === members.length) {
      return operandOf(this.context, this.context.names.lasting(vectors.flatMap(({ nodes }) => nodes)));
    }
    return fromDigits(members.map((member) => digitsOfWidth(member, widthOf(member))).join(""));
  }

  /** Bit 0 is the rightmost. */
  private bits(operand: Operand, high: number, low: number): Operand {
    const { holder } = operand;
    const width = widthOf(operand);
    const absent = [high, low].find((index) => !(index >= 0 && index < width));
    if (absent !== undefined)
      throw new UserError(`there is no bit ${absent}: they run from 0 to ${width - 1}`);
    if (high < low) throw new UserError(`the higher bit comes first, as in [${low}:${high}]`);
    const start = width - 1 - high;
    const end = width - low;
    if (holder && !isWord(holder))
      return operandOf(this.context, this.context.names.lasting(holder.nodes.slice(start, end)));
    return fromDigits(digitsOfWidth(operand, width).slice(start, end));
  }

  private closedBy<Inside>(mark: string, inside: Inside): Inside {
    if (this.accept(mark)) return inside;
    throw new UserError(`expected '${mark}' ${this.rest ? `before '${this.rest}'` : "at the end"}`);
  }

  private accept(mark: string): boolean {
    const isThere = this.rest.startsWith(mark);
    if (isThere) this.skip(mark.length);
    return isThere;
  }

  private skip(length: number): void {
    this.rest = this.rest.slice(length).trimStart();
  }
}

function numberOf(text: string): Quantity | undefined {
  if (/^0b[01x]+$/i.test(text)) return fromDigits(text.slice(2).toUpperCase());
  return /^(\d+|0x[\da-f]+|0o[0-7]+)$/i.test(text) ? { value: BigInt(text) } : undefined;
}
