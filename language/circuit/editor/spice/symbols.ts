/** What the names in a SPICE file stand for. */
import { commentAbove } from "../comments";
import type { Word } from "../../../source/scanner";
import { textOf } from "../../../source/source-file";
import type { Definition, NameKind, Occurrence } from "../../../editor/language";
import { type Assignment, type Card, keyOf } from "../../spice/cards";
import { lookUp, type Subcircuit } from "../../spice/deck";
import type { Design } from "../../spice/design";
import { type Device, nodesOf } from "../../spice/devices";
import { isName, tokensOf } from "../../spice/expression";
import { isGround, supplyOf } from "../../spice/supplies";

export const commentMarker = /^\s*\*+/;

/** A name in the text, with what a hover needs to say more of it. */
export interface Mention extends Occurrence {
  readonly word: Word;
  /** Where it is a node or a parameter, or else the subcircuit that it names or instantiates. */
  readonly subcircuit?: Subcircuit;
}

export class Symbols {
  private readonly nodes = new Map<Subcircuit, Map<string, Definition>>();

  constructor(private readonly design: Design) {}

  *mentionsIn(path: string): Iterable<Mention> {
    const { deck, devices } = this.design;
    for (const word of deck.globals.values()) yield this.node(word, deck.main);
    for (const scope of deck.subcircuits.filter(({ name }) => !name || name.span.file.path === path)) {
      if (scope.name) yield mention(scope.name, this.declared(scope), scope);
      for (const port of scope.ports) yield this.node(port, scope);
      for (const card of scope.models.values()) yield mention(card.fields[0], modelDefinition(card));
      for (const assignment of scope.parameters.values()) {
        yield mention(assignment.name, parameterDefinition(assignment), scope);
        yield* parametersIn(assignment.value, scope);
      }
      for (const device of devices.in(scope)) yield* this.mentionsOn(device, scope);
    }
    for (const { fields } of deck.controls) {
      const probed = fields.filter(
        (word, index) =>
          index > 0 && keyOf(fields[index - 1]) === "v" && this.nodesIn(deck.main).has(keyOf(word)),
      );
      for (const word of probed) yield this.node(word, deck.main);
      yield* parametersIn(fields.filter(isExpression), deck.main);
    }
  }

  /** By key. A node is declared by its port, or else by its first mention. */
  nodesIn(scope: Subcircuit): Map<string, Definition> {
    const known = this.nodes.get(scope);
    if (known) return known;
    const { deck, devices } = this.design;
    const nodes = new Map<string, Definition>();
    this.nodes.set(scope, nodes);
    const declared = scope.owner ? scope.ports : [...deck.globals.values()];
    for (const word of [...declared, ...devices.in(scope).flatMap(nodesOf)]) {
      const key = keyOf(word);
      if (nodes.has(key)) continue;
      const outer =
        scope.owner && deck.globals.has(key) && !declared.includes(word)
          ? this.nodesIn(deck.main).get(key)
          : undefined;
      const isFixed = isGround(key) || key.endsWith("!") || supplyOf(key) !== undefined;
      const whyFixed = isFixed ? "its name makes it global or a supply" : undefined;
      nodes.set(
        key,
        outer ?? { name: word.text, kind: "variable", span: word.span, detail: word.text, whyFixed },
      );
    }
    return nodes;
  }

  private declared(subcircuit: Subcircuit): Definition {
    const { top, roots } = this.design;
    const definition = subcircuitDefinition(subcircuit);
    const isTopByName = subcircuit === top && roots.filter(({ devices }) => devices.length > 0).length !== 1;
    const whyFixed = "the top circuit is the one that is named like its file";
    return isTopByName ? Object.assign(definition, { whyFixed }) : definition;
  }

  private *mentionsOn(device: Device, scope: Subcircuit): Iterable<Mention> {
    const { card, nodeCount, model, subcircuit } = device;
    if (!card.keyword.startsWith("."))
      yield mention(card.head, definitionOf(card.head, "object", card), subcircuit);
    for (const word of nodesOf(device)) yield this.node(word, scope);
    const modelCard = model && lookUp(scope, ({ models }) => models.get(keyOf(model)));
    if (model && subcircuit) yield mention(model, subcircuitDefinition(subcircuit), subcircuit);
    else if (model)
      yield mention(model, modelCard ? modelDefinition(modelCard) : { name: model.text, kind: "type" });
    else yield* parametersIn(card.fields.slice(nodeCount), scope);
    for (const { name, value } of card.assignments) {
      const formal = subcircuit?.parameters.get(keyOf(name));
      if (formal) yield mention(name, parameterDefinition(formal), subcircuit);
      yield* parametersIn(value, scope);
    }
  }

  private node(word: Word, scope: Subcircuit): Mention {
    return mention(
      word,
      this.nodesIn(scope).get(keyOf(word)) ?? { name: word.text, kind: "variable" },
      scope,
    );
  }
}

function isExpression({ text }: Word): boolean {
  return /^[{']/.test(text);
}

function* parametersIn(words: readonly Word[], scope: Subcircuit): Iterable<Mention> {
  for (const word of tokensOf(words).filter(isName)) {
    const owner = lookUp(scope, (one) => (one.parameters.has(keyOf(word)) ? one : undefined));
    const assignment = owner?.parameters.get(keyOf(word));
    if (assignment) yield mention(word, parameterDefinition(assignment), owner);
  }
}

function mention(word: Word, definition: Definition, subcircuit?: Subcircuit): Mention {
  return { word, span: word.span, definition, subcircuit };
}

function definitionOf({ text, span }: Word, kind: NameKind, card: Card): Definition {
  return {
    name: text,
    kind,
    span,
    get detail() {
      return textOf(card.span);
    },
    get documentation() {
      return commentAbove(card.span, commentMarker);
    },
  };
}

export function subcircuitDefinition({ name, header }: Subcircuit): Definition {
  return name && header ? definitionOf(name, "class", header) : { name: "", kind: "class" };
}

export function modelDefinition(card: Card): Definition {
  const [name, type] = card.fields;
  return { name: name.text, kind: "type", span: name.span, detail: `.model ${name.text} ${type.text}` };
}

export function parameterDefinition({ name, value }: Assignment): Definition {
  return {
    name: name.text,
    kind: "parameter",
    span: name.span,
    detail: `${name.text} = ${value.map(({ text }) => text).join("")}`,
  };
}
