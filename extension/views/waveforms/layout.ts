// What the host keeps of the waveforms, and how it and the page tell each other of changes.
import type { Method } from "../../../daemon/client";
import type { RunPageMethods } from "../kit/messages";

export const radixes = ["hexadecimal", "unsigned", "signed", "binary", "octal", "text"] as const;
export type Radix = (typeof radixes)[number];

export interface Row {
  readonly name: string;
  /** What the user called it, where that is not the machine's lasting name for it. */
  readonly label?: string;
  readonly radix?: Radix;
  readonly showsBits?: boolean;
}

/** In moments, which need not be whole. */
export interface Span {
  readonly from: number;
  readonly length: number;
}

/** What is kept of the waveforms from one run of a design to the next. What is absent is chosen for the user. */
export interface Layout {
  readonly rows?: readonly Row[];
  readonly span?: Span;
  readonly markers?: { readonly A?: number; readonly B?: number };
}

export interface LayoutNews {
  readonly layout: Layout;
  readonly selected?: string;
}

export interface WaveformsMethods extends RunPageMethods<LayoutNews> {
  keep: Method<Layout, void>;
}
