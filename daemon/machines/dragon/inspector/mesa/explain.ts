/**
 * One link of the answer to "why?", in a Mesa program's terms. The machine knows of instructions, and a person asks
 * about statements: so whatever has no name, and is made and used within one statement, is marked as incidental. So
 * is whatever only the built-in library has a name for.
 */
import { ioAddresses, ringWords } from "../../../../../language/dragon/architecture";
import { memoryMap } from "../../../../../language/mesa/compiler/library/support";
import type { Cause } from "../../../inspector";
import { innermost } from "../../call-stack";
import type { Core } from "../../core";
import { sourcesOf } from "../explain";
import type { NextStep } from "../source-view";
import { ringMask } from "../../processor/registers";
import type { Step } from "../../processor/step";
import { isWrittenBy, nameOf, type Storage } from "../../storage";
import type { Data } from "./data";
import { valueText } from "./format";
import type { Call, Frames } from "./frames";
import { datumAt, partAt } from "./naming";
import { datumOf, storagesOf, subjectOf, subjectText, type Subject } from "./subjects";

interface Account extends Pick<Cause, "how" | "isIncidental"> {
  readonly name?: string;
  /** For a temporary, which has no type of its own. */
  readonly type?: number;
}

export class MesaExplainer {
  constructor(
    private readonly core: Core,
    private readonly data: Data,
    private readonly frames: Frames,
  ) {}

  /** Runs on to `moment`, at which the subject was last written, or which is 0 if it never was. */
  explain(subject: Subject, moment: number): Cause {
    const { core } = this;
    const runTo = (end: number): void => {
      while (core.moment < end && !core.ending) core.step();
    };
    if (moment === 0)
      return {
        ...this.link(subject),
        how: "never assigned",
        causes: [],
        isIncidental: isIncidental(subject),
      };
    runTo(subject.call === undefined ? moment - 1 : moment);
    const call = this.frames.callOf();
    if (subject.call !== undefined)
      return { ...this.link(subject), isIncidental: true, causes: this.operands(call) };
    const step = core.processor.lookAhead();
    const storages = storagesOf(subject);
    const offset = Math.max(
      storages.findIndex((storage) => isWrittenBy(step, storage)),
      0,
    );
    const { type = subject.type, ...account } = this.account(subject, step, call);
    const causes = this.causes(step, storages[offset], call);
    const place = this.nextStep()?.place;
    core.step();
    core.settle();
    const part =
      subject.size > 1 ? subjectOf(partAt(datumOf(subject), offset, this.data), this.data) : subject;
    const { value } = this.link(subject.size > 1 ? (part ?? subject) : { ...subject, type });
    return { ...this.link(part ?? subject), value, place, ...account, causes };
  }

  nextStep(): NextStep | undefined {
    const call = this.frames.callOf();
    const author = this.frames.callOfAuthor() ?? call;
    if (!author) return undefined;
    return {
      text: author.routine.name,
      place: this.core.sourceMap.placeAt(author.activation.site),
      causesOf: (storage, role) => this.source(storage, role, call),
    };
  }

  private account(subject: Subject, step: Step, call: Call | undefined): Account {
    const { path, slot } = subject;
    const routine = call?.routine.name ?? "the run-time library";
    if (step.operation.kind === "input") {
      const source = step.address === ioAddresses.character ? "the keyboard" : `IO address ${step.address}`;
      return { how: `read from ${source}`, name: path || "input" };
    }
    const depth = call && this.frames.below(call.activation).calls;
    const isOwn =
      !slot || !call || (depth === slot.depth && call.routine === this.data.table.routines[slot.routine]);
    const isResult = !isOwn && depth !== undefined && depth >= slot.depth;
    if (isResult) {
      const { result } = call?.routine ?? {};
      const type = path === "" && this.data.typeOf({ type: result }).size === 1 ? result : undefined;
      return { how: `returned by ${routine}`, name: path || `${routine.split(".").at(-1)}[…]`, type };
    }
    return {
      how: isOwn ? `assigned in ${routine}` : `passed by ${routine}`,
      isIncidental: isIncidental(subject),
    };
  }

  /** How the library multiplies or divides is of no interest, but what it was given is. */
  private causes(step: Step, written: Storage, call: Call | undefined): Cause[] {
    const isInLibrary = !this.frames.routineAt(step.pc);
    const inCall = call && this.core.sourceMap.rowAt(call.activation.site);
    const isCopying = /^Mesa_(Copy|Fill)$/.test(this.core.sourceMap.nameAt(step.pc));
    if (isInLibrary && !isCopying)
      return inCall ? [this.open({ path: "", size: 1, call: inCall.address }, "data")] : [];
    const sources = sourcesOf(step, written, this.core).filter(([role]) => !isCopying || role === "data");
    return sources.flatMap(([role, storage]) => this.source(storage, role, call));
  }

  private operands(call: Call | undefined): Cause[] {
    const { s, pc } = this.core.registers;
    const name = this.core.sourceMap.nameAt(this.core.processor.lookAhead().nextPc);
    const count =
      name === "Mesa_Power" ? 3 : /^(Multiply|Divide)/.test(name) && this.frames.routineAt(pc) ? 2 : 0;
    const registers = Array.from({ length: count }, (_, index) => (s - count + 1 + index) & ringMask);
    return registers.flatMap((register) => this.source({ register }, "data", call));
  }

  private source(storage: Storage, role: Cause["role"], call: Call | undefined): Cause[] {
    const { data, frames } = this;
    const isBuiltIn = call !== undefined && frames.isBuiltIn(call);
    const authors =
      isBuiltIn && "address" in storage && datumAt(storage, frames.callOfAuthor(), data, frames);
    const named = authors || datumAt(storage, call, data, frames);
    const mark = isBuiltIn && !authors && { isInLibrary: true };
    const found = named && subjectOf(named, data);
    const subject = found && { ...found, ...mark };
    if ("address" in storage) {
      const { address } = storage;
      const path = named?.path ?? (address >= memoryMap.frames ? "" : nameOf(storage));
      return [this.open(subject?.size === 1 ? subject : { path, size: 1, address, ...mark }, role)];
    }
    if (subject) return [this.open(subject, role)];
    const activation = innermost(this.core);
    const n = (storage.register - activation.l) & ringMask;
    const isPlumbing =
      call?.activation.pc === activation.pc &&
      (n === call.routine.frame ||
        (call.routine.parent?.home === "register" && n === call.routine.parent.at));
    if (!call || storage.register >= ringWords || isPlumbing) return [];
    const home = frames.register(call, (storage.register - call.activation.l) & ringMask);
    const temporary = subjectOf({ path: "", home }, data);
    return temporary ? [this.open(temporary, role)] : [];
  }

  private open(subject: Subject, role: Cause["role"]): Cause {
    const { text, place } = this.nextStep() ?? {};
    const how = `read in ${text ?? "the run-time library"}`;
    return { ...this.link(subject), role, how, place, isIncidental: isIncidental(subject) };
  }

  private link(subject: Subject): Cause {
    const value = subject.call === undefined ? valueText(datumOf(subject), this.data) : "";
    const at = { moment: this.core.moment, subStep: 0 };
    return {
      name: subject.path || "a part of the statement",
      storage: subjectText(subject),
      value,
      role: "data",
      at,
      how: "",
    };
  }
}

function isIncidental({ path, isInLibrary = false }: Subject): boolean {
  return path === "" || isInLibrary;
}
