/** On a board, `cpu.x` is the `x` of the part `cpu`. A name with no part before it is the current thread's. */
import { UserError } from "../../../language/base/user-error";
import { splitName } from "../devices/bus";
import type { Assembly, IoTarget } from "./assembly";
import type { Part } from "./parts";

export interface Owned {
  readonly part: Part;
  /** As that part knows it. */
  readonly name: string;
}

export class BoardNames {
  constructor(private readonly assembly: Assembly) {}

  /** Threads count from 1. */
  partOf(thread = 1): Part {
    const part = this.assembly.parts[thread - 1];
    if (!part) throw new UserError(`there is no thread ${thread}`);
    return part;
  }

  threadOf(part: Part): number {
    return this.assembly.parts.indexOf(part) + 1;
  }

  split(text: string, thread?: number): Owned {
    return splitName(text, this.assembly.parts) ?? { part: this.partOf(thread), name: text };
  }

  /** A word of the shared memory takes no prefix. */
  qualified(part: Part, name: string): string {
    return part.kind === "dragon" && name.startsWith("Mem[") ? name : `${part.name}.${name}`;
  }

  /** `IO[32]` names the register of a device or a circuit. */
  registerNamed(text: string): (IoTarget & { readonly address: number }) | undefined {
    const address = Number(/^\s*IO\[(\w+)\]\s*$/.exec(text)?.[1]);
    const target = this.assembly.io.get(address);
    return target && { ...target, address };
  }
}
