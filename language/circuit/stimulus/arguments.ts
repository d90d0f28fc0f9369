import { nanosecondFs } from "../reader/waveform";
import type { Diagnostics } from "../../source/diagnostics";
import type { Word } from "../../source/scanner";
import { type Binder, missingNode } from "./binder";
import type { Check, Drives, Vector } from "./stimulus";
import { isAlsoHexadecimal, parseValue } from "./values";

/** Reads the values, times and counts that IRSIM's commands take. It reports what is wrong, and then gives undefined. */
export class Arguments {
  constructor(
    private readonly binder: Binder,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** The value of `set`. Here IRSIM's program does not do what its manual says, and we follow the manual. */
  assigned(vector: Vector, word: Word): Drives | undefined {
    const { text, span } = word;
    const drives = this.drives(vector, word, "X");
    if (!drives || text.length !== drives.length || !/^[01lhux]*x[01lhux]*$/i.test(text)) return drives;
    if (!/^0x[01]+$/i.test(text)) {
      const message = `an x makes a bit of '${vector.name}' X, where IRSIM would release it; write u for X, or use the command 'x'`;
      this.diagnostics.warning(span, "differs-from-irsim", message);
    } else if (!isAlsoHexadecimal(text)) this.reportAmbiguous(word);
    return drives;
  }

  drives(vector: Vector, word: Word, meaningOfX: "X" | "Z"): Drives | undefined {
    const drives = this.value(vector, word, meaningOfX);
    return drives && this.binder.checkDrives(word.span, vector.nodes, drives);
  }

  // data 11110000 00000101
  check(words: readonly Word[]): Check | undefined {
    const vector = this.binder.one(words[0]);
    const value = vector && this.value(vector, words[words.length - 1], "X");
    if (!vector || !value) return undefined;
    if (words.length === 2) return { vector, expected: value };
    const mask = this.value(vector, words[1], "X");
    if (!mask) return undefined;
    if (!mask.includes("0")) {
      const message = "this mask hides every bit: only those under a 0 are compared";
      this.diagnostics.warning(words[1].span, "mask-hides-all", message);
    }
    return {
      vector,
      expected: Array.from(value, (digit, bit) => (mask[bit] === "0" ? digit : "-")).join(""),
    };
  }

  /** The one node whose change is waited for. */
  trigger(word: Word): number | undefined {
    const nodes = this.binder.one(word)?.nodes ?? [];
    if (nodes.length > 1)
      return this.error(word, "bad-trigger", `'${word.text}' is a vector; only a node can be waited for`);
    return nodes.at(0);
  }

  /** One level or several, as in `hl`. */
  levels(word: Word): string | undefined {
    const { text } = word;
    if (/^[01lhux]+$/i.test(text)) return parseValue(text, text.length, "X");
    return this.error(word, "bad-value", `'${text}' is no level: expected 0, 1 or X`);
  }

  duration(word: Word): number | undefined {
    const femtoseconds = femtosecondsOf(word.text);
    if (femtoseconds >= 1 && Number.isSafeInteger(femtoseconds)) return femtoseconds;
    return this.error(
      word,
      "bad-time",
      `'${word.text}' is no time: expected nanoseconds, above 0 and up to 9e9`,
    );
  }

  whole(word: Word, least: number, most = 1e12): number | undefined {
    const number = /^\d+$/.test(word.text) ? Number(word.text) : NaN;
    if (number >= least && number <= most) return number;
    return this.error(
      word,
      "bad-count",
      `expected a whole number from ${least} to ${most}, but found '${word.text}'`,
    );
  }

  error({ span }: Word, code: string, message: string): undefined {
    this.diagnostics.error(span, code, message);
    return undefined;
  }

  private value({ nodes }: Vector, word: Word, meaningOfX: "X" | "Z"): string | undefined {
    const { text, span } = word;
    // A name that was not found may be a bus of any width.
    if (nodes.includes(missingNode)) return undefined;
    if (text.length === nodes.length && isAlsoHexadecimal(text)) this.reportAmbiguous(word);
    return this.binder.attempt(span, "bad-value", () => parseValue(text, nodes.length, meaningOfX));
  }

  private reportAmbiguous({ text, span }: Word): void {
    const message =
      `'${text}' has a character for each bit, so its x is one of them, ` +
      `where IRSIM's 'set' would read a number; for the number, write 0h${text.slice(2)}`;
    this.diagnostics.warning(span, "ambiguous-value", message);
  }
}

/** Not a number if the text is none. */
export function femtosecondsOf(nanoseconds: string): number {
  return Math.round(Number(nanoseconds.replace(/ns$/, "")) * nanosecondFs);
}
