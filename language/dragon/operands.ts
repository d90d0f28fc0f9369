import { textOf } from "../source/source-file";
import { firstAux, firstConstant } from "./architecture";
import { predefinedValue, type Evaluator, type NumberValue, type Site, type Value } from "./evaluator";
import type { Expression } from "./expressions";
import { SourceError } from "../source/source-error";
import type { Command } from "./parser";
import type { Register } from "./specifiers";

/** The operands of one command, taken by position and checked for kind and range. */
export class Operands {
  constructor(
    readonly command: Command,
    private readonly evaluator: Evaluator,
    private readonly site: Required<Site>,
  ) {}

  get count(): number {
    return this.command.operands.length;
  }

  get here(): number {
    return this.site.here;
  }

  /** Each form is a list of the operands' names. */
  requireOneOf(forms: readonly (readonly string[])[]): void {
    if (forms.some((form) => form.length === this.count)) return;
    const wanted = forms
      .map((form) => (form.length === 0 ? "no operands" : `'${form.join(", ")}'`))
      .join(" or ");
    throw new SourceError(this.command.span, "operands", `${this.command.name.text} takes ${wanted}`);
  }

  value(index: number): Value {
    return this.evaluator.value(this.at(index), this.site);
  }

  number(index: number): NumberValue {
    return this.evaluator.number(this.at(index), this.site);
  }

  within(index: number, lowest: number, highest: number): number {
    const { value } = this.number(index);
    if (value >= lowest && value <= highest) return Number(value);
    throw this.mistake(index, "out-of-range", `this must be from ${lowest} to ${highest}, but is ${value}`);
  }

  /** A signed or unsigned number of so many bytes, as an unsigned one. */
  sized(index: number, bytes: number): number {
    const span = 256 ** bytes;
    return (this.within(index, -span / 2, span - 1) + span) % span;
  }

  /** A label is a place to go to, and a plain number is the distance itself. */
  distance(index: number, bytes: number, remedy: string): number {
    if (this.number(index).labels !== 1) return this.sized(index, bytes);
    const distance = (this.sized(index, 4) - this.here) | 0;
    const reach = 256 ** bytes / 2;
    if (distance >= -reach && distance < reach) return distance;
    const message = `this is ${distance} bytes away, and ${this.command.name.text} reaches ${-reach} to ${reach - 1}`;
    throw this.mistake(index, "out-of-range", `${message}; ${remedy}`);
  }

  register(index: number): Register {
    const value = this.keyword(index, "register") ?? this.value(index);
    if (value.kind === "register") return value.register;
    throw this.unexpected(index, "a register such as LOCAL 0, AUX 8, CONSTANT 1 or Top");
  }

  mode(index: number): number {
    const value = this.keyword(index, "mode") ?? this.value(index);
    if (value.kind === "mode") return value.mode;
    throw this.unexpected(index, "TopATop, PushATop, PushA0 or PushA1");
  }

  /** The number of a register of one bank, written as that register or as the bare number. */
  inBank(index: number, bank: "LOCAL" | "AUX" | "CONSTANT", count: number): number {
    const value = this.value(index);
    if (value.kind === "number") return this.within(index, 0, count - 1);
    if (value.kind === "register" && value.register.bank === bank) return value.register.index;
    throw this.unexpected(index, `a register from ${bank} 0 to ${bank} ${count - 1}`);
  }

  /** The operand of LIP or SIP. */
  processorRegister(index: number): number {
    const value = this.value(index);
    const keyword = this.keyword(index, "number");
    // A label called `Status` or `field` cannot be what is meant here.
    if (keyword?.kind === "number" && value.kind === "number" && value.labels === 1)
      return Number(keyword.value);
    if (value.kind !== "register") return this.sized(index, 1);
    if (value.register.bank === "AUX") return firstAux + value.register.index;
    if (value.register.bank === "CONSTANT") return firstConstant + value.register.index;
    throw this.unexpected(index, "a processor register such as Status, AUX 3 or CONSTANT 8");
  }

  unexpected(index: number, wanted: string): SourceError {
    return this.mistake(index, "operands", `expected ${wanted}, not '${textOf(this.at(index).span)}'`);
  }

  mistake(index: number, code: string, message: string): SourceError {
    return new SourceError(this.at(index).span, code, message);
  }

  /** Where only a register will do, `Top` means the register even in a program that has a label `top`. */
  private keyword(index: number, kind: Value["kind"]): Value | undefined {
    const operand = this.at(index);
    const value = operand.kind === "name" ? predefinedValue(operand.name) : undefined;
    return value?.kind === kind && (kind === "number" || this.value(index).kind !== kind) ? value : undefined;
  }

  private at(index: number): Expression {
    return this.command.operands[index];
  }
}
