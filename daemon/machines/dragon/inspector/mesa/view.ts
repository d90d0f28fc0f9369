/** Shows a run of a compiled Mesa program in that program's own terms. */
import type { DebugTable } from "../../../../../language/mesa/compiler/debug-table";
import { builtInPrefix } from "../../../../../language/source/loader";
import { UserError } from "../../../../../language/base/user-error";
import type { Cause } from "../../../inspector";
import type { Activation } from "../../call-stack";
import type { Core } from "../../core";
import { listed, type NextStep, type Shown, type SourceView, type Watched } from "../source-view";
import { valueIn, type Storage } from "../../storage";
import { Data, escaped } from "./data";
import { Evaluator, parse, type Result } from "./expressions";
import { valueText } from "./format";
import { Frames, type Named } from "./frames";
import { datumOf, isMeant, storagesOf, subjectIn, subjectOf, subjectText, type Subject } from "./subjects";
import { MesaExplainer } from "./explain";

/** An expression that begins with one of the processor's own names is left to the Dragon, unless a variable hides it. */
const processorName = /^\s*(Mem|Stack|Local|Aux|Const|PC|S|L|SLimit|Carry|Status|Field|MAR|Top|Under)\b/;

export class MesaView implements SourceView {
  private readonly data: Data;
  private readonly frames: Frames;

  constructor(
    table: DebugTable,
    private readonly core: Core,
  ) {
    this.data = new Data(table, core);
    this.frames = new Frames(this.data);
  }

  /** The innermost frame is shown for stepping by instructions. After a fault, only the program's own frames are. */
  showsFrame({ site }: Activation, isInnermost: boolean): boolean {
    const { core } = this;
    if (isInnermost && (core.ending !== "fault" || !this.frames.callOf())) return true;
    return (
      this.frames.routineAt(site) !== undefined &&
      (core.ending !== "fault" || core.sourceMap.isInProgram(site))
    );
  }

  scopes(activation: Activation): Shown[] {
    const { frames } = this;
    const call = frames.callOf(activation);
    const heading = (name: string, variables: readonly Named[]): Shown[] =>
      variables.length === 0
        ? []
        : [{ name, value: "", parts: listed(variables.map((variable) => this.shownVariable(variable))) }];
    const own = call?.routine.module;
    const others = this.data.table.modules.flatMap(({ name, file }, index) =>
      index === own || file.startsWith(builtInPrefix) ? [] : heading(name, frames.globals(index)),
    );
    return [
      ...(call ? heading("Locals", frames.locals(call)) : []),
      ...(call
        ? frames
            .enclosing(call)
            .flatMap((outer) => heading(`Locals of ${outer.routine.name}`, frames.locals(outer)))
        : []),
      ...(own === undefined ? [] : heading("Globals", frames.globals(own))),
      ...(others.length === 0 ? [] : [{ name: "Modules", value: "", parts: listed(others) }]),
    ];
  }

  evaluate(expression: string, activation: Activation): (Shown & { holds: boolean }) | undefined {
    const result = this.resultOf(expression, activation);
    if (!result) return undefined;
    const shown = "line" in result ? this.shownVariable(result as Named) : this.shown(result, result.path);
    return { ...shown, holds: this.data.numberIn(result) !== 0 };
  }

  assignment(
    expression: string,
    value: string,
    activation: Activation,
  ): { storage: Storage; word: number } | undefined {
    const target = this.resultOf(expression, activation);
    if (!target) return undefined;
    const { home, path } = target;
    if (!home) throw new UserError(`${path} is not a variable, so it cannot be set`);
    const evaluator = this.evaluatorFor(activation);
    evaluator.numberIn(target);
    const source = evaluator.evaluate(parse(value), target);
    const number = evaluator.numberIn(source);
    const type = this.data.typeOf(target);
    if ("low" in type && (number < type.low || number > type.high))
      throw new UserError(`${value} is not in ${type.name}`);
    if (!("low" in type) && number !== 0 && source.type === undefined)
      throw new UserError(`${path} can be set to NIL, or to another reference`);
    const storage = home.storageAt(home.offset);
    const { shift = 0, width = 32 } = home.bits ?? {};
    const mask = (2 ** width - 1) << shift;
    return { storage, word: (valueIn(storage, this.core) & ~mask) | ((number << shift) & mask) };
  }

  declares(wanted: string): boolean {
    const { modules, routines } = this.data.table;
    return [...modules, ...routines].some(({ variables }) => variables.some(({ name }) => name === wanted));
  }

  watched(name: string, activation: Activation): Watched | undefined {
    const subject = this.subjectNamed(name, activation);
    if (!subject) return undefined;
    const text = subjectText(subject);
    return {
      name: text,
      storages: storagesOf(subject),
      isMeant: (kind) => isMeant(subject, kind === "change", this.data, this.frames),
      lastSet:
        subject.call === undefined
          ? { kind: "write", name: text }
          : { kind: "address", address: subject.call },
    };
  }

  explain(name: string, moment: number): Cause | undefined {
    const subject = subjectIn(name);
    return subject && new MesaExplainer(this.core, this.data, this.frames).explain(subject, moment);
  }

  nextStep(): NextStep | undefined {
    return new MesaExplainer(this.core, this.data, this.frames).nextStep();
  }

  private subjectNamed(name: string, activation: Activation): Subject | undefined {
    const spelled = subjectIn(name);
    const result = spelled ? undefined : this.resultOf(name, activation);
    const subject = spelled ?? (result && subjectOf(result, this.data));
    if (result && !subject) throw new UserError(`'${name}' is not a variable, or a part of one`);
    return subject;
  }

  private resultOf(expression: string, activation: Activation): Result | undefined {
    const subject = subjectIn(expression);
    if (subject) return subject.call === undefined ? datumOf(subject) : { path: "" };
    const first = processorName.exec(expression)?.[1];
    const isHidden =
      first && [...this.frames.visible(this.frames.callOf(activation))].some(({ name }) => name === first);
    return first && !isHidden ? undefined : this.evaluatorFor(activation).evaluate(parse(expression));
  }

  private evaluatorFor(activation: Activation): Evaluator {
    return new Evaluator(this.data, this.frames, this.frames.callOf(activation));
  }

  private shownVariable(variable: Named): Shown {
    const { name, file, line } = variable;
    return { ...this.shown(variable, name), ...(line > 0 && { place: { file, line, column: 1 } }) };
  }

  private shown(result: Result, name: string): Shown {
    const { data } = this;
    if (result.type === undefined && !result.home) return { name, value: literalText(result) };
    const parts = data.parts(result);
    const subject = subjectOf(result, data);
    const partAt = (index: number): Shown => {
      const part = parts?.at(index) ?? { name: "", path: "" };
      return this.shown(part, part.name || `(${index + 1})`);
    };
    return {
      ...{
        name,
        value: valueText(result, data),
        type: data.typeOf(data.narrowed(result)).name,
        expression: result.path,
      },
      ...(subject && { storage: subjectText(subject) }),
      ...(subject?.address !== undefined && subject.address < 2 ** 30 && { address: 4 * subject.address }),
      ...(parts && { parts: { count: parts.count, at: partAt } }),
    };
  }
}

function literalText({ sort, text, number = 0, path }: Result): string {
  if (text !== undefined) return path;
  if (sort === "truth") return number === 0 ? "FALSE" : "TRUE";
  return sort === "nil"
    ? "NIL"
    : sort === "character"
      ? `'${escaped(String.fromCharCode(number))}`
      : `${number}`;
}
