import type { MachineKind, Settings } from "./machine-kind";

export interface SourceText {
  readonly path: string;
  readonly text: string;
}

/** A built design and where it came from: all that a run needs. */
export interface Blueprint<Design = unknown> {
  readonly kind: MachineKind<Design>;
  readonly design: Design;
  /** The main source file, or any name for a design that a program made. */
  readonly program?: string;
  readonly stimulus?: string;
  readonly settings?: Settings;
  readonly sources?: readonly SourceText[];
  /** @internal From a stream of release 0.2.0, which goes on giving the digests that it gave then. */
  readonly hasFoldersInDigest?: boolean;
}
