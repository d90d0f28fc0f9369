// The Variables pane. Nothing is listed until it is opened, and then only the rows that are asked for.
import * as v from "valibot";
import { pathOf, placeAt } from "../../../../language/circuit/netlist/names";
import { countOf, topInstance } from "../../../../language/circuit/netlist/netlist";
import { UserError } from "../../../../language/base/user-error";
import type { Vector } from "../../../../language/circuit/stimulus/stimulus";
import { whole } from "../../../../language/base/schemas";
import type { Variable } from "../../inspector";
import type { RunningCell } from "../cells/running-cell";
import { conductionNameOf, deviceOf } from "../devices";
import { digitsIn, type Holder, isWord, probesOf, wordOf } from "../names";
import type { RunningCircuit } from "../running-circuit";
import type { CircuitContext } from "../context";
import { formatTime } from "../script/queries";
import { digitOf, formatDigits } from "../values";
import { placeOfHolder } from "./account";
import { globalScope } from "../script/tcl/variables";
import { tclVariablesIn } from "./tcl-variables";

interface Rows {
  readonly length: number;
  at(index: number): Variable;
}

/** A handle is one of these in JSON, so that nothing need be remembered. */
type Subject =
  | readonly ["run" | "wave" | "watched"]
  | readonly ["instance" | "transistors" | "transistor" | "cell", number]
  | readonly ["tcl", scope: number, array?: string]
  | readonly ["bits", readonly number[]]
  | readonly ["words", number, number, number];

/** A memory is shown as a tree in which no row has more children than this. */
const wordsPerRow = 256;

function rowsOf<Item>(items: ArrayLike<Item>, show: (item: Item) => Variable): Rows {
  return { length: items.length, at: (index) => show(items[index]) };
}

function joined(first: Rows, ...others: Rows[]): Rows {
  if (others.length === 0) return first;
  const rest = joined(others[0], ...others.slice(1));
  return {
    length: first.length + rest.length,
    at: (index) => (index < first.length ? first.at(index) : rest.at(index - first.length)),
  };
}

const asIs = (variables: readonly Variable[]): Rows => rowsOf(variables, (variable) => variable);

export class Variables {
  constructor(private readonly context: CircuitContext) {}

  /** `tclScope` is that of a frame in a script in Tcl. */
  scopes(instance: number, tclScope = globalScope): Variable[] {
    const { netlist } = this.context.circuit;
    const own =
      instance === topInstance
        ? []
        : [this.folder(pathOf(netlist, instance).slice(0, -1), "", ["instance", instance])];
    const scopes = [
      ...own,
      ...(tclScope === globalScope ? [] : [this.folder("Variables", "", ["tcl", tclScope])]),
      this.folder("Global variables", "", ["tcl", globalScope]),
      this.folder("Nodes", "", ["instance", topInstance]),
      this.folder("Vectors and watches", "", ["watched"]),
      this.folder("Changed by this wave", "", ["wave"]),
      this.folder("Run", "", ["run"]),
    ];
    return scopes.filter(({ children }) => children);
  }

  children(handle: string, start: number, count: number): Variable[] {
    const rows = this.rows(subjectOf(handle, this.context.circuit));
    return Array.from({ length: Math.min(count, rows.length - start) }, (_, index) => rows.at(start + index));
  }

  holder(holder: Holder, name = holder.name): Variable {
    const { circuit } = this.context;
    const digits = digitsIn(circuit, holder);
    const place = placeOfHolder(circuit, holder);
    const variable = {
      name,
      value: formatDigits(digits),
      expression: holder.name,
      storage: holder.name,
      ...(place && { place }),
    };
    if (isWord(holder)) return { ...variable, type: `word of ${digits.length} bits` };
    if (digits.length === 1) return { ...variable, type: circuit.roleOf(holder.nodes[0]) };
    return { ...this.folder(name, "", ["bits", holder.nodes]), ...variable, type: `${digits.length} bits` };
  }

  private rows(subject: Subject): Rows {
    const { context } = this;
    switch (subject[0]) {
      case "run":
        return this.run();
      case "wave":
        return rowsOf(context.atRest ? [] : context.changes(), ({ node, from }) => ({
          ...this.node(node),
          type: `was ${digitOf(from)}`,
        }));
      case "watched":
        return rowsOf(this.watched(), (vector) => this.vector(vector));
      case "instance":
        return this.instance(subject[1]);
      case "transistors":
        return rowsOf(context.circuit.names.rowsIn("transistors", subject[1]), (row) => this.transistor(row));
      case "transistor":
        return this.terminals(subject[1]);
      case "cell":
        return this.cell(context.circuit.cells[subject[1]], subject[1]);
      case "tcl":
        return asIs(
          tclVariablesIn(context, subject[1], subject[2], (array) =>
            JSON.stringify(["tcl", subject[1], array]),
          ),
        );
      case "bits":
        return rowsOf(subject[1], (node) => this.node(node));
      case "words":
        return this.words(subject[1], subject[2], subject[3]);
    }
  }

