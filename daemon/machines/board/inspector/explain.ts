/**
 * "Why?" on a board. A part explains its own step. Where that ends at a pin or an IO address, the answer crosses over
 * to the part that put the value there.
 */
import type { Vector } from "../../../../language/circuit/stimulus/stimulus";
import { isWord } from "../../circuit/names";
import { formatDigits } from "../../circuit/values";
import { noRegister, registerOf } from "../../dragon/processor/operation";
import type { Step } from "../../dragon/processor/step";
import type { Cause, Evaluation } from "../../inspector";
import { placeOfAuthor } from "../../place-of-author";
import { comparePoints, endOf, justBefore, origin, type Point } from "../../point";
import type { IoTarget } from "../assembly";
import type { Chip, Part, Processor } from "../parts";
import type { RunningBoard } from "../running-board";
import { units } from "../shadow";

/** The step whose moment it is, as it was about to be taken. */
interface Instruction {
  readonly processor: Processor;
  readonly step: Step;
  readonly text: string;
  readonly place: Cause["place"];
  /** What to ask about each operand. */
  readonly operands: Readonly<Record<"a" | "b" | "c", readonly Cause[]>>;
  /** What to ask about the word that it reads from a device or a circuit, if it does. */
  readonly source: Cause | undefined;
}

export class Explainer {
  constructor(private readonly board: RunningBoard) {}

  registerAt(target: IoTarget & { readonly address: number }): Evaluation {
    const name = `IO[${target.address}]`;
    const pins = "register" in target ? (target.register.write ?? target.register.read) : undefined;
    const circuit = target.part.kind === "circuit" ? target.part.machine.circuit : undefined;
    const digits = pins?.nodes.map((node) => circuit?.inputOf(node)).join("");
    const value =
      digits && /^[01]+$/.test(digits) ? formatDigits(digits) : `a register of ${target.part.name}`;
    return { name, value, expression: name, storage: name, holds: digits?.includes("1") ?? false };
  }

  /** The answer keeps the part's own names, since only that part reads it, but has the board's point. */
  standing(text: string): Cause | undefined {
    const { names, point } = this.board;
    const { part, name } = names.split(text);
    return part.kind === "circuit" && !names.registerNamed(text)
      ? withPoints(part.inspector.standing(name), () => point)
      : undefined;
  }

  /** A part that explains itself runs on without the board, so the board is put back afterwards. */
  explain(text: string, at: Point, standing?: Cause): Cause {
    const start = this.board.snapshot();
    try {
      return comparePoints(at, origin) === 0
        ? this.atPowerOn(text, standing)
        : this.ofStep(text, at, standing, () => this.board.restore(start));
    } finally {
      this.board.restore(start);
    }
  }

  private atPowerOn(text: string, standing?: Cause): Cause {
    const { names } = this.board;
    const { part, name } = names.split(text);
    const target = names.registerNamed(text);
    if (!target && part.kind !== "device")
      return this.qualified(part, part.inspector.explain(name, origin, standing));
    const { value } = target ? this.registerAt(target) : part.inspector.evaluate(name);
    return { name: text, value, role: "data", at: origin, how: "unchanged since power-on", causes: [] };
  }

  private ofStep(text: string, at: Point, standing: Cause | undefined, rewind: () => void): Cause {
    const { board } = this;
    const { part: named, name } = board.names.split(text);
    const instruction = this.instructionOf(at.moment, rewind);
    board.run({ until: at });
    const target = board.names.registerNamed(text);
    if (target || named.kind === "device") {
      const { value } = target ? this.registerAt(target) : named.inspector.evaluate(name);
      const verb = !target && named.kind === "device" ? named.inspector.changeVerb(name) : undefined;
      return {
        name: text,
        value,
        role: "data",
        at,
        ...this.ofRequest(target ? "written" : "changed", verb, instruction),
      };
    }
    // A word of the shared memory is explained by whichever processor wrote it.
    const part = named.kind === "dragon" ? (instruction?.processor ?? named) : named;
    const inner = part.machine.point;
    rewind();
    board.run({ until: justBefore(at) });
    board.prepareSubStep();
    const isNow = standing && comparePoints(standing.at, at) === 0;
    const ownStanding = standing && isNow ? withPoints(standing, () => inner) : standing;
    const own =
      part.kind === "circuit"
        ? part.inspector.explain(name, inner, ownStanding, true)
        : part.inspector.explain(name, inner);
    const onBoard = (point: Point): Point =>
      point === standing?.at ? point : comparePoints(point, inner) === 0 ? at : justBefore(at);
    const cause = this.qualified(part, withPoints(own, onBoard));
    const later = cause.causes?.find((each) => each.at.moment > at.moment)?.at.moment;
    const isUntold = later !== undefined && !cause.how.includes(`at moment ${later}`);
    return {
      ...cause,
      ...(isUntold && { how: `${cause.how}, and still so at moment ${later}` }),
      ...(part.kind === "dragon"
        ? // Among several processors, the order of the repeats is what shows a race.
          { ...this.ofRead(cause, instruction), foldsRepeats: board.assembly.processors.length === 1 }
        : inner.subStep === 0 && this.ofPin(part, name, at, instruction)),
    };
  }

