import { TokenParser } from "./token-parser";
import { kinds } from "./tokens";
import type * as Tree from "./tree";

// prettier-ignore
const constructorWords = kinds(
  "{", "MACHINE", "MONITORED", "RECORD", "PACKED", "ARRAY", "DESCRIPTOR", "ORDERED", "BASE", "POINTER", "REF",
  "LIST", "SAFE", "UNSAFE", "PROC", "PROCEDURE", "PORT", "SIGNAL", "ERROR", "PROCESS", "PROGRAM", "UNCOUNTED",
  "ZONE", "LONG", "VAR", "FRAME",
);
const typeStarts = kinds(...constructorWords, "name", "[", "(");

/** Reserved by the Mimosa compiler alone, so they are names wherever no constructed type follows. */
const layoutWords = new Set(["MSBIT", "LSBIT", "NATIVE", "WORD8", "WORD16", "WORD32", "WORD64"]);

export const none: readonly never[] = [];
const noLabels: Tree.Labels = { names: none, positions: none };

/**
 * The grammar of types. Types, expressions and statements contain one another, so each is a layer that names
 * what it needs from the next.
 */
export abstract class TypeParser extends TokenParser {
  /** No field that starts before this token has names. It saves looking ahead again for each field. */
  private unnamedUntil = 0;

  protected abstract expression(): Tree.Expression;
  /** An expression, or TRASH or NULL. */
  protected abstract value(): Tree.Expression;
  protected abstract startsValue(): boolean;

  protected type(): Tree.Type {
    const depth = this.enter();
    const { start } = this.token;
    let isPacked = false;
    while (this.at("PACKED") || this.atLayoutWord()) isPacked = this.advance().kind === "PACKED" || isPacked;
    return this.leave(depth, this.typeAfterLayout(start, isPacked));
  }

  private atLayoutWord(): boolean {
    if (!layoutWords.has(this.token.text)) return false;
    return constructorWords.has(this.peek(1).kind) || layoutWords.has(this.peek(1).text);
  }

  private typeAfterLayout(start: number, isPacked: boolean): Tree.Type {
    switch (this.token.kind) {
      case "name":
        return this.typeFromName();
      case "[":
      case "(":
        return this.subrange(start);
      case "{":
      case "MACHINE":
      case "MONITORED":
      case "RECORD":
        return this.recordOrEnumeration(start);
      case "ARRAY":
        return this.array(start, isPacked);
      case "SELECT":
        return this.variantPart(start);
      case "SEQUENCE":
        return this.sequence(start, isPacked);
      case "UNCOUNTED":
      case "ZONE":
        this.accept("UNCOUNTED");
        this.expect("ZONE");
        return { kind: "zoneType", span: this.spanFrom(start) };
      case "FRAME":
        return this.frame(start);
      default:
        return (
          this.modified(start) ?? this.reference(start) ?? this.transferType(start) ?? this.missing("a type")
        );
    }
  }

  // Rope.ROPE    leaf Node    Node[leaf]    INT[0..5)    Base RELATIVE POINTER
  private typeFromName(): Tree.Type {
    const { start } = this.token;
    const adjectives: Tree.Name[] = [];
    // A name before a colon starts the next declaration or field: a separator is missing.
    while (this.peek(1).kind === "name" && this.peek(2).kind !== ":") adjectives.push(this.name());
    let reference = this.qualified(this.name());
    const named = (): Tree.NamedType => ({
      kind: "namedType",
      adjectives,
      reference,
      span: this.spanFrom(start),
    });

    if (this.at("(") || (this.at("[") && this.bracketHoldsInterval())) return this.subrange(start, named());
    while (this.accept("[")) {
      this.enter();
      const value = this.expression();
      this.expect("]");
      const argument: Tree.Argument = { kind: "argument", value, span: value.span };
      const span = this.spanFrom(reference.span.start);
      reference = this.qualified({
        kind: "apply",
        callee: reference,
        arguments: [argument],
        handlers: none,
        span,
      });
    }
    const base = named();
    const word = this.acceptOneOf("RELATIVE", "PAINTED");
    return word ? { kind: "relativeType", word, base, type: this.type(), span: this.spanFrom(start) } : base;
  }

  private qualified(first: Tree.Expression): Tree.Expression {
    let base = first;
    while (this.accept(".")) {
      this.enter();
      base = { kind: "member", base, name: this.memberName(), span: this.spanFrom(first.span.start) };
    }
    return base;
  }

  /** The name after a dot. While it is yet to be typed, the next line's declaration is not taken for it. */
  protected memberName(): Tree.Name {
    if (!this.atLabelledLine()) return this.name();
    return { kind: "name", text: "", span: this.missing("a name").span };
  }

