import { parse } from "node:path";
import { Hierarchy } from "../reader/hierarchy";
import { ModelMap } from "../reader/models";
import type { ReadContext } from "../reader/reader";
import type { SourceFile } from "../../source/source-file";
import { closest, didYouMean } from "../../source/suggest";
import { remembering } from "../../base/remember";
import { UserError } from "../../base/user-error";
import { keyOf } from "./cards";
import { type Deck, readDeck, type Subcircuit } from "./deck";
import { type Device, Devices } from "./devices";
import { settleFirstLine } from "./title";

/** A deck, with what is known of it before it is flattened. A subcircuit is looked into only when it is needed. */
export interface Design {
  readonly file: SourceFile;
  readonly title: string;
  readonly deck: Deck;
  readonly devices: Devices;
  readonly hierarchy: Hierarchy<Subcircuit, Device>;
  /** The definitions in the file itself that nothing instantiates. */
  readonly roots: readonly Subcircuit[];
  /** None if the file is a library. */
  readonly top?: Subcircuit;
}

/** How many of the last roots are measured for a hint. */
const rootLimit = 1000;

export function readDesign(file: SourceFile, context: ReadContext): Design {
  const deck = readDeck(file, context);
  const models = new ModelMap(context.models);
  settleFirstLine(deck, file, models, context.diagnostics);
  const devices = new Devices(deck, models, context.diagnostics);
  const hierarchy = new Hierarchy<Subcircuit, Device>(context.diagnostics, {
    nameOf: ({ name }) => name?.text ?? "",
    ownExtentOf(subcircuit) {
      const body = devices.in(subcircuit);
      const transistors = body.filter(
        ({ kind }) => kind === "n" || kind === "p" || kind === "depletion",
      ).length;
      // Counting each node at every mention is quick, and errs on the safe side.
      return {
        elements: body.reduce((sum, { nodeCount, pins }) => sum + 1 + (pins?.length ?? nodeCount), 0),
        transistors,
      };
    },
    instancesIn: (subcircuit) =>
      devices
        .in(subcircuit)
        .flatMap((part) =>
          part.kind === "instance" && part.subcircuit && part.model
            ? [{ part, circuit: part.subcircuit, span: part.model.span }]
            : [],
        ),
  });
  const title = parse(file.path).name;
  const roots = rootsOf(deck, file);
  return { file, title, deck, devices, hierarchy, roots, top: chooseTop(deck, roots, file, context.top) };
}

/** The keys of the subcircuits that one instantiates. */
function calledBy({ devices }: Subcircuit): string[] {
  return devices.flatMap((card) => {
    const name = card.keyword === "x" && card.fields.findLast(({ text }) => text !== "$PINS");
    return name ? [keyOf(name)] : [];
  });
}

/** The one that is made of the most definitions, and so is the likeliest to be meant. */
export function largestRoot({ deck, roots }: Design): Subcircuit {
  const partsOf = remembering((one: Subcircuit) =>
    calledBy(one).flatMap((key) => deck.main.subcircuits.get(key) ?? []),
  );
  const sizes = roots.slice(-rootLimit).map((root) => {
    const parts = new Set([root]);
    for (const part of parts) for (const inner of partsOf(part)) parts.add(inner);
    return { root, size: parts.size };
  });
  return sizes.reduce((largest, one) => (one.size > largest.size ? one : largest)).root;
}

function rootsOf({ main, subcircuits }: Deck, { path }: SourceFile): Subcircuit[] {
  const called = new Set(subcircuits.flatMap(calledBy));
  return [...main.subcircuits].flatMap(([key, one]) =>
    !called.has(key) && one.name?.span.file.path === path ? [one] : [],
  );
}

function chooseTop(
  { main }: Deck,
  roots: readonly Subcircuit[],
  { path }: SourceFile,
  wanted?: string,
): Subcircuit | undefined {
  if (wanted === undefined) {
    if (main.devices.length > 0) return main;
    const filled = roots.filter(({ devices }) => devices.length > 0);
    if (filled.length === 1) return filled[0];
    const name = parse(path).name.toLowerCase();
    return main.subcircuits.get(name) ?? main.subcircuits.get(name.split(".")[0]);
  }
  const named = main.subcircuits.get(wanted.toLowerCase());
  if (named) return named;
  const near = closest(
    wanted,
    [...main.subcircuits.values()].flatMap(({ name }) => name?.text ?? []),
  );
  throw new UserError(`${path} defines no subcircuit '${wanted}'${didYouMean(near)}`);
}
