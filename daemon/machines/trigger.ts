/**
 * A reason to stop, as data. Whether a trigger fires at a point depends only on the state there and on the
 * sub-step that led there, never on where the run began. So a search backwards finds exactly the points at which
 * a run forwards would stop.
 */
export type Trigger =
  /** At every point, or at each that a step of this thread leads to. */
  | { readonly kind: "subStep"; readonly thread?: number }
  /** Where a source statement is about to begin, with at most `maxDepth` frames on the thread's stack. */
  | { readonly kind: "statement"; readonly thread?: number; readonly maxDepth?: number }
  /** Where this source line is about to begin. */
  | { readonly kind: "line"; readonly file: string; readonly line: number }
  /** On entering the procedure, or reaching the label, of this name. */
  | { readonly kind: "function"; readonly name: string }
  /** Where the instruction at this address is about to run. */
  | { readonly kind: "address"; readonly address: number; readonly thread?: number }
  /** Just after this node, register, word or page has taken a new value. */
  | { readonly kind: "change"; readonly name: string }
  /** Just after it was written, even with the value that it already had. */
  | { readonly kind: "write"; readonly name: string }
  /** Just after something of one of the kinds in `Inspector.eventKinds`. */
  | { readonly kind: "event"; readonly event: string };
