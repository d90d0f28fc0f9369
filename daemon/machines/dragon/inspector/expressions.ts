/** The expressions of watches, conditions and triggers: those of the assembler, over the machine's state. */
import {
  auxCount,
  constantCount,
  firstAux,
  firstConstant,
  localCount,
  ringWords,
} from "../../../../language/dragon/architecture";
import { LineParser, type Expression } from "../../../../language/dragon/expressions";
import { misspelled, SourceError } from "../../../../language/source/source-error";
import type { ImageSymbol } from "../../../../language/dragon/image";
import { applyBinary, applyUnary } from "../../../../language/dragon/operators";
import { tokensByLine } from "../../../../language/dragon/tokens";
import { Diagnostics } from "../../../../language/source/diagnostics";
import { SourceFile } from "../../../../language/source/source-file";
import { closest } from "../../../../language/source/suggest";
import { UserError } from "../../../../language/base/user-error";
import { asEntered, homeOfLocal, type Activation, type Inspected } from "../call-stack";
import { ringMask } from "../processor/registers";
import { namedRegisters, nameOf, type Storage, valueIn, widthOf } from "../storage";

export interface Reading {
  /** A signed word. */
  readonly value: number;
  /** Where it is held, unless it was computed. */
  readonly storage?: Storage;
  /** If the expression is just a name from the program. */
  readonly symbol?: ImageSymbol;
}

/** `Local[n]` and the names within a procedure are those of `activation`. */
export function evaluate(text: string, inspected: Inspected, activation: Activation): Reading {
  return readWith(new Reader(inspected, activation), text);
}

/** The word for `text` to be put in `storage`. Unlike a watch, this never drops the bits that do not fit. */
export function wordFor(
  storage: Storage,
  text: string,
  inspected: Inspected,
  activation: Activation,
): number {
  const reader = new Reader(inspected, activation);
  const { value } = readWith(reader, text);
  const width = widthOf(storage);
  if (!reader.hasOverflowed && (width === 32 || value >>> width === 0)) return value;
  const range = width === 32 ? `${-(2 ** 31)} to ${2 ** 32 - 1}` : `0 to ${2 ** width - 1}`;
  throw new UserError(`${text} does not fit in ${nameOf(storage)}, which holds ${range}`);
}

function readWith(reader: Reader, text: string): Reading {
  try {
    return reader.read(parse(text), false);
  } catch (error) {
    throw error instanceof SourceError ? new UserError(error.message) : error;
  }
}

export function locate(text: string, inspected: Inspected, activation: Activation): Storage {
  const { storage } = evaluate(text, inspected, activation);
  if (!storage)
    throw new UserError(`'${text}' is no register or word; name one such as Local[0], Aux[8] or Mem[0x2000]`);
  return storage;
}

const several = /^(.*\S)\s+FOR\s+(\d+)\s*$/i;
const severalLimit = 65536;

export function namesSeveral(text: string): boolean {
  return several.test(text);
}

/** One register or word, the whole of a label of data, or several in a row: `Mem[0x2000] FOR 4`. */
export function locateAll(text: string, inspected: Inspected, activation: Activation): Storage[] {
  const [, first = text, written] = several.exec(text) ?? [];
  const storage = locate(first, inspected, activation);
  const { symbol } = evaluate(first, inspected, activation);
  const count =
    written === undefined
      ? Math.max(1, symbol?.kind === "data" ? Math.ceil(symbol.size / 4) : 0)
      : Number(written);
  const most = "address" in storage ? severalLimit : storage.register < ringWords ? ringWords : 1;
  if (count < 1 || count > most)
    throw new UserError(`'${text}' names ${count} words; from 1 to ${most} can be watched there`);
  return Array.from({ length: count }, (_, index) => {
    if ("address" in storage) return { address: (storage.address + index) >>> 0 };
    return index === 0 ? storage : { register: (storage.register + index) & ringMask };
  });
}

function parse(text: string): Expression {
  const [tokens] = tokensByLine(new SourceFile("", text.replace(/[\r\n]/g, " ")));
  const parser = new LineParser(tokens, new Diagnostics());
  const expression = parser.expression();
  return parser.atEnd ? expression : parser.fail("an operator");
}

