/** What happened in a step: the kinds of event that a debugger can stop at, and the fine events of an observer. */
import { ioAddresses, trapNames, type Trap } from "../../../language/dragon/architecture";
import { disassemble } from "../../../language/dragon/disassembler";
import type { FineEvent, Json } from "../events";
import type { EventKind } from "../inspector";
import { keyboardEvents } from "../keyboard";
import type { Core } from "./core";
import { noRegister } from "./processor/operation";
import type { Step } from "./processor/step";
import { nameOf } from "./storage";

export const eventKinds: readonly EventKind[] = [
  { id: "fault", label: "Dragon: unhandled traps and machine stops", stopsByDefault: true },
  { id: "trap", label: "Dragon: traps that an instruction raises", stopsByDefault: false },
  { id: "stackOverflow", label: "Dragon: overflow of either stack", stopsByDefault: false },
  { id: "reschedule", label: "Dragon: Reschedule", stopsByDefault: false },
  { id: "kernelCall", label: "Dragon: kernel calls", stopsByDefault: false },
  { id: "output", label: "Dragon: console output", stopsByDefault: false },
  { id: keyboardEvents.read, label: "Dragon: about to read an empty keyboard", stopsByDefault: false },
  { id: keyboardEvents.wait, label: "Dragon: waiting for a character", stopsByDefault: false },
  {
    id: keyboardEvents.query,
    label: "Dragon: waiting for a character or the end of input",
    stopsByDefault: false,
  },
];

/** A trigger may also name one trap, such as `BoundsCheck`. */
export function isEvent(id: string): boolean {
  return eventKinds.some((kind) => kind.id === id) || trapNames.includes(id as Trap);
}

/** The traps that come between instructions and leave no mark on a program that handles them. */
export function isInterruption(trap: Trap): boolean {
  return trap === "Reschedule" || trap === "IFUStackOverflow" || trap === "EUStackOverflow";
}

/** All but `fault` and those of the keyboard, which are matters of the state. */
export function isEventOf(step: Step, id: string): boolean {
  if (step.kind === "trap") {
    const group =
      step.trap === "Reschedule" ? "reschedule" : isInterruption(step.trap) ? "stackOverflow" : "trap";
    return id === group || id === step.trap;
  }
  const { kind } = step.operation;
  const prints =
    kind === "output" && (step.address === ioAddresses.character || step.address === ioAddresses.number);
  return id === "output" ? prints : id === "kernelCall" && kind === "kernelCall";
}

/** The text of the instruction at an address. An observer takes it before the step, which may store into it. */
export function instructionAt(address: number, { memory, sourceMap }: Core): string {
  return disassemble(memory.byteAt, address, (target) => sourceMap.labelAt(target)).text;
}

export function fineEventsOf(step: Step, text: string, core: Core): FineEvent[] {
  const event = (kind: string, name: string, fields: Record<string, Json>): FineEvent => ({
    moment: core.moment,
    subStep: 0,
    kind,
    name,
    ...fields,
  });
  const { file, line } = core.sourceMap.placeAt(step.pc) ?? {};
  const where = { pc: step.pc, ...(file !== undefined && line !== undefined && { file, line }) };
  const { kind, type } = step.operation;
  const events = [
    step.kind === "trap"
      ? event("trap", step.trap, where)
      : event("instruction", type.name, { text, ...where }),
  ];
  if (step.kind === "instruction" && (kind === "input" || kind === "output")) {
    events.push(
      event(kind, `IO[${step.address}]`, { value: (kind === "input" ? step.value : step.stored) >>> 0 }),
    );
  }
  if (step.stores) events.push(event("store", nameOf(step), { value: step.stored >>> 0 }));
  if (step.destination !== noRegister) {
    events.push(event("register", nameOf({ register: step.destination }), { value: step.value >>> 0 }));
  }
  return events;
}
