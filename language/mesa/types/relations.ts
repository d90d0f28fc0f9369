/** When two types are the same, and when a value of one will do for the other. */
import type { Reference, Shape, Type } from "./model";

/** Gives the concrete type for an opaque one, where that may be seen. */
export type Reveal = (type: Type) => Type;

/** As the whole program sees it, once it is bound. */
export const revealAll: Reveal = (type) => (type.kind === "opaque" ? (type.secret.exported ?? type) : type);

/** A type that refers to itself is compared no deeper than this. */
const depthLimit = 8;

/** Whether a value of `from` is a value of `to` just as it is, with no check and no conversion. */
export function conforms(from: Type, to: Type, reveal: Reveal, depth = 0): boolean {
  const [a, b] = [reveal(from), reveal(to)];
  if (a === b || a.kind === "unknown" || b.kind === "unknown" || depth > depthLimit) return true;
  const same = (first: Type, second: Type): boolean => isSame(first, second, reveal, depth + 1);
  const fields = (first: Shape, second: Shape): boolean =>
    first.fields.length === second.fields.length &&
    first.fields.every(({ type }, index) => conforms(type, second.fields[index].type, reveal, depth + 2));
  switch (a.kind) {
    case "ordinal":
      return b.kind === "ordinal" && a.family === b.family && b.low <= a.low && a.high <= b.high;
    case "record":
      if (b.kind !== "record") return false;
      if (a.shape !== b.shape)
        return a.shape.isAnonymous === true && b.shape.isAnonymous === true && fields(a.shape, b.shape);
      return b.variants.every((variant, index) => a.variants[index] === variant);
    case "array":
      return (
        b.kind === "array" &&
        a.isPacked === b.isPacked &&
        same(a.index, b.index) &&
        same(a.element, b.element)
      );
    case "reference":
      return b.kind === "reference"
        ? referenceConforms(a, b, reveal, depth + 1)
        : a.word === "NIL" && b.kind === "transfer";
    case "transfer": {
      if (b.kind !== "transfer" || (a.word === "PROC") !== (b.word === "PROC")) return false;
      return fields(b.parameters, a.parameters) && fields(a.results, b.results);
    }
    case "opaque":
      return b.kind === "opaque" && a.secret === b.secret;
    default:
      return b.kind === a.kind && a.tag === b.tag;
  }
}

export function isSame(first: Type, second: Type, reveal: Reveal, depth = 0): boolean {
  return conforms(first, second, reveal, depth) && conforms(second, first, reveal, depth);
}

function referenceConforms(from: Reference, to: Reference, reveal: Reveal, depth: number): boolean {
  if (from.word === "NIL") return true;
  if (!to.target) return (from.word === "POINTER") === (to.word === "POINTER") && to.word !== "NIL";
  if (!from.target) return from.word === "POINTER" && to.word === "POINTER";
  if (from.word !== to.word) return false;
  const [source, target] =
    from.word === "LIST" ? [elementOf(from), elementOf(to)] : [from.target(), to.target()];
  // What can be written through the new reference must be fit for the old one too.
  const mayWiden = to.isReadOnly || (from.word !== "LIST" && reveal(source).kind === "record");
  return mayWiden ? conforms(source, target, reveal, depth) : isSame(source, target, reveal, depth);
}

export function elementOf({ target }: Reference): Type {
  const node = target?.();
  return node?.kind === "record" ? node.shape.fields[0].type : { kind: "unknown" };
}

const identities = new WeakMap<object, number>();
let identityCount = 0;

function identityOf(thing: object): number {
  const identity = identities.get(thing) ?? ++identityCount;
  identities.set(thing, identity);
  return identity;
}

/** The same for two types just if they are the same, but for the variants that they are bound to. */
export function typeKey(original: Type, depth = 0): string {
  const type = revealAll(original);
  const key = (inner: Type): string => (depth > depthLimit ? "" : typeKey(inner, depth + 1));
  const fields = (shape: Shape): string =>
    `[${shape.fields.map((field) => (depth > depthLimit ? "" : typeKey(field.type, depth + 3))).join()}]`;
  switch (type.kind) {
    case "ordinal":
      return `${typeof type.family === "string" ? type.family : identityOf(type.family)}[${type.low}..${type.high}]`;
    case "record":
      return type.shape.isAnonymous ? fields(type.shape) : `record ${identityOf(type.shape)}`;
    case "array":
      return `${type.isPacked ? "packed " : ""}array ${key(type.index)} of ${key(type.element)}`;
    case "reference":
      return `${type.word} ${type.word === "LIST" ? key(elementOf(type)) : type.target ? key(type.target()) : ""}`;
    case "transfer":
      return `${type.word}${fields(type.parameters)}${fields(type.results)}`;
    default:
      return `${type.kind} ${identityOf(type.kind === "opaque" ? type.secret : type)}`;
  }
}
