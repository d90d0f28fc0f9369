/** From a piecewise linear voltage to the steps that stand for it at switch level. */
import type { Repeat } from "../netlist/netlist";
import type { Waveform } from "./waveform";

export interface Point {
  readonly atFs: number;
  readonly volts: number;
}

/**
 * The points are in order of time. If `repeatFrom` is the index of one, the part from there to the last comes again
 * for ever. Gives volts if they never change.
 */
export function piecewiseWaveform(points: readonly Point[], repeatFrom?: number): Waveform | number {
  const lastFs = points[points.length - 1].atFs;
  const cycle = points.slice(repeatFrom ?? points.length);
  const periodFs = lastFs - (cycle.at(0)?.atFs ?? lastFs);
  // A ramp may run across the seam, so the cycle that is kept is one that has another on each side.
  const later = (turns: number): Point[] =>
    cycle.map(({ atFs, volts }) => ({ atFs: atFs + turns * periodFs, volts }));
  const all = stepsOf(periodFs > 0 ? [...points, ...later(1), ...later(2)] : points);
  const offVolts = (all.findLast(({ atFs }) => atFs < 0) ?? points[0]).volts;
  const endFs = periodFs > 0 ? lastFs + periodFs : Infinity;
  // No run is longer than can be counted.
  const steps = all.filter(({ atFs }) => atFs >= 0 && atFs < endFs && Number.isSafeInteger(atFs));
  const isCyclic = Number.isSafeInteger(endFs) && steps.some(({ atFs }) => atFs >= lastFs);
  return waveformOfSteps(offVolts, steps, isCyclic ? { fromFs: lastFs, periodFs } : undefined);
}

/** One step or one pulse has a simpler form. */
function waveformOfSteps(offVolts: number, steps: readonly Point[], repeat?: Repeat): Waveform | number {
  if (steps.length === 0) return offVolts;
  const [{ atFs: onFs, volts: onVolts }, second] = steps;
  if (repeat) return { offVolts, onVolts, steps, repeat };
  if (steps.length === 1) return { offVolts, onVolts, onFs };
  const isPulse = steps.length === 2 && second.volts === offVolts;
  return isPulse ? { offVolts, onVolts, onFs, offFs: second.atFs } : { offVolts, onVolts, steps };
}

/** A step for each ramp. Points on the way up or down belong to the ramp, or a sampled edge would pass through X. */
function stepsOf(points: readonly Point[]): Point[] {
  const slopeAfter = (index: number): number => Math.sign(points[index + 1].volts - points[index].volts);
  const steps: Point[] = [];
  for (let start = 0, end = 1; end < points.length; start = end++) {
    const slope = slopeAfter(start);
    if (slope === 0) continue;
    while (end + 1 < points.length && slopeAfter(end) === slope) end++;
    const step = { atFs: halfwayFs(points.slice(start, end + 1)), volts: points[end].volts };
    // A spike that takes no time is none.
    if (steps.at(-1)?.atFs === step.atFs) steps.pop();
    if (step.volts !== (steps.at(-1) ?? points[0]).volts) steps.push(step);
  }
  return steps;
}

function halfwayFs(ramp: readonly Point[]): number {
  const first = ramp[0].volts;
  const last = ramp[ramp.length - 1].volts;
  const share = ({ volts }: Point): number => (volts - first) / (last - first);
  const next = ramp.findIndex((point, index) => share(point) >= 0.5 || index === ramp.length - 1);
  const before = ramp[next - 1];
  const after = ramp[next];
  const part = (0.5 - share(before)) / (share(after) - share(before)) || 0;
  return Math.round(before.atFs + part * (after.atFs - before.atFs));
}
