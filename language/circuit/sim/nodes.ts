import { getOrMake } from "../../base/remember";
import { type NetlistBuilder, topElement } from "../netlist/builder";
import { supplyNamed } from "../netlist/supplies";
import type { Diagnostics } from "../../source/diagnostics";
import type { Word } from "../../source/scanner";

interface Name {
  readonly word: Word;
  /** The name that this one gives way to. */
  standsFor?: Name;
}

const clashLimit = 20;

/** The nodes of a `.sim` file, which exist by being mentioned. Every `merge` must come before the first `nodeOf`. */
export class SimNodes {
  private readonly merged = new Map<string, Name>();
  private readonly nodes = new Map<string, number>();
  /** How each name was first written, where that is not in lower case. */
  private readonly spellings = new Map<string, string>();
  private readonly clashes = new Set<string>();

  constructor(
    private readonly builder: NetlistBuilder,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** How many names it holds. One that is merged and also used counts twice. */
  get nameCount(): number {
    return this.merged.size + this.nodes.size;
  }

  /** The node keeps the name `first`, unless the other is a supply's. */
  merge(first: Word, second: Word): void {
    const kept = this.principal(this.nameOf(first));
    const alias = this.principal(this.nameOf(second));
    if (kept === alias) return;
    const keptSupply = supplyNamed(kept.word.text);
    const aliasSupply = supplyNamed(alias.word.text);
    if (keptSupply && aliasSupply && keptSupply !== aliasSupply) {
      const message = `this joins the supplies '${kept.word.text}' and '${alias.word.text}'`;
      this.diagnostics.error(second.span, "supply-conflict", message);
    } else if (aliasSupply && !keptSupply) kept.standsFor = alias;
    else alias.standsFor = kept;
  }

  nodeOf(word: Word): number {
    const key = word.text.toLowerCase();
    const known = this.nodes.get(key);
    if (known !== undefined) {
      if (word.text !== (this.spellings.get(key) ?? key)) this.reportClash(word, key);
      return known;
    }
    if (word.text !== key) this.spellings.set(key, word.text);
    const name = this.merged.get(key);
    const node = name?.standsFor
      ? this.addAlias(word, this.principal(name))
      : this.addNode(name?.word ?? word);
    this.nodes.set(key, node);
    return node;
  }

  /** Layouts often spell one supply in two ways. Any other pair may be meant as two nodes. */
  private reportClash({ text, span }: Word, key: string): void {
    if (supplyNamed(key) || this.clashes.has(key) || this.clashes.size === clashLimit) return;
    this.clashes.add(key);
    const message =
      `'${text}' and '${this.spellings.get(key) ?? key}' are one node, ` +
      `since names ignore case; IRSIM 9.7.121 keeps them apart, so rename one if they are two`;
    this.diagnostics.warning(span, "case-clash", message);
  }

  private addAlias({ text, span }: Word, principal: Name): number {
    const node = this.nodeOf(principal.word);
    this.builder.addAlias(topElement(text, this.builder.addPlace(span)), node);
    return node;
  }

  private addNode({ text, span }: Word): number {
    const node = this.builder.addNode(topElement(text, this.builder.addPlace(span)));
    const supply = supplyNamed(text);
    if (supply) this.builder.fix(node, supply === "power" ? this.builder.supplyVolts : 0);
    return node;
  }

  private nameOf(word: Word): Name {
    const key = word.text.toLowerCase();
    return getOrMake(this.merged, key, () => ({ word }));
  }

  private principal(start: Name): Name {
    let name = start;
    // Halving the way each time keeps a long chain of aliases cheap.
    while (name.standsFor) {
      name.standsFor = name.standsFor.standsFor ?? name.standsFor;
      name = name.standsFor;
    }
    return name;
  }
}
