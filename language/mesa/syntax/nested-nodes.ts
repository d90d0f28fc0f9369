// Declarations, types, statements and expressions. Each can hold the others, so they share a file.
import type { Goto, Jump, Literal, Missing, Name, Nil, Node } from "./leaf-nodes";

export type Access = "PUBLIC" | "PRIVATE";
export type Declaration = TypeDeclaration | ValueDeclaration;

/** What stands before the colon and just after it: `a, b: PUBLIC` or `a (0: 0..7):`. */
export interface Labels {
  readonly names: readonly Name[];
  readonly positions: readonly Position[];
  readonly access?: Access;
}

/** Where a machine-dependent field lies: `(word: firstBit..lastBit)`. */
export interface Position extends Node<"position"> {
  readonly word: Expression;
  readonly firstBit?: Expression;
  readonly lastBit?: Expression;
}

export interface TypeDeclaration extends Node<"typeDeclaration">, Labels {
  /** Absent if the type is opaque. */
  readonly type?: Type;
  readonly opaqueSize?: Expression;
  readonly defaultValue?: Expression;
}

export interface ValueDeclaration extends Node<"valueDeclaration">, Labels {
  readonly entry?: "ENTRY" | "INTERNAL";
  readonly isReadOnly: boolean;
  readonly type: Type;
  /** Bound with `=` or `~`, and not initialised with `←`. */
  readonly isConstant: boolean;
  readonly value?: Initializer;
}

/** A `signalCode` is the `CODE` of `Failed: ERROR = CODE`. */
export type Initializer = Expression | Body | MachineCode | Node<"signalCode">;

export interface Body extends Node<"body"> {
  readonly isInline: boolean;
  readonly block: Block;
}

export interface MachineCode extends Node<"machineCode"> {
  readonly values: readonly Expression[];
}

/** Fields of a record, or parameters or results. An unnamed one has no names. */
export interface Field extends Node<"field">, Labels {
  readonly type: Type;
  readonly defaultValue?: Expression;
}

export type Type =
  | NamedType
  | SubrangeType
  | EnumerationType
  | RecordType
  | VariantPart
  | SequenceType
  | ArrayType
  | ReferenceType
  | TransferType
  | ModifiedType
  | RelativeType
  | FrameType
  | Node<"zoneType">
  | Missing;

/** `INT`, `Rope.ROPE`, `Node[leaf]`, `Text[10]`, or with adjectives `red leaf Node`. */
export interface NamedType extends Node<"namedType"> {
  readonly adjectives: readonly Name[];
  /** A name, or `member` and `apply` nodes over one. */
  readonly reference: Expression;
}

/** `[0..n)` or `CHAR['a..'z]`. */
export interface SubrangeType extends Node<"subrangeType"> {
  readonly base?: NamedType;
  readonly low: Expression;
  readonly high: Expression;
  readonly includesLow: boolean;
  readonly includesHigh: boolean;
}

export interface EnumerationType extends Node<"enumerationType"> {
  readonly isMachineDependent: boolean;
  readonly elements: readonly Element[];
}

/** `red`, `red(4)` or `(255)`. */
export interface Element extends Node<"element"> {
  readonly name?: Name;
  readonly value?: Expression;
}

export interface RecordType extends Node<"recordType"> {
  readonly isMachineDependent: boolean;
  readonly isMonitored: boolean;
  readonly fields: readonly Field[];
}

/** `SELECT tag: * FROM ... ENDCASE`, the type of a record's last field. */
export interface VariantPart extends Node<"variantPart"> {
  readonly tag: Tag;
  readonly variants: readonly Variant[];
}

export interface Variant extends Node<"variant"> {
  readonly names: readonly Name[];
  readonly fields: readonly Field[];
}

/** The tag of a variant part, or the length of a sequence. Only a stored one has a name. */
export interface Tag extends Node<"tag">, Labels {
  readonly storage: "stored" | "COMPUTED" | "OVERLAID";
  /** Absent for `*`, which makes an enumeration of the variants' names. */
  readonly type?: Type;
}

export interface SequenceType extends Node<"sequenceType"> {
  readonly isPacked: boolean;
  readonly tag: Tag;
  readonly element: Type;
}

export interface ArrayType extends Node<"arrayType"> {
  readonly isPacked: boolean;
  readonly index?: Type;
  readonly element: Type;
}

