// What each instruction does, but for the calling of commands.
import type { Instruction } from "../../../../../language/circuit/stimulus/tcl/instructions";
import { TclError } from "../../../../../language/circuit/stimulus/tcl/tcl-error";
import { madeCode } from "./call";
import { type CallStack, deliver, type Frame } from "./call-stack";
import { applyFunction, type Dice } from "./functions";
import { truthOf } from "./numbers";
import { applyBinary, applyUnary } from "./operators";
import { joined, matchesGlob, splitList } from "./texts";
import type { Variables } from "./variables";

export function execute(
  instruction: Exclude<Instruction, { op: "call" }>,
  calls: CallStack,
  dice: Dice,
): void {
  const { top: frame, variables } = calls;
  switch (instruction.op) {
    case "push":
      return deliver(frame, instruction.text);
    case "load": {
      const { name, hasIndex } = instruction;
      return deliver(frame, variables.get(frame.scope, hasIndex ? `${name}(${pop(frame)})` : name));
    }
    case "join":
      return deliver(frame, joined(take(frame, instruction.count), instruction.separator));
    case "unary":
      return deliver(frame, applyUnary(instruction.operator, pop(frame)));
    case "binary": {
      const right = pop(frame);
      return deliver(frame, applyBinary(instruction.operator, pop(frame), right));
    }
    case "function":
      return deliver(frame, applyFunction(instruction.name, take(frame, instruction.count), dice));
    case "run":
      calls.enter("inline", "eval", madeCode(calls, pop(frame), instruction.language), frame.scope);
      return;
    case "caught":
      return deliver(frame, keepCaught(frame, variables, instruction.hasVariable));
    case "fail":
      throw new TclError(instruction.message);
    case "jump":
    case "jumpUnless":
    case "case":
    case "assign":
      frame.index = isTaken(instruction, frame, variables) ? instruction.to.index : frame.index + 1;
      return;
    default:
      keepBooks(instruction.op, frame);
      frame.index++;
  }
}

function take({ stack }: Frame, count: number): string[] {
  // Only a stream that has been tampered with leaves too few.
  while (stack.length < count) stack.push("");
  return stack.splice(stack.length - count);
}

function pop({ stack }: Frame): string {
  return stack.pop() ?? "";
}

function keepBooks(op: "statement" | "pop" | "loop" | "catch" | "leave" | "turn", frame: Frame): void {
  const { guards, stack, index } = frame;
  if (op === "pop") stack.pop();
  else if (op === "loop" || op === "catch") guards.push({ at: index, height: stack.length, turns: 0 });
  else if (op === "leave") guards.pop();
  else if (op === "turn" && guards.length > 0) guards[guards.length - 1].turns++;
}

function isTaken(jump: Instruction, frame: Frame, variables: Variables): boolean {
  if (jump.op === "jumpUnless") return !truthOf(pop(frame));
  if (jump.op === "assign") return !assignInTurn(frame, variables, jump.listCount);
  if (jump.op !== "case") return true;
  const pattern = pop(frame);
  const text = frame.stack.at(-1) ?? "";
  return jump.isGlob ? matchesGlob(pattern, text) : pattern === text;
}

/** The stack holds a list of names, then a list of values, for each list. False if all have run out. */
function assignInTurn({ stack, guards, scope }: Frame, variables: Variables, listCount: number): boolean {
  const turn = guards.at(-1)?.turns ?? 0;
  const lists = stack.slice(-2 * listCount).map(splitList);
  const pairs = lists.flatMap((names, index) =>
    index % 2 === 0 ? { names, values: lists[index + 1] ?? [] } : [],
  );
  if (pairs.some(({ names }) => names.length === 0)) throw new TclError("'foreach' needs a variable");
  if (pairs.every(({ names, values }) => turn * names.length >= values.length)) return false;
  for (const { names, values } of pairs)
    names.forEach((name, index) => variables.set(scope, name, values[turn * names.length + index] ?? ""));
  return true;
}

function keepCaught(frame: Frame, variables: Variables, hasVariable: boolean): string {
  const [result, code, name] = take(frame, hasVariable ? 3 : 2);
  if (hasVariable) variables.set(frame.scope, name, result);
  return code;
}
