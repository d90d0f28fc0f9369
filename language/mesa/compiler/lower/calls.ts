/**
 * Calls, signals and catch phrases.
 *
 * A catch phrase is a nested routine. While it is in force, its record is on a chain that the signaller walks. It
 * runs on top of the code that raised the signal, and so can resume; to go anywhere else it has the stack unwound.
 */
import { positionOf, sizeOf } from "../../types/layout";
import type {
  Call,
  Expression,
  Handler,
  Label,
  Procedure,
  Shape,
  Statement,
  Values,
  Variable,
} from "../../types/model";
import { recordOf, unwind } from "../../types/predeclared";
import { catchRecord } from "../library/support";
import { Refusal } from "../refusal";
import { code, constant, valueEntryOf, zero, type Routine, type Slot, type Step, type Value } from "../words";
import { wordOf, type Workplace } from "./builder";
import { ExpressionLowering } from "./expressions";
import { intrinsicOf } from "./intrinsics";
import { addressOf, partOf, placeAt, smallWords, type Place } from "./places";

/** They must all be in the ring at once, with the frames of both caller and callee. */
const argumentLimitWords = 64;

/** What RETURN, or RESUME, gives back. */
interface Results {
  readonly shape: Shape;
  readonly variables: readonly Variable[];
  /** Where a catch phrase leaves them. */
  readonly message?: Place;
}

export const sizeOfShape = (shape: Shape): number => sizeOf(recordOf(shape));

export abstract class CallLowering extends ExpressionLowering {
  protected abstract statement(statement: Statement): void;
  protected abstract routineOf(procedure: Procedure): Routine;

  protected readonly results = new Map<Routine, Results>();
  private readonly descriptors = new Map<Routine, Value>();
  private readonly targets = new Map<Label, { name: string; workplace: Workplace; guardCount: number }>();

  protected call(call: Call): Value {
    const operands = call.signature.parameters.fields.map(({ type }, index): Expression => {
      return call.values[index] ?? { kind: "zero", type, span: call.span };
    });
    const wordCount = operands.reduce(
      (sum, { type }) => sum + (sizeOf(type) > smallWords ? 1 : sizeOf(type)),
      0,
    );
    if (wordCount > argumentLimitWords)
      throw new Refusal(`the arguments of a call may take at most ${argumentLimitWords} words`);
    const values = operands.flatMap((operand, index) => this.argument(operand, operands.slice(index + 1)));
    const open = intrinsicOf(call)?.lower(values);
    if (open) return open;
    const callee = this.bound(call.callee);
    if (callee.kind !== "entity" || callee.entity.kind !== "procedure") {
      return this.catching(call.handlers, [...values, this.value(callee)], "SFCI");
    }
    const { parent, label } = this.routineOf(callee.entity);
    return this.catching(
      call.handlers,
      parent ? [...values, { kind: "frame", routine: parent }] : values,
      `CALL ${label}`,
    );
  }

  /** The callee makes its own copy of a large one. */
  private argument(operand: Expression, later: readonly Expression[]): Value[] {
    if (sizeOf(operand.type) <= smallWords) return this.pushes(operand);
    return [this.selfContained(operand.span, () => addressOf(this.placeBefore(operand, later)))];
  }

  protected procedureValue(procedure: Procedure): Value {
    const routine = this.routineOf(procedure);
    const { parent, label } = routine;
    if (!parent) {
      routine.descriptor = "static";
      const address =
        this.descriptors.get(routine) ?? this.statics.data(`${label}$descriptor`, [valueEntryOf(routine)]);
      this.descriptors.set(routine, address);
      return address;
    }
    const slot =
      typeof routine.descriptor === "object"
        ? routine.descriptor
        : this.temporary(1, { routine: parent, scope: parent.scope });
    routine.descriptor = slot;
    this.set(wordOf(slot), code([], `LC ${valueEntryOf(routine)}`));
    return { kind: "address", slot };
  }

  protected raise({ word, callee, signature, values, handlers, type }: Call): Place {
    const { parameters, results } = signature;
    const size = sizeOfShape(parameters);
    const message = { word: wordOf(this.temporary(size + sizeOfShape(results))) };
    this.storeParts(message, this.fieldParts(parameters, values), size + sizeOfShape(results));
    const address = size + sizeOfShape(results) === 0 ? zero : addressOf(message);
    this.perform(
      this.catching(
        handlers,
        [this.value(callee), address, constant(Number(word === "SIGNAL"))],
        "CALL Mesa_Raise",
      ),
    );
    return word === "SIGNAL"
      ? partOf(message, { offset: size })
      : { word: wordOf(this.temporary(sizeOf(type))) };
  }

  /** The catch phrase of a call covers the call itself, and not the working out of its arguments. */
  private catching(handlers: readonly Handler[], operands: readonly Value[], instruction: string): Value {
    if (handlers.length === 0) return code(operands, instruction);
    const steps = this.stepsOf(() => this.guarded(handlers, () => this.perform(code([], instruction))));
    return code([...operands, { kind: "after", steps }]);
  }

