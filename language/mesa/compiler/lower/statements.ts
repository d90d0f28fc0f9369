/** Statements and loops. */
import type { Span } from "../../../source/source-file";
import type { Block, Loop, Procedure, Range, Statement } from "../../types/model";
import { card, int } from "../../types/predeclared";
import { constant, operation, type Routine, type Value, type Word } from "../words";
import type { Ranged } from "./arithmetic";
import { isOnOneLine, wordOf } from "./builder";
import { CallLowering } from "./calls";
import { intersection, isWithin } from "./ranges";

export abstract class StatementLowering extends CallLowering {
  /** Lowers a procedure that is declared in the block at hand. */
  protected abstract nested(procedures: readonly Procedure[]): void;
  /** Does `work`, and reports at the line at hand if it cannot be done. */
  protected abstract reporting(work: () => void): void;

  private readonly lastSteps = new Map<Routine, Span>();

  protected statement(statement: Statement): void {
    this.reporting(() => this.inScope(() => this.lower(statement)));
  }

  private lower(statement: Statement): void {
    switch (statement.kind) {
      case "block":
        return this.block(statement);
      case "label":
        return this.arriveAt(statement);
      case "step":
        return this.step(statement.span);
      case "initialize": {
        const { variable, value } = statement;
        this.here.ranges.forget(variable);
        // Globals start as zeros. But a line that says so should still be one that a debugger can stop at.
        if (!this.globals.has(variable) || value.kind !== "zero")
          this.initialize(this.placeOfVariable(variable), value);
        return;
      }
      case "evaluate":
        return this.effect(statement.expression);
      case "choose":
        return this.choose(statement, (body) => this.statement(body));
      case "guarded":
        return this.guarded(statement.handlers, () => this.statement(statement.body));
      case "loop":
        return statement.counter ? this.countedLoop(statement, statement.counter) : this.loop(statement);
      case "jump":
        return this.goTo(statement.label);
      case "return":
        return this.giveResults(statement.values);
      case "reject":
        return this.reject();
    }
  }

  /** A debugger stops once on a line, however many statements it has. */
  private step(span: Span, isRepeated = false): void {
    const { routine } = this.here;
    const last = this.lastSteps.get(routine);
    this.line(span, isRepeated || !last || !isOnOneLine(last, span));
    this.lastSteps.set(routine, span);
  }

  private block({ entities, statements }: Block): void {
    const lowerStatements = (): void => {
      for (const statement of statements) if (statement.kind === "label") this.announce(statement);
      this.nested(entities.filter((entity) => entity.kind === "procedure"));
      for (const statement of statements) this.statement(statement);
    };
    if (entities.length === 0) return lowerStatements();
    this.inNamedScope((scope) => {
      for (const entity of entities) {
        if (entity.kind === "variable") this.declare(entity);
        if (entity.kind === "constant") scope.constants.push(entity);
      }
      lowerStatements();
    });
  }

  /** The test is at the bottom, where its jump goes backwards and is predicted to be taken. */
  private loop({ span, condition, body, advance }: Loop): void {
    const { ranges } = this.here;
    const [top, test] = [this.newLabel(), this.newLabel()];
    if (condition) this.jump(test);
    this.repeated(() => {
      this.label(top);
      ranges.assuming(condition, true, () => {
        this.statement(body);
        if (advance) this.step(span, true);
        if (advance) this.statement(advance);
      });
      this.label(test);
      if (!advance) this.step(span, true);
      if (condition) this.branch(condition, true, top);
      else this.jump(top);
    });
  }

  /** It ends on equality with the value after the last, which holds even if that value has wrapped round. */
  private countedLoop({ span, body }: Loop, counter: NonNullable<Loop["counter"]>): void {
    const { variable, includesHigh, isDecreasing } = counter;
    const [low, high] = [this.ranged(counter.low), this.ranged(counter.high)];
    const [top, done] = [this.newLabel(), this.newLabel()];
    const [word, end] = this.startCounting(counter, low, high, done);
    const range = {
      low: low.range.low,
      high: Math.max(high.range.high - Number(!includesHigh), low.range.low),
    };
    const allowed: Range = variable.type.kind === "ordinal" ? variable.type : range;
    this.here.ranges.counters.set(variable, isWithin(range, allowed) ? range : intersection(range, allowed));
    this.repeated(() => {
      this.label(top);
      if (!isWithin(range, allowed)) this.set(word, this.fitted({ value: word, range }, allowed, "range"));
      this.statement(body);
      this.step(span, true);
      this.set(word, operation(isDecreasing ? "VSUB" : "VADD", word, constant(1)));
      this.jumpIf(word, "#", end, top);
    });
    this.label(done);
    // REPEAT may look at the counter, which has gone one too far.
    this.here.ranges.counters.set(
      variable,
      intersection({ low: range.low - 1, high: range.high + 1 }, range.low < 0 ? int : card),
    );
  }

  /** Sets the counter, and jumps to `done` if the interval is empty. Gives the counter and the value that ends it. */
  private startCounting(
    counter: NonNullable<Loop["counter"]>,
    low: Ranged,
    high: Ranged,
    done: string,
  ): [Word, Value] {
    const { variable, includesHigh, isDecreasing } = counter;
    const word = wordOf(this.slots.get(variable) ?? this.declare(variable));
    const [start, limit] = isDecreasing ? [high, low] : [low, high];
    this.set(word, start.value);
    const end = this.saved(limit.value);
    const first = { ...start, value: start.value.kind === "constant" ? start.value : word };
    const [lower, upper] = isDecreasing ? [{ ...low, value: end }, first] : [first, { ...high, value: end }];
    if (low.range.high + Number(!includesHigh) > high.range.low)
      this.compareAndJump(lower, includesHigh ? ">" : ">=", upper, done);
    if (isDecreasing && !includesHigh) this.set(word, operation("VSUB", word, constant(1)));
    if (!isDecreasing && !includesHigh) return [word, end];
    const beyond = operation(isDecreasing ? "VSUB" : "VADD", end, constant(1));
    if (end.kind !== "local") return [word, beyond];
    this.set(end, beyond);
    return [word, end];
  }

  private repeated(build: () => void): void {
    this.here.ranges.forget();
    this.emit({ kind: "loop", steps: this.stepsOf(build) });
  }
}
