/** The types of a program, as the debug table has them. */
import { getOrMake } from "../../base/remember";
import { typeText } from "../types/describe";
import { NoLayout, packedWidth, positionOf, sizeOf } from "../types/layout";
import type { Field, Reference, Type } from "../types/model";
import { atomBody, recordOf, stringBody, text } from "../types/predeclared";
import { revealAll } from "../types/relations";
import type { DebugField, DebugType } from "./debug-table";

export class DebugTypes {
  private readonly indexes = new Map<Type, number>();
  private readonly waiting: Type[] = [];

  indexOf(type: Type): number {
    return getOrMake(this.indexes, type, () => this.waiting.push(type) - 1);
  }

  /** Those that have an index, and all that they lead to. */
  all(): DebugType[] {
    const described: DebugType[] = [];
    for (const type of this.waiting) {
      try {
        described.push(this.describe(revealAll(type), typeText(type)));
      } catch (error) {
        // A program may hold a reference to something that it could not make.
        if (!(error instanceof NoLayout)) throw error;
        described.push({ kind: "opaque", name: typeText(type), size: 0 });
      }
    }
    return described;
  }

  private describe(type: Type, name: string): DebugType {
    const named = { name, size: sizeOf(type) };
    switch (type.kind) {
      case "ordinal": {
        const { family, low, high } = type;
        return typeof family === "string"
          ? { ...named, kind: family, low, high }
          : { ...named, kind: "enumeration", low, high, values: [...family.values] };
      }
      case "record":
        return { ...named, kind: "record", fields: type.shape.fields.map((field) => this.field(field)) };
      case "union": {
        const variants = type.variants.map(({ name: tag, tagValue, shape }) => ({
          name: tag,
          tagValue,
          type: this.indexOf({ ...recordOf(shape), name: tag }),
        }));
        return {
          ...named,
          kind: "union",
          variants,
          ...(type.storage === "stored" && { tag: this.field(type.tag) }),
        };
      }
      case "array":
      case "sequence": {
        const width = packedWidth(type) as 1 | 2 | 4 | 8 | 16 | undefined;
        const elements = {
          ...named,
          element: this.indexOf(type.element),
          ...(width && { packedWidth: width }),
        };
        if (type.kind === "array") return { ...elements, kind: "array", index: this.indexOf(type.index) };
        return {
          ...elements,
          kind: "sequence",
          index: this.indexOf(type.tag.type),
          lengthName: type.tag.name,
        };
      }
      case "reference":
        return {
          ...named,
          kind: referenceKind(type),
          ...(type.target && { target: this.indexOf(type.target()) }),
        };
      case "transfer":
        return { ...named, kind: type.word === "PROC" ? "procedure" : "signal" };
      default:
        return { ...named, kind: "opaque" };
    }
  }

  private field(field: Field): DebugField {
    return { name: field.name, type: this.indexOf(field.type), ...positionOf(field) };
  }
}

function referenceKind({ word, target }: Reference): "ref" | "pointer" | "list" | "rope" | "text" | "atom" {
  const body = target?.();
  const shape = body?.kind === "record" ? body.shape : undefined;
  if (body === atomBody) return "atom";
  if (shape === text.shape || shape === stringBody.shape) return "text";
  if (shape?.name === "RopeRep") return "rope";
  return word === "LIST" ? "list" : word === "POINTER" ? "pointer" : "ref";
}
