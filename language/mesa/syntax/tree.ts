// The syntax tree of a Mesa module. Every node has a `kind` of its own and a `span`. Where the text lacks
// something, the tree holds a `missing` node or an empty name, and the parser has reported an error.
import type { Name, Node } from "./leaf-nodes";
import type {
  Access,
  Argument,
  Arm,
  Binding,
  Block,
  Declaration,
  Element,
  Exit,
  Expression,
  Field,
  Handler,
  Initializer,
  LoopTest,
  Position,
  RangeIterator,
  Statement,
  StepIterator,
  Tag,
  Test,
  Type,
  Variant,
} from "./nested-nodes";

export type * from "./leaf-nodes";
export type * from "./nested-nodes";

export interface Module extends Node<"module"> {
  /** A fragment is text without a module header. */
  readonly form: "DEFINITIONS" | "PROGRAM" | "MONITOR" | "fragment";
  readonly directory: readonly DirectoryEntry[];
  readonly names: readonly Name[];
  readonly isCedar: boolean;
  readonly parameters: readonly Field[];
  readonly results: readonly Field[];
  readonly locks?: Locks;
  readonly imports: readonly Instance[];
  readonly exports: readonly Instance[];
  readonly shares: readonly Name[];
  /** The access of declarations that do not state their own. */
  readonly access: Access;
  readonly body: Block;
}

/** `Rope USING [Cat]`, `R: TYPE Rope` or `Rope: FROM "rope"`. */
export interface DirectoryEntry extends Node<"directoryEntry"> {
  readonly name: Name;
  readonly moduleName?: Name;
  readonly fileName?: string;
  readonly using?: Using;
}

/** Its span runs from bracket to bracket. */
export interface Using extends Node<"using"> {
  readonly names: readonly Name[];
}

/** `Rope` or `R: Rope`, in IMPORTS or EXPORTS or anywhere in a configuration. */
export interface Instance extends Node<"instance"> {
  readonly alias?: Name;
  readonly name: Name;
}

export interface Locks extends Node<"locks"> {
  readonly lock: Expression;
  readonly parameter?: Field;
}

// prettier-ignore
export type SyntaxNode =
  | Module | DirectoryEntry | Using | Instance | Locks | Declaration | Position | Initializer | Field
  | Type | Element | Variant | Tag | Statement | Binding | Handler | Exit | Arm<Statement | Expression> | Test
  | RangeIterator | StepIterator | LoopTest | Argument;
