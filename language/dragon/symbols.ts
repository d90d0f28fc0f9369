/** The symbols of an image: which labels begin procedures, how much each covers, and what the equates came to. */
import { Diagnostics } from "../source/diagnostics";
import { placeOf, type SourceFile } from "../source/source-file";
import { isInVectors } from "./architecture";
import type { Value } from "./evaluator";
import type { Program } from "./expander";
import type { ImageSymbol } from "./image";
import type { Layout, Placement } from "./layout";
import { reporting } from "../source/source-error";
import type { Definition, Label } from "./scope";

type Meaning = Pick<ImageSymbol, "kind" | "value" | "size">;

export function symbolsOf(
  program: Program,
  layout: Layout,
  indexOf: (file: SourceFile) => number,
): ImageSymbol[] {
  const meanings: [Definition, Meaning | undefined][] = [
    ...labelMeanings(program, layout),
    ...program.equates.map((equate): [Definition, Meaning | undefined] => {
      const value = equate.owner.isInMacro
        ? undefined
        : reporting(new Diagnostics(), () => layout.evaluator.valueOf(equate));
      return [equate, value && meaningOf(value)];
    }),
  ];
  return meanings.flatMap(([{ name, owner, span }, meaning]) =>
    meaning
      ? [{ name: owner.prefix + name, ...meaning, file: indexOf(span.file), line: placeOf(span).line }]
      : [],
  );
}

function meaningOf(value: Value): Meaning | undefined {
  if (value.kind === "number")
    return { kind: "constant", value: Number(BigInt.asUintN(32, value.value)), size: 0 };
  if (value.kind !== "register") return undefined;
  const { register } = value;
  if (register.bank !== "LOCAL" && register.bank !== "AUX") return undefined;
  return { kind: register.bank === "LOCAL" ? "local" : "aux", value: register.index, size: 0 };
}

/** A procedure reaches to the next one or the next `.org`, and data to the next label. */
function labelMeanings(program: Program, layout: Layout): Map<Label, Meaning> {
  const entries = entryPoints(layout.placements);
  const meanings = new Map<Label, Meaning>();
  let waiting: Label[] = [];
  let procedure: Meaning | undefined;
  const groups: { readonly labels: readonly Meaning[]; end: number }[] = [];
  /** The labels in front of the data that is being placed. */
  let data: (typeof groups)[number] | undefined;
  let next = 0;
  const define = (label: Label, isCode: boolean): Meaning => {
    const beginsProcedure = label.inner !== undefined || (isCode && (entries.has(label) || !procedure));
    const kind = beginsProcedure ? "procedure" : isCode ? "label" : "data";
    const meaning: Meaning = { kind, value: (layout.addresses.get(label) ?? 0) >>> 0, size: 0 };
    meanings.set(label, meaning);
    if (beginsProcedure) procedure = meaning;
    return meaning;
  };
  for (const item of program.items) {
    if (item.kind === "label") {
      if (!item.owner.isInMacro) waiting.push(item);
      continue;
    }
    const { address, size, contribution } = layout.placements[next++];
    const directive = item.command.name.text.toLowerCase();
    const isCode = contribution?.kind === "code";
    if (waiting.length > 0)
      groups.push((data = { labels: waiting.map((label) => define(label, isCode)), end: 0 }));
    waiting = [];
    if (directive === ".org" || isCode) data = undefined;
    if (directive === ".org") procedure = undefined;
    const end = directive === ".space" && contribution?.kind === "move" ? contribution.to : address + size;
    if (isCode && procedure) extend(procedure, end);
    else if (data) data.end = Math.max(data.end, end);
  }
  for (const { labels, end } of groups) for (const meaning of labels) extend(meaning, end);
  waiting.forEach((label) => define(label, false));
  return meanings;
}

function extend(meaning: Meaning, end: number): void {
  meaning.size = Math.max(meaning.size, end - meaning.value);
}

/** The labels outside any `.proc` that something calls, takes the address of, or jumps to from a vector. */
function entryPoints(placements: readonly Placement[]): Set<Definition> {
  const entries = new Set<Definition>();
  for (const { item, address } of placements) {
    const isJump = /^R?J/i.test(item.command.name.text) && !isInVectors(address);
    const names = item.command.operands.flatMap((operand) =>
      operand.kind === "name" && !isJump ? [operand.name] : [],
    );
    for (const name of [...names, "start"]) {
      const definition = item.scope.find(name);
      if (definition?.owner.kind === "program") entries.add(definition);
    }
  }
  return entries;
}