/** `REF T`, `POINTER TO T`, `LIST OF T` or `DESCRIPTOR FOR T`. `REF`, `REF ANY` and `POINTER` have no target. */
export interface ReferenceType extends Node<"referenceType"> {
  readonly word: "REF" | "POINTER" | "LIST" | "DESCRIPTOR";
  readonly isReadOnly: boolean;
  readonly range?: SubrangeType;
  readonly target?: Type;
}

/** A procedure, signal or the like. `PROCEDURE` is given as `PROC`, and `ANY` as an empty list. */
export interface TransferType extends Node<"transferType"> {
  readonly word: "PROC" | "PORT" | "SIGNAL" | "ERROR" | "PROCESS" | "PROGRAM";
  readonly parameters: readonly Field[];
  readonly results: readonly Field[];
  readonly hasAny: boolean;
}

export interface ModifiedType extends Node<"modifiedType"> {
  readonly word: "LONG" | "VAR";
  readonly type: Type;
}

/** `Base RELATIVE POINTER TO T` or `Paint PAINTED T`. */
export interface RelativeType extends Node<"relativeType"> {
  readonly word: "RELATIVE" | "PAINTED";
  readonly base: NamedType;
  readonly type: Type;
}

export interface FrameType extends Node<"frameType"> {
  readonly program: Name;
}

export type Statement =
  | Block
  | If<"ifStatement", Statement>
  | Select<"selectStatement", Statement>
  | Loop
  | Goto
  | Return
  | Jump
  | Free
  | ExpressionStatement
  | Missing;

export interface Block extends Node<"block"> {
  readonly opens: readonly Binding[];
  /** Those of ENABLE. */
  readonly handlers: readonly Handler[];
  readonly declarations: readonly Declaration[];
  readonly statements: readonly Statement[];
  /** The arms of EXITS, or of REPEAT if this is the body of a loop. */
  readonly exits: readonly Exit[];
}

/** An item of OPEN, or the subject of WITH: `value` or `name: value`. */
export interface Binding extends Node<"binding"> {
  readonly name?: Name;
  readonly value: Expression;
}

/** One arm of a catch phrase. `ANY` has no signals. */
export interface Handler extends Node<"handler"> {
  readonly signals: readonly Expression[];
  readonly body: Statement;
}

/** `FINISHED` has no labels. */
export interface Exit extends Node<"exit"> {
  readonly labels: readonly Name[];
  readonly body: Statement;
}

export interface If<Kind extends string, Branch> extends Node<Kind> {
  readonly condition: Expression;
  readonly consequent: Branch;
  /** An expression always has one. */
  readonly otherwise?: Branch;
}

/** `SELECT subject FROM`, or `WITH binding SELECT subject FROM`, where the subject is a computed tag or absent. */
export interface Select<Kind extends string, Branch> extends Node<Kind> {
  readonly binding?: Binding;
  readonly subject?: Expression;
  readonly arms: readonly Arm<Branch>[];
  /** What follows `ENDCASE =>`. An expression always has one. */
  readonly otherwise?: Branch;
}

/** `tests => body`, or under WITH also `name: Type => body`, which has a variable and no tests. */
export interface Arm<Branch> extends Node<"arm"> {
  readonly variable?: Field;
  readonly tests: readonly Test[];
  readonly body: Branch;
}

/** A comparison without its left operand. A plain value has the operator `=`. */
export type Test =
  | (Node<"valueTest"> & { readonly operator: Relation; readonly value: Expression })
  | (Node<"rangeTest"> & { readonly isNegated: boolean; readonly range: Type });

export interface Loop extends Node<"loop"> {
  readonly iterator?: RangeIterator | StepIterator;
  readonly test?: LoopTest;
  readonly body: Block;
}

/** `FOR variable: type DECREASING IN range`, or `THROUGH range`. Without a type the variable is declared elsewhere. */
export interface RangeIterator extends Node<"rangeIterator"> {
  readonly variable?: Name;
  readonly type?: Type;
  readonly isDecreasing: boolean;
  readonly range: Type;
}

/** `FOR variable: type ← first, next`. */
export interface StepIterator extends Node<"stepIterator"> {
  readonly variable: Name;
  readonly type?: Type;
  readonly first: Expression;
  readonly next: Expression;
}

export interface LoopTest extends Node<"loopTest"> {
  readonly word: "WHILE" | "UNTIL";
  readonly condition: Expression;
}