const stackOffsets = new Map(Object.entries({ TOP: 0, POPTOP: 0, UNDER: -1, POPUNDER: -1 }));

class Reader {
  /** Whether some part of an expression did not fit in a word, signed or not. */
  hasOverflowed = false;

  constructor(
    private readonly inspected: Inspected,
    private readonly activation: Activation,
  ) {}

  /** A label of data stands for its first word, except `inAddress`, where it is its address, as in the source. */
  read(expression: Expression, inAddress: boolean): Reading {
    const number = (part: Expression): bigint => BigInt(this.read(part, inAddress).value);
    const computed = (value: bigint): Reading => {
      this.hasOverflowed ||= value < -(2 ** 31) || value >= 2 ** 32;
      return { value: Number(BigInt.asIntN(32, value)) };
    };
    switch (expression.kind) {
      case "number":
        return computed(expression.value);
      case "string":
        throw new SourceError(expression.span, "bad-value", "a string has no value here");
      case "here":
        return { value: this.activation.pc | 0 };
      case "name":
        return this.named(expression, inAddress);
      case "register":
        return this.held(this.element(expression.bank, expression));
      case "element":
        return this.held(this.element(expression.name, expression));
      case "unary":
        return computed(applyUnary(expression.operator, number(expression.operand)));
      case "binary": {
        const { operator, left, right, span } = expression;
        // An address has no sign, which matters when a byte address is divided by 4.
        const first = inAddress ? BigInt.asUintN(32, number(left)) : number(left);
        return computed(applyBinary(operator, first, number(right), span));
      }
      case "if":
        return this.read(number(expression.test) !== 0n ? expression.yes : expression.no, inAddress);
    }
  }

  private held(storage: Storage, symbol?: ImageSymbol): Reading {
    return { value: valueIn(storage, this.inspected), storage, symbol };
  }

  private named({ name, span }: Expression & { kind: "name" }, inAddress: boolean): Reading {
    const symbol = this.symbol(name);
    if (symbol?.kind === "local")
      return this.held(homeOfLocal(asEntered(this.activation), symbol.value), symbol);
    if (symbol?.kind === "aux") return this.held({ register: firstAux + symbol.value }, symbol);
    if (symbol?.kind === "data" && symbol.value % 4 === 0 && !inAddress)
      return this.held({ address: symbol.value / 4 }, symbol);
    if (symbol) return { value: symbol.value | 0, symbol };
    const named = namedRegisters.find((register) => register.name.toUpperCase() === name.toUpperCase());
    if (named) return this.held({ register: named.register });
    const offset = stackOffsets.get(name.toUpperCase());
    if (offset !== undefined)
      return this.held({ register: (this.inspected.registers.s + offset) & ringMask });
    const known = [...namedRegisters, ...this.inspected.sourceMap.image.symbols].map((each) => each.name);
    throw misspelled(
      span,
      "undefined-name",
      `'${name}' is no register and no name of the program`,
      closest(name, known),
    );
  }

  private symbol(name: string): ImageSymbol | undefined {
    const { sourceMap } = this.inspected;
    return sourceMap.symbol(`${sourceMap.nameAt(this.activation.site)}.${name}`) ?? sourceMap.symbol(name);
  }

  private element(name: string, { index, span }: Expression & { index: Expression }): Storage {
    const bank = name.toUpperCase();
    const position = this.read(index, bank === "MEM").value;
    const below = (count: number): number => {
      if (position >= 0 && position < count) return position;
      throw new SourceError(span, "out-of-range", `${name} takes 0 to ${count - 1}, not ${position}`);
    };
    if (bank === "MEM") return { address: position >>> 0 };
    if (bank === "STACK") return { register: position & ringMask };
    if (bank === "LOCAL")
      return homeOfLocal(this.activation, below(Math.max(localCount, this.activation.size)));
    if (bank === "AUX") return { register: firstAux + below(auxCount) };
    if (bank === "CONST" || bank === "CONSTANT") return { register: firstConstant + below(constantCount) };
    const symbol = this.symbol(name);
    if (symbol?.kind === "data") return { address: ((symbol.value >>> 2) + position) >>> 0 };
    throw new SourceError(
      span,
      "undefined-name",
      `only Mem, Stack, Local, Aux, Const and labels of data take an index, not '${name}'`,
    );
  }
}
