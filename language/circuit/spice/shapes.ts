/** The shapes of a `V` card, each from its values in SPICE's order. A string tells what is wrong with them. */
import { counted } from "../../base/counting";
import { piecewiseWaveform, type Point } from "../reader/piecewise";
import { femtosecondsOf, longestTime, type Waveform, waveformOf } from "../reader/waveform";

/** Volts, if they never change. */
export type Drive = number | Waveform;

/** Seconds and volts. */
export type Corner = readonly [time: number, volts: number];

const pulseLimit = 250_000;

/** The width lies between the ramps. A width or period of 0 is the whole run, and a count of 0 has no end. */
export function pulse(values: readonly number[]): Drive | string {
  const [offVolts, onVolts, delay = 0, rise = 0, fall = 0, width = 0, period = 0, count = 0] = values;
  if ([rise, fall, width, period].some((time) => time < 0)) return "a generator's times cannot be negative";
  if (count > pulseLimit) return `this passes the limit of ${counted(pulseLimit, "pulse")}`;
  const ending = width === 0 ? {} : { width: rise + width, fall, period: period || undefined };
  const plain = waveformOf({ offVolts, onVolts, delay, rise, ...ending });
  if (typeof plain === "object" && count <= 0 && (width > 0 || period === 0)) return plain;

  const up: Corner[] = [
    [0, offVolts],
    [rise, onVolts],
  ];
  const down: Corner[] =
    width === 0
      ? []
      : [
          [rise + width, onVolts],
          [rise + width + fall, offVolts],
        ];
  if (period === 0) return through(delayed([...up, ...down], delay));
  const cycle = cutAt([...up, ...down], period);
  if (count <= 0) return through(delayed(cycle, delay < 0 ? delay % period : delay), 0);
  const cycles = Array.from({ length: Math.ceil(count) }, (_, turn) => delayed(cycle, turn * period));
  return through(delayed([...cycles.flat(), [cycles.length * period, offVolts]], delay));
}

/** From the time `repeat` on, the corners come again for ever. */
export function piecewise(corners: readonly Corner[], delay = 0, repeat = -1): Drive | string {
  // A level is often held until some time far beyond the run.
  const last = corners.findLastIndex(([, volts], index) => index === 0 || volts !== corners[index - 1][1]);
  if (repeat < 0) return through(delayed(corners.slice(0, last + 1), delay));
  const from = corners.findIndex(([time]) => femtosecondsOf(time) === femtosecondsOf(repeat));
  return from < 0 ? "'r' must be the time of one of the points" : through(delayed(corners, delay), from);
}

/** A square wave between the peaks, with its edges where the sine crosses its middle. Damping is left out. */
export function sine(values: readonly number[]): Drive | string {
  const [middle, amplitude, hertz = 0, delay = 0, , degrees = 0] = values;
  if (hertz <= 0) return "a sine needs a frequency above 0";
  const turn = (((degrees / 360) % 1) + 1) % 1;
  const halves = [0, 1, 2].flatMap((half): Corner[] => {
    const start = Math.floor(2 * turn) + half;
    const volts = middle + (start % 2 === 0 ? amplitude : -amplitude);
    return [start, start + 1].map((end) => [Math.max(end / 2 - turn, 0) / hertz, volts]);
  });
  const atRest: Corner = [0, middle + amplitude * Math.sin(2 * Math.PI * turn)];
  const corners = delayed(delay > 0 ? [atRest, ...halves] : halves, delay);
  return through(corners, corners.length - 4);
}

/** Each edge is where the curve has come half way. */
export function exponential(values: readonly number[]): Drive | string {
  const [offVolts, onVolts, riseDelay = 0, riseTau = 0, fallDelay = 0, fallTau = 0] = values;
  const up = riseDelay + Math.LN2 * riseTau;
  const down = fallDelay + Math.LN2 * fallTau;
  return down > up
    ? through([
        [up, offVolts],
        [up, onVolts],
        [down, onVolts],
        [down, offVolts],
      ])
    : offVolts;
}

function delayed(corners: readonly Corner[], delay: number): Corner[] {
  return corners.map(([time, volts]) => [time + delay, volts]);
}

/** The corners before a time, and the voltage at that time. */
function cutAt(corners: readonly Corner[], end: number): Corner[] {
  const kept = corners.filter(([time]) => time < end);
  const [before, from] = kept[kept.length - 1];
  const [after, to] = corners.at(kept.length) ?? [end, from];
  return [...kept, [end, from + ((to - from) * (end - before)) / (after - before)]];
}

function through(corners: readonly Corner[], repeatFrom?: number): Drive | string {
  const points = corners.map(([time, volts]): Point => ({ atFs: femtosecondsOf(time), volts }));
  const firstFs = points[0].atFs;
  const lastFs = points[points.length - 1].atFs;
  if (!Number.isSafeInteger(firstFs) || !Number.isSafeInteger(lastFs))
    return `a generator's times are beyond the limit of ${longestTime}; is a scale such as 'ns' missing?`;
  if (!points.every(({ volts }) => Number.isFinite(2 * volts))) return "a generator's voltages are too large";
  if (repeatFrom !== undefined && lastFs < 0) return "the part that repeats must end after the time 0";
  return piecewiseWaveform(points, repeatFrom);
}
