/** All that has a fixed address: global variables, literals, signals, and the descriptors of procedures. */
import { getOrMake } from "../../base/remember";
import { elementsSize, sizeOf } from "../types/layout";
import type { Signal, Type } from "../types/model";
import { atomBody, char, stringBody, text as textType, unwind } from "../types/predeclared";
import { memoryMap } from "./library/support";
import { referencesIn, type References } from "./references";
import { CannotCompile } from "./cannot-compile";
import { TypeKeys } from "./type-keys";
import type { Value } from "./words";

export type Address = Extract<Value, { kind: "constant" }> & { readonly name: string };

export interface Area {
  readonly address: Address;
  /** Numbers, and names of other areas or of code. Absent if the area starts as zeros. */
  readonly contents?: readonly (number | string)[];
  /** The type code that goes in the word before it, if a REF may refer to it. */
  readonly typeCode?: number;
  /** Only a variable has them. A constant refers to nothing but other constants. */
  readonly references?: References;
}

/** A larger variable would crowd the others out of the reach of the one-byte offsets. */
const nearSizeLimit = 16;
const charactersPerWord = 4;

export class Statics {
  readonly areas: Area[] = [];
  readonly signals = new Map<Signal, Address>();
  /** By their codes. */
  readonly objectTypes: Type[] = [];
  private readonly typeKeys = new TypeKeys();
  private readonly typeCodes = new Map<number, number>();
  private readonly literals = new Map<string, Address>();
  private readonly uses = new Map<string, number>();
  private nextNear: number = memoryMap.globals;
  private nextFar: number = memoryMap.statics;

  constructor() {
    // The signaller names this one.
    this.signal(unwind);
  }

  /** `wanted`, or that with a number if it is taken. */
  uniqueName(wanted: string): string {
    const count = (this.uses.get(wanted) ?? 0) + 1;
    this.uses.set(wanted, count);
    return count === 1 ? wanted : `${wanted}_${count}`;
  }

  variable(name: string, type: Type): Address {
    const size = sizeOf(type);
    const references = referencesIn(type);
    if (size > nearSizeLimit || this.nextNear + size > memoryMap.endOfGlobals)
      return this.add(name, size, { references });
    const address: Address = { kind: "constant", value: this.nextNear, name: this.uniqueName(name) };
    this.nextNear += size;
    this.areas.push({ address, references });
    return address;
  }

  data(name: string, contents: readonly (number | string)[], objectType?: Type): Address {
    return this.add(name, contents.length, { contents, typeCode: objectType && this.typeCode(objectType) });
  }

  /** A signal is known by an address that nothing else has. */
  signal(signal: Signal): Address {
    return getOrMake(this.signals, signal, () => this.add(`Signal$${signal.name}`, 1));
  }

  typeCode(type: Type): number {
    const key = this.typeKeys.of(type);
    return getOrMake(this.typeCodes, key, () => this.objectTypes.push(type) - 1);
  }

  /** A string literal, as an object of the type `body`. */
  string(text: string, body: Type): Address {
    const shape = body.kind === "record" ? body.shape : undefined;
    if (shape === textType.shape || shape === stringBody.shape) return this.characters(text, body);
    if (shape?.fields.map(({ name }) => name).join() !== "length,start,text") {
      throw new CannotCompile("a string literal can be a ROPE only of the built-in interface Rope");
    }
    return this.once(`rope ${text}`, () =>
      this.data("Rope$", [text.length, 0, this.characters(text, textType).name], body),
    );
  }

  atom(name: string): Address {
    return this.once(`atom ${name}`, () =>
      this.data(`Atom$${name}`, [this.characters(name, textType).name], atomBody),
    );
  }

  private characters(text: string, body: Type): Address {
    const index = { kind: "array", index: char, element: char, isPacked: true } as const;
    const words = Array.from({ length: elementsSize(index, text.length) }, (_, word) => {
      const codes = Array.from({ length: charactersPerWord }, (_, byte) =>
        text.charCodeAt(word * charactersPerWord + byte),
      );
      return codes.reduce((packed, code) => (packed << 8) | (code & 0xff), 0);
    });
    return this.data("Text$", [text.length, text.length, ...words], body);
  }

  private once(key: string, make: () => Address): Address {
    return getOrMake(this.literals, key, () => make());
  }

  private add(name: string, size: number, rest: Omit<Area, "address"> = {}): Address {
    if (rest.typeCode !== undefined) this.nextFar++;
    const address: Address = { kind: "constant", value: this.nextFar, name: this.uniqueName(name) };
    this.nextFar += size;
    if (this.nextFar > memoryMap.heap) {
      throw new CannotCompile(
        `the global variables and constants may take at most ${memoryMap.heap - memoryMap.statics} words`,
      );
    }
    this.areas.push({ address, ...rest });
    return address;
  }
}