  protected atLabelledLine(): boolean {
    return this.token.startsLine && this.peek(1).kind === ":";
  }

  private bracketHoldsInterval(): boolean {
    for (let ahead = 1, depth = 0; depth >= 0; ahead++) {
      const { kind } = this.peek(ahead);
      if (kind === ".." && depth === 0) return true;
      if (kind === ";" || kind === "endOfFile") break;
      if (kind === "[" || kind === "(") depth++;
      else if (kind === "]" || kind === ")") depth--;
    }
    return false;
  }

  /** What follows IN or THROUGH. */
  protected range(): Tree.Type {
    return this.at("name") || this.at("[") || this.at("(")
      ? this.type()
      : this.missing("a range such as [0..n)");
  }

  // [0..n)
  private subrange(start: number, base?: Tree.NamedType): Tree.SubrangeType {
    const includesLow = this.advance().kind === "[";
    const low = this.expression();
    this.expect("..");
    const high = this.expression();
    const includesHigh = !this.accept(")");
    if (includesHigh && !this.accept("]")) this.expected("']' or ')'");
    return { kind: "subrangeType", base, low, high, includesLow, includesHigh, span: this.spanFrom(start) };
  }

  // {red, green}    MACHINE DEPENDENT RECORD [a, b: INT]
  private recordOrEnumeration(start: number): Tree.Type {
    const isMachineDependent = this.accept("MACHINE");
    if (isMachineDependent) this.expect("DEPENDENT");
    if (this.accept("{")) {
      const elements = this.listUpTo("}", () => this.element());
      this.expect("}");
      return { kind: "enumerationType", isMachineDependent, elements, span: this.spanFrom(start) };
    }
    const isMonitored = this.accept("MONITORED");
    this.expect("RECORD");
    const fields = this.accept("NULL") ? none : this.fieldList();
    return { kind: "recordType", isMachineDependent, isMonitored, fields, span: this.spanFrom(start) };
  }

  private element(): Tree.Element {
    const { start } = this.token;
    const name = this.at("(") ? undefined : this.name();
    const value = this.accept("(") ? this.expression() : undefined;
    if (value) this.expect(")");
    return { kind: "element", name, value, span: this.spanFrom(start) };
  }

  // ARRAY [0..8) OF BOOL
  private array(start: number, isPacked: boolean): Tree.ArrayType {
    this.advance();
    const index = this.at("OF") ? undefined : this.type();
    this.expect("OF");
    return { kind: "arrayType", isPacked, index, element: this.type(), span: this.spanFrom(start) };
  }

  // SELECT tag: * FROM leaf => [value: INT], empty => NULL ENDCASE
  private variantPart(start: number): Tree.VariantPart {
    this.advance();
    const tag = this.tag();
    this.expect("FROM");
    const variants = this.bounded(
      this.listUpTo("ENDCASE", () => (this.at("ENDCASE") ? [] : [this.variant()])).flat(),
    );
    this.expect("ENDCASE");
    return { kind: "variantPart", tag, variants, span: this.spanFrom(start) };
  }

  private variant(): Tree.Variant {
    const { start } = this.token;
    const names = this.names("the name of a variant");
    this.expect("=>");
    const fields = this.accept("NULL") ? none : this.fieldList();
    return { kind: "variant", names, fields, span: this.spanFrom(start) };
  }

  // SEQUENCE length: NAT OF CHAR
  private sequence(start: number, isPacked: boolean): Tree.SequenceType {
    this.advance();
    const tag = this.tag();
    this.expect("OF");
    return { kind: "sequenceType", isPacked, tag, element: this.type(), span: this.spanFrom(start) };
  }

  private tag(): Tree.Tag {
    const { start } = this.token;
    const storage = this.acceptOneOf("COMPUTED", "OVERLAID") ?? "stored";
    const { names, positions, access } = storage === "stored" ? this.labels() : noLabels;
    const type = this.accept("*") ? undefined : this.type();
    return { kind: "tag", storage, names, positions, access, type, span: this.spanFrom(start) };
  }

  // FRAME [Program]
  private frame(start: number): Tree.FrameType {
    this.advance();
    this.expect("[");
    const program = this.name();
    this.expect("]");
    return { kind: "frameType", program, span: this.spanFrom(start) };
  }

  // LONG CARDINAL
  private modified(start: number): Tree.ModifiedType | undefined {
    const word = this.acceptOneOf("LONG", "VAR");
    return word && { kind: "modifiedType", word, type: this.type(), span: this.spanFrom(start) };
  }