/** `RETURN[a, b]` has a constructor as its value, and so has `RETURN[a]`. */
export interface Return extends Node<"return"> {
  readonly word: "RETURN" | "RESUME";
  readonly value?: Expression;
}

export interface Free extends Node<"free">, Call {
  readonly zone?: Expression;
}

/** An assignment, a `transfer`, or a call, which may be a bare name. */
export interface ExpressionStatement extends Node<"expressionStatement"> {
  readonly expression: Expression;
}

/** Parentheses leave no node. */
export type Expression =
  | Name
  | Literal
  | Nil
  | Unary
  | Binary
  | InRange
  | Assignment
  | If<"ifExpression", Expression>
  | Select<"selectExpression", Expression>
  | Member
  | Apply
  | Constructor
  | BuiltIn
  | TypeOperation
  | Cast
  | New
  | Transfer
  | Node<"trash">
  | Missing;

export interface Unary extends Node<"unary"> {
  readonly operator: "+" | "-" | "NOT" | "@" | "↑";
  readonly operand: Expression;
}

/** A negated relation is given as its opposite: `~<` as `>=`. */
export type Relation = "=" | "#" | "<" | "<=" | ">" | ">=";

export interface Binary extends Node<"binary"> {
  readonly operator: Relation | "OR" | "AND" | "+" | "-" | "*" | "/" | "MOD" | "**";
  readonly left: Expression;
  readonly right: Expression;
}

export interface InRange extends Node<"inRange"> {
  readonly value: Expression;
  readonly isNegated: boolean;
  readonly range: Type;
}

/** With a constructor as its target, this is an extractor: `[a, b] ← P[]`. */
export interface Assignment extends Node<"assignment"> {
  readonly target: Expression;
  readonly value: Expression;
}

export interface Member extends Node<"member"> {
  readonly base: Expression;
  readonly name: Name;
}

/** What stands in a call's brackets: `[arguments ! handlers]`. */
export interface Call {
  readonly arguments: readonly Argument[];
  readonly handlers: readonly Handler[];
}

/** `[]` has no arguments; `[a, , c]` has three, of which one has no value. */
export interface Argument extends Node<"argument"> {
  readonly key?: Name;
  readonly value?: Expression;
}

/** `f[x]`: a call, an index, a conversion, a constructor or a bound variant, by what `f` is. */
export interface Apply extends Node<"apply">, Call {
  readonly callee: Expression;
}

export interface Constructor extends Node<"constructor"> {
  readonly arguments: readonly Argument[];
}

/** `MAX[a, b]`, `zone.CONS[a, b]`. `x.SUCC` is given as `SUCC[x]`. */
export interface BuiltIn extends Node<"builtIn">, Call {
  // prettier-ignore
  readonly operator:
    | "ABS" | "BASE" | "LENGTH" | "LONG" | "MAX" | "MIN" | "ORD" | "PRED" | "SUCC"
    | "ALL" | "VAL" | "APPLY" | "CONS" | "LIST" | "DESCRIPTOR";
  readonly zone?: Expression;
  /** The third operand of DESCRIPTOR. */
  readonly elementType?: Type;
}

/** `SIZE[T]` or `SIZE[T, count]`. `T.LAST` is given as `LAST[T]`. */
export interface TypeOperation extends Node<"typeOperation"> {
  readonly operator: "FIRST" | "LAST" | "NIL" | "CODE" | "SIZE" | "BITS" | "BYTES" | "UNITS" | "WORDS";
  readonly type: Type;
  readonly count?: Expression;
}

export interface Cast extends Node<"cast"> {
  readonly operator: "NARROW" | "LOOPHOLE" | "ISTYPE";
  readonly value: Expression;
  readonly type?: Type;
  readonly handlers: readonly Handler[];
}

export interface New extends Node<"new"> {
  readonly zone?: Expression;
  readonly type: Type;
  readonly value?: Initializer;
  readonly handlers: readonly Handler[];
}

/** `ERROR Failed[code]`, `FORK P[]`, `WAIT c`. `NEW` here copies a program. Only ERROR may lack its operand. */
export interface Transfer extends Node<"transfer"> {
  // prettier-ignore
  readonly word:
    | "ERROR" | "SIGNAL" | "RETURN WITH ERROR" | "RETURN WITH" | "TRANSFER WITH"
    | "START" | "RESTART" | "NEW" | "FORK" | "JOIN" | "WAIT" | "NOTIFY" | "BROADCAST";
  readonly operand?: Expression;
}
