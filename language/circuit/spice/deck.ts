/** A SPICE file with its includes in place, and its cards sorted into subcircuits. */
import { win32 } from "node:path";
import { getOrMake } from "../../base/remember";
import { Includes } from "../reader/includes";
import type { ReadContext } from "../reader/reader";
import type { Word } from "../../source/scanner";
import { placeOf, type SourceFile, type Span, spanning } from "../../source/source-file";
import { type Assignment, type Card, cardsOf, keyOf, unquoted } from "./cards";
import { type Definition, definitionOn } from "./functions";
import { checkEnding } from "./magic";

export interface Deck {
  /** The cards outside every subcircuit. */
  readonly main: Subcircuit;
  /** `main`, then every definition in the order of the text. */
  readonly subcircuits: readonly Subcircuit[];
  /** The nodes that `.global` names, by key. */
  readonly globals: ReadonlyMap<string, Word>;
  /** `.option`, `.tran`, `.ic` and the like, and the commands of `.control` blocks. */
  readonly controls: readonly Card[];
  readonly includes: readonly { readonly span: Span; readonly path: string }[];
  /** Whether a file is missing, which might have defined anything. */
  readonly lacksInclude: boolean;
}

/** Its maps go by key. */
export interface Subcircuit {
  /** Neither has `main`. */
  readonly header?: Card;
  readonly name?: Word;
  span?: Span;
  readonly owner?: Subcircuit;
  readonly ports: readonly Word[];
  /** The defaults in its header, and its `.param` cards. */
  readonly parameters: Map<string, Assignment>;
  readonly functions: Map<string, Definition>;
  readonly devices: Card[];
  readonly subcircuits: Map<string, Subcircuit>;
  readonly models: Map<string, Card>;
}

const nestingLimit = 100;

export function readDeck(file: SourceFile, context: ReadContext): Deck {
  return new DeckReader(file, context);
}

/** A model may come in bins, `nch.1`, `nch.2`, one for each range of sizes. */
export function modelKeyOf(name: Word): string {
  return keyOf(name).replace(/\.\d+$/, "");
}

/** The innermost definition of a name that can be seen from a scope. */
export function lookUp<Found>(
  scope: Subcircuit,
  find: (scope: Subcircuit) => Found | undefined,
): Found | undefined {
  return find(scope) ?? (scope.owner && lookUp(scope.owner, find));
}

class DeckReader implements Deck {
  readonly main = newSubcircuit();
  readonly subcircuits = [this.main];
  readonly globals = new Map<string, Word>();
  readonly controls: Card[] = [];
  readonly includes: { span: Span; path: string }[] = [];
  lacksInclude = false;
  private readonly finder: Includes;
  private readonly sectionsRead = new Set<string>();
  private readonly filesRead = new Map<Subcircuit, Set<SourceFile>>();

  constructor(
    file: SourceFile,
    private readonly context: ReadContext,
  ) {
    this.finder = new Includes(file, context);
    const cards = cardsOf(file, true, context.diagnostics);
    checkEnding(file, cards, context.diagnostics);
    this.readCards(sectionOf(this.beforeEnd(cards)) ?? [], this.main);
  }

  /** HSPICE's `.alter` ends a deck too, to begin a variant of it. ngspice reads on after `.end`, and so do commands here. */
  private beforeEnd(cards: readonly Card[]): readonly Card[] {
    const end = cards.findIndex(({ keyword, isCommand }) => /^\.(end|alter)$/.test(keyword) && !isCommand);
    if (end < 0) return cards;
    const rest = cards.slice(end + 1);
    const lost = rest.find((card) => !card.isCommand && /^(\.(?!end$)|[mxrcv]\w*\d)/i.test(card.head.text));
    if (lost && cards[end].keyword === ".end") {
      const message = "this comes after '.end', so it is left out, though ngspice would read it";
      this.context.diagnostics.warning(lost.head.span, "ignored-card", message);
    }
    return [...cards.slice(0, end + 1), ...rest.filter(({ isCommand }) => isCommand)];
  }

  private readCards(cards: readonly Card[], outermost: Subcircuit): void {
    const open = [outermost];
    const close = (last: Card): void => {
      const done = open.pop();
      if (done?.header) this.define(done, spanning(done.header.span, last.span));
    };
    for (const card of cards) {
      if (this.context.diagnostics.isOverwhelmed) return;
      const scope = open[open.length - 1];
      if (card.isCommand) this.controls.push(card);
      else if (card.keyword === ".subckt") {
        if (depthOf(scope) === nestingLimit) {
          return this.error(
            card.head.span,
            "limit",
            `this is nested deeper than the limit of ${nestingLimit}`,
          );
        }
        open.push(this.begin(card, scope));
      } else if (card.keyword !== ".ends") this.readCard(card, scope);
      else if (open.length > 1) close(card);
      else this.error(card.head.span, "syntax", "this '.ends' closes no subcircuit");
    }
    for (const { header } of open.slice(1).reverse()) {
      if (header) this.error(header.head.span, "syntax", "this subcircuit is never closed by '.ends'");
      close(cards[cards.length - 1]);
    }
  }

