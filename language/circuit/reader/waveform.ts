import type { Generator, Step } from "../netlist/netlist";
import { scaled } from "../netlist/numbers";

export interface Waveform extends Pick<Generator, "onFs" | "offFs" | "periodFs" | "repeat"> {
  readonly onVolts: number;
  readonly offVolts: number;
  readonly steps?: readonly Omit<Step, "level">[];
}

/** A trapezoid, in seconds. With no width it stays on, and with no period it comes once. */
export interface Trapezoid {
  readonly onVolts: number;
  readonly offVolts: number;
  readonly delay: number;
  readonly rise: number;
  /** From the start of the rise to the start of the fall. */
  readonly width?: number;
  readonly fall?: number;
  readonly period?: number;
}

/** As many femtoseconds as a double can count. */
export const longestTime = "9 s";

export const nanosecondFs = 1e6;

export function femtosecondsOf(seconds: number): number {
  return Math.round(scaled(seconds, 15));
}

/** Switches at the middle of each ramp. Gives what is wrong, if the times make no waveform. */
export function waveformOf({
  onVolts,
  offVolts,
  delay,
  rise,
  width,
  fall = 0,
  period,
}: Trapezoid): Waveform | string {
  if ([delay, rise, width, fall, period].some((time = 0) => time < 0))
    return "a generator's times cannot be negative";
  if (!Number.isSafeInteger(femtosecondsOf(delay + rise + (width ?? 0) + fall + (period ?? 0)))) {
    return `a generator's times are beyond the limit of ${longestTime}; is a scale such as 'ns' missing?`;
  }
  const onFs = femtosecondsOf(delay + rise / 2);
  if (width === undefined) return { onVolts, offVolts, onFs };
  const offFs = femtosecondsOf(delay + width + fall / 2);
  const periodFs = period === undefined ? undefined : femtosecondsOf(period);
  if (periodFs === 0) return "a generator's period must be above 0";
  if (offFs <= onFs) return "this generator is never on: it falls no later than it rises";
  if (periodFs === undefined) return { onVolts, offVolts, onFs, offFs };
  if (offFs >= onFs + periodFs) return "this generator is never off: its pulse fills the whole period";
  return { onVolts, offVolts, onFs, offFs, periodFs };
}
