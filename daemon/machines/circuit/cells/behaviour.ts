// What the author of a behavioural cell sees. This is part of the library's public face.
import type { Drive } from "../network/signals";
import type { Value } from "../values";

/** A rung of Rosemary's ladder, from `chargeWeak` through `force` and `drive` to `infinite`. */
export type DriveName = keyof typeof Drive;

/**
 * Code that stands in for a cell's transistors.
 *
 *     registerBehaviour({
 *       name: "Counter",
 *       version: 1,
 *       initialize: () => ({ clock: false, count: 0 }),
 *       evaluate({ pins, state }) {
 *         const clock = pins.clock.read() === 1;
 *         if (clock && !state.clock) state.count = (state.count + 1) % 2 ** pins.q.width;
 *         state.clock = clock;
 *         pins.q.drive(state.count);
 *       },
 *     });
 *
 * Runs are replayed, so it must depend on nothing but the cell that it is given.
 */
export interface Behaviour<State = unknown> {
  readonly name: string;
  /** A stream replays only with the version that recorded it. Raise it whenever results may change. */
  readonly version: number;
  /** The pins that a cell must have. */
  readonly requiredPins?: readonly string[];
  /** The pins that it may have. If one is absent, a pin with nearly its name is refused as a slip. */
  readonly optionalPins?: readonly string[];
  /** The pins whose changes it must see. The default is all of them. */
  readonly sensitiveTo?: readonly string[];
  /** Gives the cell a `memory`, which is cheap to record however large, and which debuggers can see into. */
  storage?(cell: CellDescription): Storage;
  /** Fresh state for one cell: an object that `evaluate` changes in place, and that JSON can hold. */
  initialize?(cell: CellDescription): State;
  /** Called at the start, and one wave after a pin changes. A second call on the same levels must change nothing. */
  evaluate(cell: ActiveCell<State>): void;
}

export interface CellDescription {
  /** With the path of its instance. */
  readonly name: string;
  readonly pins: Readonly<Record<string, { readonly width: number }>>;
  readonly parameters: Readonly<Record<string, number>>;
  readonly attributes: Readonly<Record<string, string>>;
}

export interface Storage {
  readonly words: number;
  /** The pin that is driven with what is read. A word is as wide as it: 32 bits at most. */
  readonly output: string;
  /** The pin whose value is written, if there is one. */
  readonly input?: string;
}

export interface ActiveCell<State = unknown> extends CellDescription {
  readonly pins: Readonly<Record<string, CellPin>>;
  readonly state: State;
  /** It has no words unless the behaviour has `storage`. */
  readonly memory: CellMemory;
  /** Reports a failure. A debugger stops there, and may go on. */
  stop(message: string): void;
}

/** A pin that the cell's attribute `activeLow` lists is inverted, both ways. */
export interface CellPin {
  readonly width: number;
  /** A number, or digits if any bit is X or there are more than 53. */
  read(): Value;
  /** Digits may include `Z`, to leave a bit alone. The default strength is `drive`. */
  drive(value: Value, strength?: DriveName): void;
  release(): void;
}

export interface CellMemory {
  read(address: number): Value;
  write(address: number, value: Value): void;
}