  // REF READONLY T    BASE POINTER [0..100) TO T    LIST OF T    DESCRIPTOR FOR ARRAY OF T
  private reference(start: number): Tree.ReferenceType | undefined {
    const isQualified = [this.accept("ORDERED"), this.accept("BASE")].includes(true);
    if (isQualified && !this.at("POINTER")) this.expected("'POINTER'");
    const word = this.acceptOneOf("REF", "POINTER", "LIST", "DESCRIPTOR");
    if (!word) return undefined;
    const range =
      word === "POINTER" && (this.at("[") || this.at("(")) ? this.subrange(this.token.start) : undefined;
    if (word === "LIST" || word === "DESCRIPTOR") this.expect(word === "LIST" ? "OF" : "FOR");
    const isBare = word === "POINTER" && !this.accept("TO");
    const isReadOnly = !isBare && this.accept("READONLY");
    const isAny =
      word === "REF" && (this.accept("ANY") || !typeStarts.has(this.token.kind) || this.atLabelledLine());
    const target = isBare || isAny ? undefined : this.type();
    return { kind: "referenceType", word, isReadOnly, range, target, span: this.spanFrom(start) };
  }

  // UNSAFE PROC [n: INT] RETURNS [BOOL]
  private transferType(start: number): Tree.TransferType | undefined {
    this.acceptOneOf("SAFE", "UNSAFE");
    const word = this.acceptOneOf("PROC", "PROCEDURE", "PORT", "SIGNAL", "ERROR", "PROCESS", "PROGRAM");
    return word && this.signature(start, word === "PROCEDURE" ? "PROC" : word);
  }

  protected signature(start: number, word: Tree.TransferType["word"]): Tree.TransferType {
    const takesAny = this.accept("ANY");
    const parameters = !takesAny && (this.at("[") || this.at("name")) ? this.fieldList() : none;
    const hasResults = this.accept("RETURNS") || (this.at("[") && !this.expect("RETURNS"));
    const returnsAny = hasResults && this.accept("ANY");
    const results = hasResults && !returnsAny ? this.fieldList() : none;
    const hasAny = takesAny || returnsAny;
    return { kind: "transferType", word, parameters, results, hasAny, span: this.spanFrom(start) };
  }

  private fieldList(): Tree.Field[] {
    const fields = this.bracketed(() => this.field());
    return this.bounded(
      fields,
      fields.reduce((count, { names }) => count + Math.max(names.length, 1), 0),
    );
  }

  // a, b: INT ← 0    BOOL
  protected field(): Tree.Field {
    const { start } = this.token;
    const { names, positions, access } = this.atLabels() ? this.labels() : noLabels;
    const type = this.type();
    const defaultValue = this.defaultValue();
    return { kind: "field", names, positions, access, type, defaultValue, span: this.spanFrom(start) };
  }

  // ← 0    ← 0 | TRASH    ←
  protected defaultValue(): Tree.Expression | undefined {
    if (!this.accept("←") || !this.startsValue()) return undefined;
    const value = this.value();
    if (this.accept("|") && !this.acceptOneOf("TRASH", "NULL")) this.expected("'TRASH'");
    return value;
  }

  /** Only the colon tells `a, b (0: 0..7): T` from the unnamed fields `A, B (0..7]`. */
  private atLabels(): boolean {
    if (this.index < this.unnamedUntil) return false;
    let ahead = 0;
    while (this.peek(ahead).kind === "name") {
      if (this.peek(++ahead).kind === "(") ahead = this.pastParentheses(ahead);
      if (this.peek(ahead).kind === ":") return true;
      if (this.peek(ahead).kind !== ",") break;
      ahead++;
    }
    this.unnamedUntil = this.index + ahead;
    return false;
  }

  private pastParentheses(opener: number): number {
    let ahead = opener + 1;
    for (let depth = 1; depth > 0 && this.peek(ahead).kind !== "endOfFile"; ahead++) {
      const { kind } = this.peek(ahead);
      if (kind === "(" || kind === "[") depth++;
      else if (kind === ")" || kind === "]" || kind === ";") depth--;
    }
    return ahead;
  }

  // a, b (1: 0..7): PUBLIC
  protected labels(): Tree.Labels {
    const positions: Tree.Position[] = [];
    const names = this.commaList(() => {
      const name = this.name();
      if (this.at("(")) positions.push(this.position());
      return name;
    });
    this.expect(":");
    return { names, positions: positions.length > 0 ? positions : none, access: this.access() };
  }

  protected access(): Tree.Access | undefined {
    return this.acceptOneOf("PUBLIC", "PRIVATE");
  }

  private position(): Tree.Position {
    const { start } = this.advance();
    const word = this.expression();
    const firstBit = this.accept(":") ? this.expression() : undefined;
    const lastBit = firstBit && this.expect("..") ? this.expression() : undefined;
    this.expect(")");
    return { kind: "position", word, firstBit, lastBit, span: this.spanFrom(start) };
  }
}
