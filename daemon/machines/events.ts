import type { Point } from "./point";

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

/** Something from outside: a poke, a key, a crash. It is stored in streams, so its form is kept for ever. */
export interface Input {
  readonly kind: string;
  readonly [field: string]: Json;
}

/** A fine event: a node changed, a word written, a record forced. Never stored; derived again by replay. */
export interface FineEvent extends Point {
  readonly kind: string;
  /** What it happened to, spelled as `Inspector.evaluate` takes it wherever that is possible. */
  readonly name: string;
  readonly [field: string]: Json;
}

export type Observer = (event: FineEvent) => void;
