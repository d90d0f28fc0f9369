import { SourceError } from "../../source/source-error";
import type { Circuit, Formula, NodeEntity, Parameter } from "./design";
import { evaluate } from "./evaluate";

/** One instance of a circuit while it is being expanded: the nodes and numbers that its names stand for. */
export class Frame {
  readonly slots: number[];
  /** The frame of the enclosing definition, which is the nearest instance of that on the way here. */
  private readonly outer: Frame | undefined;

  constructor(
    readonly circuit: Circuit,
    caller?: Frame,
  ) {
    this.slots = new Array<number>(circuit.slotCount).fill(NaN);
    for (const { slot, fallback } of circuit.parameters) this.slots[slot] = fallback;
    this.outer = circuit.owner && caller?.enclosing(circuit.owner);
  }

  /** A flat node, or a parameter's value. NaN if a parameter has none. */
  get({ owner, slot }: NodeEntity | Parameter): number {
    return this.enclosing(owner)?.slots[slot] ?? NaN;
  }

  /** Throws a `SourceError`. */
  evaluate({ expression, parameters }: Formula): number {
    return evaluate(expression, ({ text, span }) => {
      const parameter = parameters.get(text);
      const value = parameter ? this.get(parameter) : NaN;
      if (!Number.isNaN(value)) return value;
      throw new SourceError(
        span,
        "missing-value",
        `the parameter '${text}' has no default, and was given no value`,
      );
    });
  }

  /** The value of one of the circuit's own parameters, if it has that and that has one. */
  parameter(name: string): number | undefined {
    const entity = this.circuit.entities.get(name);
    return entity?.kind === "parameter" && !Number.isNaN(this.slots[entity.slot])
      ? this.slots[entity.slot]
      : undefined;
  }

  /** Its own parameters and those that it sees around it. */
  parameterValues(): number[] {
    return [
      ...this.circuit.parameters.map(({ slot }) => this.slots[slot]),
      ...(this.outer?.parameterValues() ?? []),
    ];
  }

  /** The nodes of the instances around it, short of `top`. It can reach them without a terminal. */
  nodesAround(top: Circuit): number[] {
    const { outer } = this;
    if (!outer?.circuit.syntax || outer.circuit === top || outer.circuit.isBuiltIn) return [];
    const { terminals, nodes } = outer.circuit;
    return [...[...terminals, ...nodes].map(({ slot }) => outer.slots[slot]), ...outer.nodesAround(top)];
  }

  private enclosing(circuit: Circuit): Frame | undefined {
    return this.circuit === circuit ? this : this.outer?.enclosing(circuit);
  }
}
