/** The nets of one module, with a number for each of their bits. */
import type { Diagnostics } from "../../source/diagnostics";
import type { Word } from "../../source/scanner";
import { closest, didYouMean } from "../../source/suggest";
import { SourceError } from "../../source/source-error";
import { requireWidth } from "./faults";
import {
  type Declaration,
  type Digit,
  type Expression,
  indexesOf,
  type Module,
  type Range,
  type Select,
  widthOf,
} from "./syntax";

/** A bit of a module's nets, by its number; or a constant. What is left open is `z`. */
export type Bit = number | Digit | "z";

export interface Net extends Declaration {
  /** The number of its leftmost bit. The others follow. */
  readonly first: number;
}

export function bitsOfNet({ first, range }: Net): number[] {
  return range ? Array.from({ length: widthOf(range) }, (_, offset) => first + offset) : [first];
}

export class Nets {
  /** The ports come first, in their order, and so do their bits. */
  readonly byName = new Map<string, Net>();
  readonly ports: readonly Net[];
  readonly portBitCount: number;
  bitCount = 0;

  constructor(module: Module, diagnostics: Diagnostics) {
    const declared = declarationsOf(module, diagnostics);
    this.ports = module.ports.map((name) => this.add(declared.get(name.text) ?? { name }));
    this.portBitCount = this.bitCount;
    for (const declaration of declared.values()) this.add(declaration);
  }

  /** The most significant first. Throws a `SourceError`. */
  bitsOf(expression: Expression): Bit[] {
    if (expression.kind === "constant") return [...expression.digits] as Bit[];
    if (expression.kind === "concatenation") return this.concatenate(expression);
    const { name, span, select } = expression;
    const net = this.byName.get(name);
    // Verilog takes a name that is declared nowhere for a wire of one bit.
    if (!select) return bitsOfNet(net ?? this.add({ name: { text: name, span } }));
    if (net?.range) return selected(net.first, net.range, select, { text: name, span });
    const message = net
      ? `'${name}' is one bit, and has no parts`
      : `there is no net '${name}'${didYouMean(closest(name, this.byName.keys()))}`;
    throw new SourceError(span, "unknown-node", message);
  }

  private concatenate({ parts, copies, span }: Extract<Expression, { kind: "concatenation" }>): Bit[] {
    const once: Bit[] = [];
    for (const part of parts) requireWidth(once.push(...this.bitsOf(part)), span);
    requireWidth(once.length * copies, span);
    return new Array<Bit[]>(copies).fill(once).flat();
  }

  private add(declaration: Declaration): Net {
    const { name, range, direction, type, charge } = declaration;
    const known = this.byName.get(name.text);
    if (known) return known;
    const net = { name, range, direction, type, charge, first: this.bitCount };
    this.byName.set(name.text, net);
    this.bitCount += widthOf(range);
    return net;
  }
}

function declarationsOf({ declarations }: Module, diagnostics: Diagnostics): Map<string, Declaration> {
  const byName = new Map<string, Declaration>();
  for (const declaration of declarations) {
    const { name, range } = declaration;
    const earlier = byName.get(name.text);
    if (earlier?.range && range && (earlier.range.left !== range.left || earlier.range.right !== range.right))
      diagnostics.error(
        name.span,
        "duplicate-name",
        `'${name.text}' is declared already, as ${spell(earlier.range)}`,
      );
    byName.set(name.text, earlier ? merged(earlier, declaration) : declaration);
  }
  return byName;
}

function merged(earlier: Declaration, later: Declaration): Declaration {
  const {
    range = later.range,
    direction = later.direction,
    type = later.type,
    charge = later.charge,
  } = earlier;
  return { name: earlier.name, range, direction, type, charge };
}

function selected(first: number, range: Range, select: Select, { text, span }: Word): number[] {
  const offsetOf = (index: number): number =>
    range.left >= range.right ? range.left - index : index - range.left;
  const left = offsetOf(select.left);
  const right = offsetOf(select.right);
  const low = Math.min(left, right);
  const high = Math.max(left, right);
  if (!(low >= 0 && high < widthOf(range)))
    throw new SourceError(span, "bad-range", `this lies outside '${text}', which is ${spell(range)}`);
  if (left > right && !select.isIndexed)
    throw new SourceError(
      span,
      "bad-range",
      `this runs the other way from '${text}', which is ${spell(range)}`,
    );
  return indexesOf({ left: first + low, right: first + high });
}

function spell({ left, right }: Range): string {
  return `[${left}:${right}]`;
}
