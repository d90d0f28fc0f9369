import type { Cell } from "../../../../language/circuit/netlist/netlist";
import { UserError } from "../../../../language/base/user-error";
import type { CellPorts, Cell as SettledCell } from "../engines/cells";
import type { Level } from "../network/signals";
import type { Value } from "../values";
import type { ActiveCell, Behaviour, CellDescription, CellMemory, Storage } from "./behaviour";
import { type Connection, WiredPin } from "./wired-pin";
import { WordMemory } from "./word-memory";

const widestWord = 32;

/** What a cell needs of the circuit round it. */
export interface CellHost {
  readonly levels: Uint8Array;
  noteStop(cell: RunningCell, message: string): void;
  noteWrite(cell: RunningCell, address: number, previous: Value): void;
}

/** One cell of a netlist, joined to its behaviour. */
export class RunningCell implements SettledCell, ActiveCell {
  readonly nodes: readonly number[];
  readonly wakers: readonly number[];
  readonly pins: Readonly<Record<string, WiredPin>>;
  readonly parameters: Cell["parameters"];
  readonly attributes: Cell["attributes"];
  readonly storage: Storage | undefined;
  readonly words: WordMemory;
  state: unknown;
  private connection: Connection | undefined;

  readonly memory: CellMemory = {
    read: (address) => this.words.read(address),
    write: (address, value) => {
      const previous = this.words.read(address);
      this.words.write(address, value);
      this.host.noteWrite(this, address, previous);
    },
  };

  constructor(
    readonly name: string,
    readonly element: Cell,
    private readonly behaviour: Behaviour,
    private readonly host: CellHost,
    startsUnknown: boolean,
  ) {
    const { pins, contents } = element;
    const { sensitiveTo } = behaviour;
    this.nodes = pins.flatMap(({ nodes }) => nodes);
    this.wakers = pins.filter((pin) => sensitiveTo?.includes(pin.name) ?? true).flatMap(({ nodes }) => nodes);
    this.parameters = element.parameters;
    this.attributes = element.attributes;
    this.storage = checkCell(name, element, behaviour);
    this.pins = this.wirePins(() => this.requireConnection());
    const width = this.storage ? this.pins[this.storage.output].width : 0;
    this.words = new WordMemory(this.storage?.words ?? 0, width, startsUnknown && !contents, contents);
    this.state = behaviour.initialize?.(this) ?? null;
  }

  evaluate(ports: CellPorts): void {
    this.connection ??= { levels: this.host.levels, ports };
    this.guarded(this);
  }

  stop(message: string): void {
    this.host.noteStop(this, message);
  }

  /** Which word it read when its pins last had these levels. Evaluation is idempotent, so evaluating it again tells. */
  addressReadAt(levels: Uint8Array): number | undefined {
    const ignore = (): void => {};
    const ports = { level: (port: number) => levels[this.nodes[port]] as Level, drive: ignore };
    let address: number | undefined;
    const { name, parameters, attributes } = this;
    this.guarded({
      name,
      parameters,
      attributes,
      pins: this.wirePins(() => ({ levels, ports })),
      state: structuredClone(this.state),
      memory: { read: (wanted) => this.words.read((address = wanted)), write: ignore },
      stop: ignore,
    });
    return address;
  }

  /** A value that does not fit is the design's failure. Anything else is a bug in the behaviour, for its author. */
  private guarded(cell: ActiveCell): void {
    try {
      this.behaviour.evaluate(cell);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      cell.stop(error.message);
    }
  }

  private requireConnection(): Connection {
    if (this.connection) return this.connection;
    throw new UserError(`the pins of '${this.name}' can be used only in its behaviour's evaluate`);
  }

  private wirePins(connection: () => Connection): Record<string, WiredPin> {
    const inverted = activeLowPins(this.element);
    let ports = 0;
    const pins = this.element.pins.map(({ name, nodes }) => {
      ports += nodes.length;
      return [
        name,
        new WiredPin(name, nodes, ports - nodes.length, inverted.includes(name), connection),
      ] as const;
    });
    return Object.fromEntries(pins);
  }
}

function activeLowPins({ attributes }: Cell): string[] {
  return attributes.activeLow?.match(/[^\s,]+/g) ?? [];
}

/** Throws a `UserError` if the cell does not fit the behaviour, and otherwise tells what storage it has. */
export function checkCell(name: string, cell: Cell, behaviour: Behaviour): Storage | undefined {
  const pins = Object.fromEntries(cell.pins.map((pin) => [pin.name, { width: pin.nodes.length }]));
  const requirePins = (wanted: readonly (string | undefined)[]): void => {
    const missing = wanted.find((pin) => pin !== undefined && !Object.hasOwn(pins, pin));
    if (missing !== undefined) throw new UserError(`the ${behaviour.name} '${name}' has no pin '${missing}'`);
  };
  requirePins([...(behaviour.requiredPins ?? []), ...activeLowPins(cell)]);
  const description: CellDescription = {
    name,
    pins,
    parameters: cell.parameters,
    attributes: cell.attributes,
  };
  const storage = behaviour.storage?.(description);
  if (!storage) return undefined;
  const { words, output, input = output } = storage;
  requirePins([input, output]);
  if (pins[input].width !== pins[output].width) {
    throw new UserError(`the pins '${input}' and '${output}' of '${name}' must be equally wide`);
  }
  if (pins[output].width > widestWord || words > 2 ** widestWord) {
    throw new UserError(`the words and addresses of '${name}' may have at most ${widestWord} bits`);
  }
  return storage;
}
