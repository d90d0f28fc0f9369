/** Help with the card that is being typed. */
import { fileCompletions } from "../file-names";
import { spiceEndings } from "../../reader/endings";
import { lineBefore } from "../../reader/line-before";
import type { SourceFile } from "../../../source/source-file";
import type { Completion, InlayHint, Project, Signature } from "../../../editor/language";
import { type Card, keyOf } from "../../spice/cards";
import type { Subcircuit } from "../../spice/deck";
import type { Design } from "../../spice/design";
import { type Device, nodesOf } from "../../spice/devices";
import { modelDefinition, parameterDefinition, subcircuitDefinition, type Symbols } from "./symbols";

const keywords = [
  ".subckt",
  ".ends",
  ".param",
  ".model",
  ".global",
  ".include",
  ".lib",
  ".option",
  ".tran",
  ".ic",
  ".print",
  ".meas",
  ".func",
  ".control",
  ".endc",
  ".end",
];
const transistorPins = ["drain", "gate", "source", "bulk"];
const fieldsByLetter = new Map([
  ["m", [...transistorPins, "model"]],
  ["r", ["node", "other-node", "ohms"]],
  ["c", ["node", "other-node", "farads"]],
  ["v", ["positive", "negative", "volts"]],
]);

export interface Cursor {
  readonly file: SourceFile;
  readonly offset: number;
  /** The text of its line, up to it. */
  readonly before: string;
  readonly scope: Subcircuit;
  readonly device?: Device;
  /** How many of the device's fields are complete before it. */
  readonly field: number;
}

export function cursorAt(file: SourceFile, offset: number, { deck, devices }: Design): Cursor {
  const before = lineBefore(file, offset);
  const lineStart = offset - before.length;
  const covers = (span?: Card["span"], from = lineStart): boolean =>
    span?.file.path === file.path && span.start < offset && from <= span.end;
  const scope = deck.subcircuits.findLast(({ span }) => covers(span)) ?? deck.main;
  const isContinued = before.trimStart().startsWith("+");
  const device = devices.in(scope).findLast(({ card }) => covers(card.span, isContinued ? 0 : lineStart));
  return {
    file,
    offset,
    before,
    scope,
    device,
    field: device?.card.fields.filter(({ span }) => span.end < offset).length ?? 0,
  };
}

export function completionsAt(cursor: Cursor, symbols: Symbols, project: Project): Completion[] {
  const { file, offset, before, scope, device, field } = cursor;
  const typed = (pattern: RegExp): Card["span"] =>
    file.span(offset - (pattern.exec(before)?.[0].length ?? 0), offset);
  if (/^\s*\*|;|\s\$\D/.test(before)) return [];
  if (/^\s*\.?\w*$/.test(before))
    return keywords.map((name) => ({ name, kind: "keyword", replaces: typed(/\S*$/) }));
  if (/^\s*\.(inc|lib)\w*\s/i.test(before))
    return fileCompletions(typed(/[^\s"']*$/), [...spiceEndings, ".lib", ".inc"], project);
  const scopes: Subcircuit[] = [];
  for (let outer: Subcircuit | undefined = scope; outer; outer = outer.owner) scopes.push(outer);
  if (/(=\s*\S*|\{[^}]*)$/.test(before))
    return scopes.flatMap(({ parameters }) => [...parameters.values()].map(parameterDefinition));
  if (!device) return [];
  const replaces = typed(/[^\s(]*$/);
  const { keyword } = device.card;
  const nodes = [...symbols.nodesIn(scope).values()].filter(({ span }) => span?.start !== replaces.start);
  const offered: Completion[] = field < (keyword === "x" ? Infinity : keyword === "m" ? 4 : 2) ? nodes : [];
  if (keyword === "m" && field === 4)
    offered.push(...scopes.flatMap(({ models }) => [...models.values()].map(modelDefinition)));
  if (keyword === "x") {
    for (const { subcircuits } of scopes)
      for (const one of subcircuits.values()) offered.push(subcircuitDefinition(one));
    for (const one of device.subcircuit?.parameters.values() ?? [])
      offered.push({ ...parameterDefinition(one), text: `${one.name.text}=` });
  }
  return offered.map((completion) => ({ ...completion, replaces }));
}

/** An instance names its subcircuit last, so it has a signature only once that is there. */
export function signatureAt({ device, field }: Cursor): Signature | undefined {
  if (!device) return undefined;
  const { card, model, subcircuit } = device;
  const pins = pinsOf(device);
  const parameters = card.keyword === "x" ? pins : fieldsByLetter.get(card.keyword);
  if (!parameters || parameters.length === 0) return undefined;
  return {
    label: [
      card.keyword.toUpperCase(),
      ...parameters,
      ...(card.keyword === "x" && model ? [model.text] : []),
    ].join(" "),
    parameters,
    active: Math.min(field, parameters.length - 1),
    documentation: subcircuit && subcircuitDefinition(subcircuit).documentation,
  };
}

/** A hint that repeats the name beside it is only noise. */
export function inlayHintsOn(device: Device): InlayHint[] {
  const pins = pinsOf(device);
  return nodesOf(device).flatMap((word, index) =>
    index < pins.length && pins[index].toLowerCase() !== keyOf(word)
      ? [{ offset: word.span.start, label: `${pins[index]}:` }]
      : [],
  );
}

function pinsOf({ kind, subcircuit }: Device): string[] {
  return (
    subcircuit?.ports.map(({ text }) => text) ??
    (kind === "n" || kind === "p" || kind === "depletion" ? transistorPins : [])
  );
}
