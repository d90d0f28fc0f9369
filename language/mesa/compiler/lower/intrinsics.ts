/**
 * The procedures of the built-in interfaces that are instructions. The body of each calls itself, and so serves
 * for the rare program that takes one as a value.
 */
import { isBuiltIn } from "../../../source/loader";
import type { Call, Range } from "../../types/model";
import { card } from "../../types/predeclared";
import { code, constant, extracted, operation, shiftedLeft, zero, type Value } from "../words";

interface Intrinsic {
  /** Undefined if these operands are left to the procedure's body. */
  lower(operands: readonly Value[]): Value | undefined;
  range?(operands: readonly Range[]): Range;
}

const allOnesUpTo = (ranges: readonly Range[]): Range => ({
  low: 0,
  high: 2 ** (32 - Math.clz32(Math.max(...ranges.map(({ high }) => high)))) - 1,
});

/** To the left if `count` is positive. */
function shifted(value: Value, count: number): Value {
  if (Math.abs(count) > 31) return operation("AND", value, zero);
  return count < 0 ? extracted(value, -count) : shiftedLeft(value, count);
}

function masked(value: Value, mask: Value): Value {
  const width = mask.kind === "constant" ? Math.log2((mask.value >>> 0) + 1) : 0;
  return Number.isInteger(width) && width > 2 ? extracted(value, 0, width) : operation("AND", value, mask);
}

const intrinsics: Readonly<Record<string, Intrinsic>> = {
  "Basics.BITAND": {
    lower: ([a, b]) => (a.kind === "constant" ? masked(b, a) : masked(a, b)),
    range: ([a, b]) => ({ low: 0, high: Math.min(a.high, b.high) }),
  },
  "Basics.BITOR": { lower: ([a, b]) => operation("OR", a, b), range: allOnesUpTo },
  "Basics.BITXOR": { lower: ([a, b]) => operation("XOR", a, b), range: allOnesUpTo },
  "Basics.BITNOT": { lower: ([a]) => operation("XOR", a, constant(-1)) },
  "Basics.BITSHIFT": {
    lower: ([value, count]) => (count.kind === "constant" ? shifted(value, count.value) : undefined),
    range: ([value, count]) =>
      count.high <= 0 ? { low: 0, high: Math.floor(value.high * 2 ** count.high) } : card,
  },
  "Basics.BITLSHIFT": {
    lower: ([value, count]) =>
      count.kind === "constant"
        ? shifted(value, count.value)
        : code([value, count], "FSDB 0, 32, 0", "RFU Top, Top, CONSTANT 0"),
  },
  "Basics.BITRSHIFT": {
    lower: ([value, count]) =>
      count.kind === "constant"
        ? shifted(value, -count.value)
        : code([value, operation("VSUB", constant(32), count)], "FSDB 0, 32, 0", "RFU Top, CONSTANT 0, Top"),
    range: ([value, count]) => ({ low: 0, high: Math.floor(value.high / 2 ** count.low) }),
  },
  "Dragon.ReadIO": {
    lower: ([address]) =>
      isByte(address) ? code([], `IOD ${address.value}, IORead`) : code([address], "IODA 0, IORead"),
  },
  "Dragon.WriteIO": {
    lower: ([address, value]) =>
      isByte(address)
        ? code([value], `IOD ${address.value}, IOWrite`)
        : code([value, address], "IODA 0, IOWrite"),
  },
  "Dragon.ConditionalStore": { lower: (operands) => code(operands, "CST 0", "EXDIS", "EXDIS", "EXDIS") },
};

function isByte(value: Value): value is Extract<Value, { kind: "constant" }> {
  return value.kind === "constant" && value.value >= 0 && value.value < 256;
}

export function intrinsicOf({ callee, handlers }: Call): Intrinsic | undefined {
  if (callee.kind !== "entity" || callee.entity.kind !== "procedure") return undefined;
  const { moduleName, name, span } = callee.entity;
  return isBuiltIn(span.file) && handlers.length === 0 ? intrinsics[`${moduleName}.${name}`] : undefined;
}
