// The nodes of the syntax tree that hold no declaration, type, statement or expression.
import type { Span } from "../../source/source-file";

export interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

export interface Name extends Node<"name"> {
  readonly text: string;
}

export type Missing = Node<"missing">;

export interface Goto extends Node<"goto"> {
  readonly label: Name;
}

export interface Jump extends Node<"jump"> {
  readonly word: "EXIT" | "LOOP" | "CONTINUE" | "RETRY" | "REJECT" | "STOP" | "NULL";
}

export type Literal =
  | (Node<"integer"> & { readonly value: bigint })
  | (Node<"real"> & { readonly value: number })
  | (Node<"character"> & { readonly code: number })
  | (Node<"string"> & { readonly value: string })
  | Atom;

/** `$red`: an ATOM, or a value of the enumeration that is expected. */
export interface Atom extends Node<"atom"> {
  readonly name: Name;
}

export type Nil = Node<"nil">;
