/** Keys that are the same for two types just if the types are, but for the variants that they are bound to. */
import { getOrMake, remembering } from "../../base/remember";
import type { Shape, Type } from "../types/model";
import { elementOf, revealAll } from "../types/relations";

/** A type that refers to itself is followed no deeper than this. */
const depthLimit = 8;

export class TypeKeys {
  private readonly numbers = new Map<unknown, number>();
  private readonly keysByDepth = remembering<Type, number[]>(() => []);

  of(type: Type, depth = 0): number {
    return (this.keysByDepth(type)[depth] ??= this.numberFor(this.spelling(revealAll(type), depth)));
  }

  private spelling(type: Type, depth: number): string {
    const key = (inner: Type, cost = 1): number | "" =>
      depth > depthLimit ? "" : this.of(inner, depth + cost);
    const fields = (shape: Shape): string => `[${shape.fields.map((field) => key(field.type, 3)).join()}]`;
    switch (type.kind) {
      case "ordinal":
        return `${this.numberFor(type.family)}[${type.low}..${type.high}]`;
      case "record":
        return type.shape.isAnonymous ? fields(type.shape) : `record ${this.numberFor(type.shape)}`;
      case "array":
        return `${type.isPacked ? "packed " : ""}array ${key(type.index)} of ${key(type.element)}`;
      case "reference":
        return `${type.word} ${type.word === "LIST" ? key(elementOf(type)) : type.target ? key(type.target()) : ""}`;
      case "transfer":
        return `${type.word}${fields(type.parameters)}${fields(type.results)}`;
      default:
        return `${type.kind} ${this.numberFor(type.kind === "opaque" ? type.identity : type)}`;
    }
  }

  private numberFor(thing: unknown): number {
    return getOrMake(this.numbers, thing, () => this.numbers.size);
  }
}
