import { sameBytes } from "../../snapshot";
import type { Engine } from "./engine";

/** Most settles are over by now, and so pay nothing. */
const firstLookWaves = 32;
/** Comparing this many levels takes about as long as changing one. */
const levelsPerChange = 64;

/**
 * Notices that an oscillating network is back at levels that it had before, by Brent's method.
 *
 * The limit of waves grows with the network, and so does the work of a wave. A large memory whose cells all race
 * would take hours to reach that limit, but whole periods can be counted without being run.
 */
export class PeriodFinder {
  /** After this many waves of the settle, `look` is due. */
  nextLook = firstLookWaves;
  /** A number of waves after which the levels are sure to be the same again. */
  period: number | undefined;
  private earlier: { levels: Uint8Array; waves: number; patience: number } | undefined;
  private startWaves = 0;
  private startWork = 0;

  constructor(private readonly engine: Engine) {}

  /** To be called whenever anything but the levels may bear on the waves to come, or someone must see them. */
  reset(waves: number): void {
    this.startWaves = waves;
    this.startWork = this.engine.work;
    this.nextLook = waves + firstLookWaves;
    this.period = this.earlier = undefined;
  }

  look(waves: number): void {
    const { earlier, engine } = this;
    if (earlier && sameBytes(earlier.levels, engine.levels)) {
      this.period = waves - earlier.waves;
      this.nextLook = Infinity;
      return;
    }
    const wavesRun = waves - this.startWaves;
    // A look is to cost less than the waves before it. A power of two stays the same though their work varies.
    const wavesPerLook = (wavesRun * engine.levels.length) / levelsPerChange / (engine.work - this.startWork);
    const stride = 2 ** Math.ceil(Math.log2(1 + wavesPerLook));
    this.nextLook = waves + stride;
    if (earlier ? waves - earlier.waves < earlier.patience : stride > wavesRun) return;
    this.earlier = {
      levels: engine.levels.slice(),
      waves,
      patience: 2 * Math.max(earlier?.patience ?? 0, stride),
    };
  }
}
