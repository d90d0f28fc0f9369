/**
 * Calls, signals and catch phrases.
 *
 * A catch phrase is a nested routine. While it is in force, its record is on a chain that the signaller walks. It
 * runs on top of the code that raised the signal, and so can resume; to go anywhere else it has the stack unwound.
 */
import { positionOf, sizeOf } from "../../types/layout";
import type { Call, Expression, Handler, Label, Shape, Values } from "../../types/model";
import { recordOf, unwind } from "../../types/predeclared";
import { catchRecord } from "../library/support";
import { joined, referencesInShape } from "../references";
import { CannotCompile } from "../cannot-compile";
import { code, constant, valueEntryOf, zero, type Place, type Slot, type Step, type Value } from "../words";
import { countedFieldParts, pushesOfParts, storeParts } from "./aggregates";
import { wordOf, type Builder } from "./builder";
import { throughInterface } from "./constants";
import { lowerPushes, lowerValue, placeBefore } from "./expressions";
import { intrinsicOf } from "./intrinsics";
import { addressOf, copy, partOf, placeAt, smallWords, wordsPassed } from "./places";

/** The arguments must all be in the register ring at once, with the frames of both caller and callee. */
const argumentLimitWords = 64;

export const sizeOfShape = (shape: Shape): number => sizeOf(recordOf(shape));

/** Pushes the results of a procedure if they are small, and else their address. */
export function lowerCall(b: Builder, call: Call): Value {
  const operands = call.signature.parameters.fields.map(({ type }, index): Expression => {
    return call.values[index] ?? { kind: "zero", type, span: call.span };
  });
  const wordCount = operands.reduce((sum, { type }) => sum + wordsPassed(sizeOf(type)), 0);
  if (wordCount > argumentLimitWords)
    throw new CannotCompile(`the arguments of a call may take at most ${argumentLimitWords} words`);
  const values = operands.flatMap((operand, index) => lowerArgument(b, operand, operands.slice(index + 1)));
  const inline = intrinsicOf(call)?.lower(values);
  if (inline) return inline;
  const callee = throughInterface(b, call.callee);
  if (callee.kind !== "entity" || callee.entity.kind !== "procedure")
    return callWithHandlers(b, call.handlers, [...values, lowerValue(b, callee)], "SFCI");
  const { parent, label } = b.routineOf(callee.entity);
  if (parent) values.push({ kind: "frame", routine: parent });
  return callWithHandlers(b, call.handlers, values, `CALL ${label}`);
}

/** The callee makes its own copy of a large one. */
function lowerArgument(b: Builder, operand: Expression, later: readonly Expression[]): Value[] {
  if (sizeOf(operand.type) <= smallWords) return lowerPushes(b, operand);
  return [b.selfContained(operand.span, () => addressOf(placeBefore(b, operand, later)))];
}

/** Raises a signal, and gives the place of its results. */
export function lowerRaise(b: Builder, { word, callee, signature, values, handlers, type }: Call): Place {
  const { parameters, results } = signature;
  const size = sizeOfShape(parameters);
  const total = size + sizeOfShape(results);
  const references = joined([
    { offset: 0, references: referencesInShape(parameters) },
    { offset: size, references: referencesInShape(results) },
  ]);
  const message = { word: wordOf(b.temporary(references, total)) };
  storeParts(b, message, countedFieldParts(b, parameters, values), total);
  const address = total === 0 ? zero : addressOf(message);
  const operands = [lowerValue(b, callee), address, constant(Number(word === "SIGNAL"))];
  b.perform(callWithHandlers(b, handlers, operands, "CALL Mesa_Raise"));
  return word === "SIGNAL" ? partOf(message, { offset: size }) : b.placeFor(type);
}

/** The catch phrase of a call covers the call itself, and not the working out of its arguments. */
function callWithHandlers(b: Builder, handlers: Call["handlers"], operands: Value[], call: string): Value {
  if (handlers.length === 0) return code(operands, call);
  const steps = b.stepsOf(() => lowerGuarded(b, handlers, () => b.perform(code([], call))));
  return code([...operands, { kind: "after", steps }]);
}

export function lowerGuarded(b: Builder, handlers: readonly Handler[], lowerBody: () => void): void {
  const { current } = b;
  const record = b.temporary("none", catchRecord.size, { needsMemory: true });
  const phrase = b.newRoutine(`${current.routine.name}.catch`, handlers[0].span, current.routine);
  phrase.descriptor = record;
  current.guards.push(record);
  b.building(phrase, () => lowerCatchPhrase(b, handlers), { state: current, guards: [...current.guards] });
  b.set(wordOf(record, catchRecord.entry), code([], `LC ${valueEntryOf(phrase)}`));
  b.set(wordOf(record, catchRecord.link), code([], "LIP Catches"));
  b.set(wordOf(record, catchRecord.isBusy), zero);
  b.perform(code([{ kind: "address", slot: record }], "SIP Catches"));
  try {
    lowerBody();
  } finally {
    current.guards.pop();
  }
  b.emit(unlinking(record));
}