  private readCard(card: Card, scope: Subcircuit): void {
    if (/^[a-z]$|^\.(connect|if)$/.test(card.keyword)) return void scope.devices.push(card);
    const { keyword, fields, assignments } = card;
    if (keyword === ".func" || (keyword === ".param" && fields.length > 0)) this.defineFunction(card, scope);
    if (/^\.(params?|func)$/.test(keyword))
      for (const one of assignments) scope.parameters.set(keyOf(one.name), one);
    else if (keyword === ".global") for (const node of fields) this.globals.set(keyOf(node), node);
    else if (keyword === ".model" && fields.length > 1) scope.models.set(modelKeyOf(fields[0]), card);
    else if (/^\.(inc|incl|include|lib)$/.test(keyword)) this.include(card, scope);
    else if (keyword.startsWith(".")) this.controls.push(card);
    else
      this.error(
        card.head.span,
        "syntax",
        `a card begins with a letter or a dot, and a comment with '*', but this is '${card.head.text.slice(0, 20)}'`,
      );
  }

  private defineFunction(card: Card, scope: Subcircuit): void {
    const definition = definitionOn(card);
    if (definition) scope.functions.set(keyOf(definition.name), definition);
  }

  private begin(header: Card, owner: Subcircuit): Subcircuit {
    const [name, ...ports] = header.fields;
    if (header.fields.length === 0)
      this.error(header.head.span, "missing-field", "a subcircuit needs a name");
    const subcircuit = { ...newSubcircuit(), header, name, owner, ports };
    for (const one of header.assignments) subcircuit.parameters.set(keyOf(one.name), one);
    this.subcircuits.push(subcircuit);
    return subcircuit;
  }

  /** Magic writes an empty definition for a cell whose layout it has not seen. The real one takes its place. */
  private define(subcircuit: Subcircuit, span: Span): void {
    const { name, owner, devices } = subcircuit;
    subcircuit.span = span;
    if (!name || !owner) return;
    const earlier = owner.subcircuits.get(keyOf(name));
    if (!earlier?.name || earlier.devices.length === 0) owner.subcircuits.set(keyOf(name), subcircuit);
    else if (devices.length > 0) {
      const message = `'${name.text}' is defined already, on line ${placeOf(earlier.name.span).line}, and that one counts`;
      this.context.diagnostics.warning(name.span, "duplicate-name", message);
    }
  }

  private include({ head, keyword, fields }: Card, scope: Subcircuit): void {
    if (fields.length === 0) return this.error(head.span, "missing-field", "expected the name of a file");
    const name = unquoted(fields[0]);
    const section = keyword === ".lib" ? fields.at(1) : undefined;
    const file = this.finder.find(name) ?? this.findMoved(name);
    if (!file) return this.reportMissing(name, keyword === ".lib");
    this.includes.push({ span: name.span, path: file.path });
    if (section) return this.includeSection(name, file, section, scope);
    const read = getOrMake(this.filesRead, scope, () => new Set());
    if (read.has(file)) return;
    if (this.finder.enter(name, file, () => this.readCards(this.cardsIn(file) ?? [], scope))) read.add(file);
    else this.lacksInclude = true;
  }

  /** A bench often names its models by their path on its author's machine, and comes with a copy beside it. */
  private findMoved({ text, span }: Word): SourceFile | undefined {
    const name = win32.basename(text);
    const file = /^([/\\~$]|[a-z]:)/i.test(text) ? this.finder.find({ text: name, span }) : undefined;
    if (!file || file.path === span.file.path) return undefined;
    this.context.diagnostics.warning(
      span,
      "moved-include",
      `cannot find '${text}', so ${file.path} stands in for it`,
    );
    return file;
  }

  /** The sections of one library call each other, so a file that is open already is no cycle. Each is read once. */
  private includeSection(name: Word, file: SourceFile, section: Word, scope: Subcircuit): void {
    const key = `${keyOf(section)} ${file.path}`;
    if (this.sectionsRead.has(key)) return;
    this.sectionsRead.add(key);
    const cards = this.cardsIn(file, keyOf(section));
    if (cards) this.finder.enter(name, { path: key }, () => this.readCards(cards, scope));
    else this.error(section.span, "missing-include", `'${name.text}' has no section '${section.text}'`);
  }

  private cardsIn(file: SourceFile, section?: string): Card[] | undefined {
    return sectionOf(cardsOf(file, false, this.context.diagnostics), section);
  }

  /** A library of models is often on another machine, and the names of its transistors tell all that we need. */
  private reportMissing(name: Word, isLibrary: boolean): void {
    this.lacksInclude ||= !isLibrary;
    if (!isLibrary) return this.finder.reportMissing(name);
    const message = `cannot find the library '${name.text}', so its models are known by their names alone`;
    this.context.diagnostics.warning(name.span, "missing-include", message);
  }

  private error(span: Span, code: string, message: string): void {
    this.context.diagnostics.error(span, code, message);
  }
}

function newSubcircuit(): Subcircuit {
  return {
    ports: [],
    parameters: new Map(),
    functions: new Map(),
    devices: [],
    subcircuits: new Map(),
    models: new Map(),
  };
}

function depthOf({ owner }: Subcircuit): number {
  return owner ? depthOf(owner) + 1 : 0;
}

/** The cards between `.lib name` and `.endl`, or with no name those outside every section. */
function sectionOf(cards: readonly Card[], wanted?: string): Card[] | undefined {
  const hasSections = cards.some(({ keyword }) => keyword === ".endl");
  const kept: Card[] = [];
  let current = undefined as string | undefined;
  let isFound = wanted === undefined;
  for (const card of cards) {
    if (hasSections && card.keyword === ".lib" && card.fields.length === 1) current = keyOf(card.fields[0]);
    else if (card.keyword === ".endl") current = undefined;
    else if (current === wanted) kept.push(card);
    isFound ||= current === wanted;
  }
  return isFound ? kept : undefined;
}
