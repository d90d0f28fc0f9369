/** One link of the answer to "why?": the step that wrote a register or word, and what that step read. */
import { conventionalConstants, firstConstant } from "../../../../language/dragon/architecture";
import { byteIn } from "../../../../language/dragon/image";
import type { Cause } from "../../inspector";
import type { Core } from "../core";
import { instructionAt } from "../events";
import { usesCarry } from "../processor/alu";
import { noRegister, registerOf, type Operand } from "../processor/operation";
import { slots } from "../processor/registers";
import type { Step } from "../processor/step";
import { isWrittenBy, nameOf, type Storage } from "../storage";
import type { NextStep } from "./source-view";
import { valueText } from "./variables";

type Source = readonly [Cause["role"], Storage];

export class Explainer {
  constructor(private readonly core: Core) {}

  /** Runs on to `moment`, whose step wrote one of `storages`, or which is 0 if none ever did. */
  explain(storages: readonly Storage[], moment: number): Cause {
    const { core } = this;
    if (moment === 0) return this.atPowerOn(storages[0]);
    while (core.moment < moment - 1 && !core.ending) core.step();
    const step = core.processor.lookAhead();
    const storage = storages.find((candidate) => isWrittenBy(step, candidate)) ?? storages[0];
    const { causesOf } = this.nextStep();
    const causes = sourcesOf(step, storage, core).flatMap(([role, source]) => causesOf(source, role));
    const how = this.how(step, storage);
    const place = core.sourceMap.placeAt(step.pc);
    core.step();
    core.settle();
    const called = this.dataName(storage);
    return { ...this.link(storage), how: called === undefined ? how : `${called}, ${how}`, place, causes };
  }

  nextStep(): NextStep {
    const { core } = this;
    const { pc } = core.processor.lookAhead();
    const text = instructionAt(pc, core);
    const place = core.sourceMap.placeAt(pc);
    return {
      text,
      place,
      causesOf: (storage, role) => [{ ...this.link(storage), role, how: `read by ${text}`, place }],
    };
  }

  /** As `explain`, for a value of a device. `verb` says what a command did to it, unless it comes of the word written. */
  ofDevice(
    verb: string | undefined,
    moment: number,
    placeInProgram: () => Cause["place"],
    nextStep: () => NextStep,
  ): Pick<Cause, "how" | "place" | "causes"> {
    const { core } = this;
    if (moment === 0) return { how: "unchanged since power-on", causes: [] };
    while (core.moment < moment - 1 && !core.ending) core.step();
    const step = core.processor.lookAhead();
    const isWritten = !verb && step.operation.kind === "output";
    const sources = isWritten ? sourcesOf(step, { address: step.address }, core) : [];
    const { text, place, causesOf } = nextStep();
    const account = {
      how: `${verb ?? "changed"} by ${text}`,
      place: placeInProgram() ?? place,
      causes: sources.flatMap(([role, source]) => causesOf(source, role)),
    };
    core.step();
    core.settle();
    return account;
  }

  private atPowerOn(storage: Storage): Cause {
    const { design, sourceMap } = this.core;
    const link = this.link(storage);
    if (!("address" in storage) || byteIn(design.image.segments, 4 * storage.address) === undefined) {
      return { ...link, how: "unchanged since power-on", causes: [] };
    }
    return {
      ...link,
      how: "loaded with the program",
      place: sourceMap.placeAt(4 * storage.address),
      causes: [],
    };
  }

  private link(storage: Storage): Cause {
    const at = { moment: this.core.moment, subStep: 0 };
    return { name: nameOf(storage), value: valueText(storage, this.core), role: "data", at, how: "" };
  }

  private dataName(storage: Storage): string | undefined {
    if (!("address" in storage)) return undefined;
    const label = this.core.sourceMap.labelBefore(4 * storage.address);
    if (label?.kind !== "data" || 4 * storage.address >= label.value + label.size) return undefined;
    return label.size <= 4 ? label.name : `${label.name}[${storage.address - (label.value >>> 2)}]`;
  }

  private how(step: Step, storage: Storage): string {
    if (step.kind === "trap") return `set on entry to the trap ${step.trap}`;
    const { kind } = step.operation;
    const text = instructionAt(step.pc, this.core);
    if ("address" in storage) return `stored by ${text}`;
    if (storage.register !== step.destination) return `set by ${text}`;
    if (kind === "input") return `read from IO[${step.address}] by ${text}`;
    return `${kind === "compute" || kind === "field" ? "computed" : "loaded"} by ${text}`;
  }
}

/** What the value was made from is data. What chose the word that was read or written is control. */
export function sourcesOf(step: Step, storage: Storage, { registers }: Core): Source[] {
  if (step.kind === "trap") return [];
  const { operation, s, l, address } = step;
  const { a, b, c, d } = operation;
  const as = (role: Cause["role"], ...operands: Operand[]): Source[] =>
    [...new Set(operands.map((operand) => registerOf(operand, s, l)))]
      .filter(
        (register) =>
          register !== noRegister &&
          registers.words[register] !== conventionalConstants[register - firstConstant],
      )
      .map((register) => [role, { register }]);
  if ("address" in storage) return [...as("data", c), ...as("control", a, b, d)];
  if (storage.register === slots.s || storage.register === slots.l) return [];
  if (storage.register === slots.pc) return operation.to ? [] : as("control", a, b);
  if (operation.kind === "load" || operation.kind === "conditionalStore")
    return [["data", { address }], ...as("control", a, b)];
  const addsCarry = operation.kind === "compute" && usesCarry(operation.alu) && registers.carry === 1;
  return [...as("data", a, b, c), ...(addsCarry ? [["data", { register: slots.carry }] as const] : [])];
}