function lowerCatchPhrase(b: Builder, handlers: readonly Handler[]): void {
  const { routine } = b.current;
  const signal = b.temporary("none");
  const message = b.temporary("pointer");
  routine.parameters.push(signal, message);
  routine.resultWords = 1;
  for (const handler of handlers) {
    const caught = b.newLabel();
    const next = b.newLabel();
    b.line(handler.span, false);
    if (handler.signals.length === 0) b.jumpIf(wordOf(signal), "#", b.statics.signal(unwind), caught);
    for (const candidate of handler.signals) b.jumpIf(wordOf(signal), "=", lowerValue(b, candidate), caught);
    b.jump(next);
    b.label(caught);
    b.inNamedScope(() => lowerHandler(b, handler, placeAt(wordOf(message))));
    reject(b);
    b.label(next);
  }
  reject(b);
}

function lowerHandler(b: Builder, { signature, parameters, results, body }: Handler, message: Place): void {
  parameters.forEach((parameter, index) => {
    const slot = b.declare(parameter);
    const from = partOf(message, positionOf(signature.parameters.fields[index]));
    copy(b, from, { word: wordOf(slot) }, slot.size);
  });
  for (const result of results) b.declare(result);
  const place = partOf(message, { offset: sizeOfShape(signature.parameters) });
  b.results.set(b.current.routine, { shape: signature.results, variables: results, message: place });
  b.rules.statement(body);
}

export function reject(b: Builder): void {
  emitReturn(b, [zero]);
}

/** RETURN, or RESUME. */
export function lowerReturn(b: Builder, given: Values | undefined): void {
  const { routine, span } = b.current;
  const results = b.results.get(routine);
  if (!results) return emitReturn(b, []);
  const { shape, variables, message } = results;
  const values =
    given ?? variables.map((entity): Expression => ({ kind: "entity", entity, type: entity.type, span }));
  const parts = countedFieldParts(b, shape, values);
  const size = sizeOfShape(shape);
  if (!message && size <= smallWords) return emitReturn(b, pushesOfParts(b, parts, size));
  // The caller copies large results out of this frame before anything else can use it.
  const place = message ?? b.placeFor(recordOf(shape));
  storeParts(b, place, parts, size);
  emitReturn(b, [message ? constant(1) : addressOf(place)]);
}

function emitReturn(b: Builder, values: readonly Value[]): void {
  b.emit({ kind: "return", values, cleanup: b.current.guards.slice(0, 1).map(unlinking) });
}

/** Must come before any jump to the label, with the same catch phrases in force as at the label. */
export function declareLabel(b: Builder, label: Label): void {
  b.targets.set(label, { name: b.newLabel(), state: b.current, guardCount: b.current.guards.length });
}

export function placeLabel(b: Builder, label: Label): void {
  if (label.isBehind) b.current.ranges.forget();
  b.label(b.targets.get(label)?.name ?? "");
}

export function goTo(b: Builder, label: Label): void {
  const target = b.targets.get(label);
  if (!target) throw new CannotCompile("this cannot leave the procedure that it is in");
  const { name, state, guardCount } = target;
  const onward = (guards: readonly Slot[]): Step[] => [
    ...guards.slice(guardCount, guardCount + 1).map(unlinking),
    { kind: "jump", to: name },
  ];
  if (state === b.current) return onward(state.guards).forEach((step) => b.emit(step));
  let { owner } = b.current;
  while (owner && owner.state !== state) owner = owner.state.owner;
  if (!owner) throw new CannotCompile("this cannot leave the procedure that it is in");
  const { routine } = state;
  const landing = b.newLabel();
  state.landings.push(
    { kind: "line", span: b.current.span, isStatement: false },
    { kind: "landing", name: landing },
    ...onward(owner.guards),
  );
  const operands: Value[] = [
    { kind: "address", slot: owner.guards[owner.guards.length - 1] },
    { kind: "frame", routine },
  ];
  const addresses = [routine.label, `${routine.label}.End`, `${routine.label}.${landing}`];
  b.perform(code(operands, ...addresses.map((address) => `LC ${address}`), "CALL Mesa_Unwind"));
}

/** Takes a catch record off the chain, with any inside it. */
function unlinking(record: Slot): Step {
  return { kind: "set", targets: [], values: [code([wordOf(record, catchRecord.link)], "SIP Catches")] };
}