  /** Leaves the board where it was. Undefined if the moment is a circuit's. */
  private instructionOf(moment: number, rewind: () => void): Instruction | undefined {
    const { board } = this;
    board.run({ until: { moment, subStep: 0 } });
    const processor = board.lastStepped;
    rewind();
    if (processor?.kind !== "dragon") return undefined;
    board.run({ until: endOf(moment - 1) });
    const step = { ...processor.machine.core.processor.lookAhead() };
    const { text, place, causesOf } = processor.inspector.nextStep();
    const before = board.point;
    const operand = (name: "a" | "b" | "c"): Cause[] => {
      const register = registerOf(step.operation[name], step.s, step.l);
      const causes = register === noRegister ? [] : causesOf({ register }, "data");
      return causes.map((cause) => this.qualified(processor, { ...cause, at: before }));
    };
    const operands = { a: operand("a"), b: operand("b"), c: operand("c") };
    const source = step.operation.kind === "input" ? this.sourceOf(step.address, processor) : undefined;
    rewind();
    return { processor, step, text, place, operands, source };
  }

  /** A device's value is followed to its last change, since nothing tells which write was meant for which register. */
  private ofRequest(
    byWrite: "written" | "changed",
    verb: string | undefined,
    instruction?: Instruction,
  ): Pick<Cause, "how" | "place" | "causes"> {
    if (!instruction) return { how: "changed by a power failure", causes: [] };
    const { processor, step, text, place, operands } = instruction;
    if (step.operation.kind === "input")
      return { how: `changed by ${processor.name}'s ${text}`, place, causes: [] };
    if (!verb)
      return {
        how: `${byWrite} by ${processor.name}'s ${text}`,
        place,
        causes: operands.c,
      };
    return {
      how: `${verb} at the request of ${processor.name}`,
      place: placeOfAuthor(processor.inspector) ?? place,
      causes: [],
    };
  }

  /** Asked before the read, which may change what it reads. */
  private sourceOf(address: number, reader: Processor): Cause | undefined {
    const target = this.board.assembly.io.get(address);
    if (!target) return undefined;
    const name =
      "register" in target
        ? target.register.read && expressionFor(target.register.read)
        : target.part.machine.sourceOf?.(target.offset);
    return name
      ? this.open(`${target.part.name}.${name}`, this.board.point, `read by ${reader.name}`)
      : undefined;
  }

  /** For a register that an instruction has read from a device. */
  private ofRead(cause: Cause, { source }: Partial<Instruction> = {}): Partial<Cause> | undefined {
    return source && !/\.(PC|S)$/.test(cause.storage ?? cause.name) ? { causes: [source] } : undefined;
  }

  /** For a node that took its level as a settle began: from a shadowed instruction, a register or a wire. */
  private ofPin(chip: Chip, name: string, at: Point, instruction?: Instruction): Partial<Cause> | undefined {
    const holder = chip.machine.names.holder(name);
    const [node, ...others] = isWord(holder) ? [] : holder.nodes;
    const bitIn = (pins?: Vector): number =>
      pins?.nodes.includes(node) && others.length === 0
        ? pins.nodes.length - 1 - pins.nodes.indexOf(node)
        : -1;
    const { shadow, registers } = chip.socket;
    const [pin, pins] = Object.entries(shadow?.pins ?? {}).find(([, vector]) => bitIn(vector) >= 0) ?? [];
    if (shadow && pin && instruction) {
      return {
        how: `bit ${bitIn(pins)} of '${pin}'${pins && pins.nodes.length > 1 ? ` = ${formatDigits(inputsOf(chip, pins))}` : ""} for ${instruction.text}`,
        place: instruction.place,
        causes: instruction.operands[units[shadow.unit].operands[pin]] ?? [],
      };
    }
    const written = registers.filter(({ write, strobe }) => bitIn(write) >= 0 || bitIn(strobe) >= 0);
    const register = written.find(({ address }) => address === instruction?.step.address) ?? written[0];
    if (register)
      return {
        how: `driven by the register IO[${register.address}]`,
        place: undefined,
        causes: [this.open(`IO[${register.address}]`, justBefore(at), `drives ${chip.name}.${name}`)],
      };
    const { chips, design } = this.board.assembly;
    const wire = design.wires.find(({ to }) => chips[to.circuit] === chip && bitIn(to.pins) >= 0);
    if (!wire) return undefined;
    const source = chips[wire.from.circuit];
    const sourceName = `${source.name}.${source.machine.circuit.nameOf(wire.from.pins.nodes[wire.to.pins.nodes.indexOf(node)])}`;
    return {
      how: `carried by the wire from ${sourceName}`,
      place: undefined,
      causes: [this.open(sourceName, justBefore(at), `wired to ${chip.name}.${name}`)],
    };
  }

  /** A question for another part. */
  private open(name: string, at: Point, how: string): Cause {
    const { names } = this.board;
    const register = names.registerNamed(name);
    const { part, name: own } = names.split(name);
    const { value } = register ? this.registerAt(register) : part.inspector.evaluate(own);
    return { name, value, role: "data", at, how };
  }

  private qualified(part: Part, cause: Cause): Cause {
    const { name, storage, causes } = cause;
    const { names } = this.board;
    return {
      ...cause,
      name: names.qualified(part, name),
      ...(storage !== undefined && { storage: names.qualified(part, storage) }),
      ...(causes && { causes: causes.map((inner) => this.qualified(part, inner)) }),
    };
  }
}

function inputsOf(chip: Chip, { nodes }: Vector): string {
  return nodes.map((node) => chip.machine.circuit.inputOf(node)).join("");
}

function withPoints(cause: Cause, map: (point: Point) => Point): Cause {
  return {
    ...cause,
    at: map(cause.at),
    ...(cause.causes && { causes: cause.causes.map((inner) => withPoints(inner, map)) }),
  };
}

function expressionFor({ name }: Vector): string {
  const words = name.trim().split(/\s+/);
  return words.length === 1 ? words[0] : `{${words.join(", ")}}`;
}
