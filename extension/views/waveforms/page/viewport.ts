// Which moments are in view. Moment n is drawn from n to n + 1, with the values that it ends with.
import type { Span } from "../layout";
import { clamp } from "../../kit/page/dom";

const shortest = 4;
export const shortestFit = 8;
/** A longer run opens on the moments round the cursor, which need no long replay. */
const longestFit = 400;

export class Viewport {
  /** Undefined until the user zooms or pans: it then grows with the run. */
  chosen: Span | undefined;
  width = 1;
  private span: Span = { from: 0, length: shortestFit };
  private moments = 1;

  get from(): number {
    return this.span.from;
  }

  get length(): number {
    return this.span.length;
  }

  xOf(moment: number): number {
    return ((moment - this.from) / this.length) * this.width;
  }

  momentAt(x: number): number {
    return this.from + (x / this.width) * this.length;
  }

  /** Takes note of the length of the run, and brings the cursor into view. */
  follow(cursor: number, lastMoment: number): void {
    this.moments = lastMoment + 1;
    const fits = this.moments <= longestFit;
    this.span = this.chosen ?? (fits ? this.whole : { from: this.from, length: longestFit / 4 });
    if (cursor >= this.from && cursor + 1 <= this.from + this.length) return;
    this.span = this.bounded({ from: cursor - this.length / 2, length: this.length });
    this.chosen &&= this.span;
  }

  /** The moment `pivot` stays where it is. */
  zoom(factor: number, pivot: number): void {
    const length = clamp(this.length * factor, shortest, Math.max(this.whole.length, this.length));
    const fixed = clamp(pivot, this.from, this.from + this.length);
    this.choose({ from: fixed - ((fixed - this.from) * length) / this.length, length });
  }

  pan(pixels: number): void {
    this.choose({ from: this.momentAt(pixels), length: this.length });
  }

  fit(): void {
    this.choose(this.whole);
    if (this.moments <= longestFit) this.chosen = undefined;
  }

  choose(span: Span): void {
    this.chosen = this.span = this.bounded({ ...span, length: Math.max(span.length, shortest) });
  }

  private get whole(): Span {
    return { from: 0, length: Math.max(this.moments, shortestFit) };
  }

  private bounded({ from, length }: Span): Span {
    return { from: clamp(from, 0, this.moments - length), length };
  }
}
