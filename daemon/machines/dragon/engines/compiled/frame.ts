import { getOrMake } from "../../../../../language/base/remember";
import { ringWords } from "../../../../../language/dragon/architecture";
import {
  br,
  i32,
  ret,
  sections,
  when,
  type Code,
  type I32,
  type Locals,
  type Statement,
  type Variable,
} from "../../../../wasm";
import type { Operand } from "../../processor/operation";
import { ringMask, slots } from "../../processor/registers";
import type { Dispatcher, Services } from "./dispatch";
import { fixedValueOf, type Position, type Assumptions } from "./region";
import { membersOf, slotOf, type Slots } from "./slots";

/**
 * Exits are many and seldom taken, so each is just two constants: the PC, and a note. From its low end the note has
 * the offsets of S and of L (8 bits each), whether a stack overflows (4 bits), and the fuel that is unpaid.
 */
const unchanged = 0x80;

/** The locals of one translated function, and the ways in which their values come from and go to the registers. */
export class Frame {
  readonly base: Variable;
  private readonly bySlot = new Map<number, Variable>();
  /** Exits that have the same slots to write back share the code that does it. */
  private readonly exits = new Set<Slots>();
  private readonly leaving: Readonly<Record<"pc" | "note", Variable>>;

  constructor(
    readonly fuel: Variable,
    private readonly local: Locals,
    private readonly dispatcher: Dispatcher,
    private readonly assumptions: Assumptions,
  ) {
    this.base = local("i32");
    this.leaving = { pc: local("i32"), note: local("i32") };
  }

  scratch(): Variable {
    return this.local("i32");
  }

  read(operand: Operand, position: Position): I32 {
    if (operand.kind === "literal") return operand.n;
    const slot = slotOf(operand, position);
    return fixedValueOf(slot, this.assumptions) ?? this.localOf(slot);
  }

  write(operand: Operand | undefined, position: Position, value: I32): Statement {
    return operand && this.localOf(slotOf(operand, position)).set(value);
  }

  /** The index in the ring that lies so far from the base. */
  ringIndex(offset: number): Code<"i32"> {
    return offset === 0 ? this.base : i32.and(i32.add(this.base, offset), ringMask);
  }

  s({ s }: Position): Code<"i32"> {
    return s === undefined ? this.dispatcher.load(slots.s) : this.ringIndex(s);
  }

  l({ l }: Position): Code<"i32"> {
    return l === undefined ? this.dispatcher.load(slots.l) : this.ringIndex(l);
  }

  carry({ isCarryClear }: Position): I32 {
    return isCarryClear ? 0 : this.dispatcher.load(slots.carry);
  }

  loadAll(wanted: Slots): Statement {
    const { dispatcher } = this;
    return membersOf(wanted).map((slot) =>
      this.localOf(slot).set(
        slot < ringWords ? dispatcher.load(0, this.ringIndex(slot)) : dispatcher.load(slot),
      ),
    );
  }

  writeBack(dirty: Slots): Statement {
    const { dispatcher } = this;
    return membersOf(dirty).map((slot) =>
      slot < ringWords
        ? dispatcher.store(0, this.localOf(slot), this.ringIndex(slot))
        : dispatcher.store(slot, this.localOf(slot)),
    );
  }

  setPosition(pc: I32, s: I32, l: I32): Statement {
    const { dispatcher } = this;
    return [dispatcher.store(slots.pc, pc), dispatcher.store(slots.s, s), dispatcher.store(slots.l, l)];
  }

  /** Fuel is counted at translation time along straight code, and taken only where paths join or leave. */
  spend(instructions: number): Statement {
    return instructions > 0 && this.fuel.set(i32.sub(this.fuel, instructions));
  }

  /** Leaves the region with the state exact at a position, after `unpaid` instructions not yet taken from the fuel. */
  exit(position: Position, dirty: Slots, unpaid: number, overflows = false): Statement {
    const { leaving } = this;
    this.exits.add(dirty);
    const offset = (value: number | undefined): number =>
      value === undefined ? unchanged : value & ringMask;
    const note = offset(position.s) | (offset(position.l) << 8) | (Number(overflows) << 16) | (unpaid << 20);
    return [leaving.pc.set(position.pc), leaving.note.set(note), br(`exit ${dirty}`)];
  }

  /** The body, with the code of its exits after it. */
  withExits(body: Statement, { enterTrap }: Services): Statement {
    const { pc, note } = this.leaving;
    const field = (shift: number, mask: number): Code<"i32"> => i32.and(i32.shrU(note, shift), mask);
    const setIndex = (slot: number, shift: number): Statement =>
      when(
        i32.eqz(field(shift, unchanged)),
        this.dispatcher.store(slot, i32.and(i32.add(this.base, field(shift, ringMask)), ringMask)),
      );
    const leave = [
      this.dispatcher.store(slots.pc, pc),
      setIndex(slots.s, 0),
      setIndex(slots.l, 8),
      this.fuel.set(i32.sub(this.fuel, i32.shrU(note, 20))),
      when(field(16, 1), ret(enterTrap.call(this.fuel))),
      ret(this.fuel),
    ];
    return sections(body, [...this.writeBacks(), ["leave", leave]]);
  }

  /** Each writes back only what the next smaller set lacks, and goes on to that one's code. */
  private writeBacks(): (readonly [string, Statement])[] {
    const sets = [...this.exits].sort((first, second) => membersOf(second).length - membersOf(first).length);
    return sets.map((dirty) => {
      const rest = sets.find((other) => other !== dirty && (other & ~dirty) === 0n);
      return [
        `exit ${dirty}`,
        [this.writeBack(dirty & ~(rest ?? 0n)), br(rest === undefined ? "leave" : `exit ${rest}`)],
      ];
    });
  }

  private localOf(slot: number): Variable {
    return getOrMake(this.bySlot, slot, () => this.local("i32"));
  }
}