  protected guarded(handlers: readonly Handler[], lowerBody: () => void): void {
    const { here } = this;
    const record = this.temporary(catchRecord.size, { needsMemory: true });
    const phrase = this.newRoutine(`${here.routine.name}.catch`, handlers[0].span, here.routine);
    phrase.descriptor = record;
    here.guards.push(record);
    this.building(phrase, () => this.catchPhrase(handlers), { workplace: here, guards: [...here.guards] });
    this.set(wordOf(record, catchRecord.entry), code([], `LC ${valueEntryOf(phrase)}`));
    this.set(wordOf(record, catchRecord.link), code([], "LIP Catches"));
    this.set(wordOf(record, catchRecord.isBusy), zero);
    this.perform(code([{ kind: "address", slot: record }], "SIP Catches"));
    try {
      lowerBody();
    } finally {
      here.guards.pop();
    }
    this.emit(unlinking(record));
  }

  private catchPhrase(handlers: readonly Handler[]): void {
    const { routine } = this.here;
    const [signal, message] = [this.temporary(), this.temporary()];
    routine.parameters.push(signal, message);
    routine.resultWords = 1;
    for (const handler of handlers) {
      const [caught, next] = [this.newLabel(), this.newLabel()];
      this.line(handler.span, false);
      if (handler.signals.length === 0) this.jumpIf(wordOf(signal), "#", this.statics.signal(unwind), caught);
      for (const candidate of handler.signals)
        this.jumpIf(wordOf(signal), "=", this.value(candidate), caught);
      this.jump(next);
      this.label(caught);
      this.inNamedScope(() => this.handler(handler, placeAt(wordOf(message))));
      this.reject();
      this.label(next);
    }
    this.reject();
  }

  private handler({ signature, parameters, results, body }: Handler, message: Place): void {
    parameters.forEach((parameter, index) => {
      const slot = this.declare(parameter);
      this.copy(
        partOf(message, positionOf(signature.parameters.fields[index])),
        { word: wordOf(slot) },
        slot.size,
      );
    });
    for (const result of results) this.declare(result);
    const place = partOf(message, { offset: sizeOfShape(signature.parameters) });
    this.results.set(this.here.routine, { shape: signature.results, variables: results, message: place });
    this.statement(body);
  }

  protected reject(): void {
    this.leave([zero]);
  }

  /** RETURN, or RESUME. */
  protected giveResults(given: Values | undefined): void {
    const { routine, span } = this.here;
    const results = this.results.get(routine);
    if (!results) return this.leave([]);
    const { shape, variables, message } = results;
    const values =
      given ?? variables.map((entity): Expression => ({ kind: "entity", entity, type: entity.type, span }));
    const [parts, size] = [this.fieldParts(shape, values), sizeOfShape(shape)];
    if (!message && size <= smallWords) return this.leave(this.pushesOfParts(parts, size));
    // The caller copies large results out of this frame before anything else can use it.
    const place = message ?? { word: wordOf(this.temporary(size)) };
    this.storeParts(place, parts, size);
    this.leave([message ? constant(1) : addressOf(place)]);
  }

  private leave(values: readonly Value[]): void {
    this.emit({ kind: "return", values, tidying: this.here.guards.slice(0, 1).map(unlinking) });
  }

  /** Must come before any jump to the label, with the same catch phrases in force as at the label. */
  protected announce(label: Label): void {
    this.targets.set(label, {
      name: this.newLabel(),
      workplace: this.here,
      guardCount: this.here.guards.length,
    });
  }

  protected arriveAt(label: Label): void {
    if (label.isBehind) this.here.ranges.forget();
    this.label(this.targets.get(label)?.name ?? "");
  }

  protected goTo(label: Label): void {
    const target = this.targets.get(label);
    if (!target) throw new Refusal("this cannot leave the procedure that it is in");
    const { name, workplace, guardCount } = target;
    const onward = (guards: readonly Slot[]): Step[] => [
      ...guards.slice(guardCount, guardCount + 1).map(unlinking),
      { kind: "jump", to: name },
    ];
    if (workplace === this.here) return onward(workplace.guards).forEach((step) => this.emit(step));
    let { owner } = this.here;
    while (owner && owner.workplace !== workplace) owner = owner.workplace.owner;
    if (!owner) throw new Refusal("this cannot leave the procedure that it is in");
    const { routine } = workplace;
    const landing = this.newLabel();
    workplace.landings.push(
      { kind: "line", span: this.here.span, isStatement: false },
      { kind: "landing", name: landing },
      ...onward(owner.guards),
    );
    const operands: Value[] = [
      { kind: "address", slot: owner.guards[owner.guards.length - 1] },
      { kind: "frame", routine },
    ];
    const addresses = [routine.label, `${routine.label}.End`, `${routine.label}.${landing}`];
    this.perform(code(operands, ...addresses.map((address) => `LC ${address}`), "CALL Mesa_Unwind"));
  }
}

/** Takes a catch record off the chain, with any inside it. */
function unlinking(record: Slot): Step {
  return { kind: "set", targets: [], values: [code([wordOf(record, catchRecord.link)], "SIP Catches")] };
}