  private folder(name: string, value: string, subject: Subject): Variable {
    const count = this.rows(subject).length;
    return { name, value, ...(count > 0 && { children: { handle: JSON.stringify(subject), count } }) };
  }

  private node(node: number, name?: string): Variable {
    return this.holder({ name: this.context.circuit.nameOf(node), nodes: [node] }, name);
  }

  /** Under its own name, if that always means these nodes. */
  private vector({ name, nodes }: Vector): Variable {
    return this.holder(this.context.names.lasting(nodes, name), name);
  }

  private watched(): Vector[] {
    const { driver, circuit } = this.context;
    const { vectors, watched, traced } = driver.setup;
    return [
      ...new Map(
        [...vectors, ...watched, ...traced, ...probesOf(circuit.netlist)].map((vector) => [
          vector.name,
          vector,
        ]),
      ).values(),
    ];
  }

  private run(): Rows {
    const { driver, point, atRest } = this.context;
    const { timeFs, checksPassed, checksFailed } = driver.cursor;
    return asIs([
      { name: "time", value: formatTime(timeFs) },
      { name: "moment", value: String(point.moment) },
      { name: "wave", value: atRest ? "settled" : String(point.subStep) },
      { name: "assertions", value: `${checksPassed} passed, ${checksFailed} failed` },
    ]);
  }

  private instance(instance: number): Rows {
    const { circuit, names } = this.context;
    const { instances, texts } = circuit.netlist;
    const path = pathOf(circuit.netlist, instance);
    const transistors = circuit.names.rowsIn("transistors", instance).length;
    return joined(
      rowsOf(names.signalsIn(instance), ({ name, nodes }) => this.holder({ name: path + name, nodes }, name)),
      rowsOf(circuit.names.rowsIn("instances", instance), (inner) => ({
        ...this.folder(texts[instances.name[inner]], texts[instances.circuit[inner]], ["instance", inner]),
        place: placeAt(circuit.netlist, instances.place[inner]),
      })),
      rowsOf(names.cellsIn(instance), (index) => {
        const { name, behaviour } = circuit.cells[index].element;
        return this.folder(name, behaviour, ["cell", index]);
      }),
      asIs(
        transistors > 0 ? [this.folder("(transistors)", String(transistors), ["transistors", instance])] : [],
      ),
    );
  }

  private transistor(row: number): Variable {
    const { circuit } = this.context;
    const { name, type, place } = deviceOf(circuit.netlist, row);
    return { ...this.folder(name, conductionNameOf(circuit, row), ["transistor", row]), type, place };
  }

  private terminals(row: number): Rows {
    const { circuit } = this.context;
    return rowsOf(["gate", "source", "drain"] as const, (terminal) => {
      const node = circuit.netlist.transistors[terminal][row];
      return this.node(node, `${terminal} (${circuit.nameOf(node)})`);
    });
  }

  private cell(cell: RunningCell, index: number): Rows {
    const state = typeof cell.state === "object" ? Object.entries(cell.state ?? {}) : [];
    return joined(
      rowsOf(cell.element.pins, (pin) => this.holder(this.context.names.lasting(pin.nodes), pin.name)),
      rowsOf(state, ([name, value]) => ({
        name: `state.${name}`,
        value: JSON.stringify(value) ?? "undefined",
      })),
      this.words(index, 0, cell.words.words),
    );
  }

  private words(index: number, start: number, length: number): Rows {
    const cell = this.context.circuit.cells[index];
    const hexadecimal = (address: number): string => `0x${address.toString(16).toUpperCase()}`;
    let stride = 1;
    while (stride * wordsPerRow < length) stride *= wordsPerRow;
    const at = (row: number): Variable => {
      const first = start + row * stride;
      if (stride === 1) return this.holder(wordOf(cell, first), `[${hexadecimal(first)}]`);
      const count = Math.min(stride, start + length - first);
      return this.folder(`[${hexadecimal(first)}..${hexadecimal(first + count - 1)}]`, "", [
        "words",
        index,
        first,
        count,
      ]);
    };
    return { length: Math.ceil(length / stride), at };
  }
}

/** A client may send a handle from another run, and a row beyond a table's end would not even fail. */
function subjectOf(handle: string, { netlist, cells }: RunningCircuit): Subject {
  const below = (count: number): v.GenericSchema<number> => v.pipe(whole, v.ltValue(count));
  const subject = v.union([
    v.tuple([v.picklist(["run", "wave", "watched"])]),
    v.tuple([v.picklist(["instance", "transistors"]), below(countOf(netlist.instances))]),
    v.tuple([v.literal("transistor"), below(countOf(netlist.transistors))]),
    v.tuple([v.literal("cell"), below(cells.length)]),
    v.tuple([v.literal("tcl"), whole, v.optional(v.string())]),
    v.tuple([v.literal("bits"), v.array(below(countOf(netlist.nodes)))]),
    v.tuple([v.literal("words"), below(cells.length), whole, whole]),
  ]);
  const { success, output } = v.safeParse(v.pipe(v.string(), v.parseJson(), subject), handle);
  if (success) return output;
  throw new UserError("that variable is no longer there");
}
