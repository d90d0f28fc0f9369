/** Run as a process of its own, so that its memory is one circuit's: measures the netlist that is named. */
import type { CircuitDesign } from "../../daemon/index";
import { tarragon } from "../kit";

export interface LargeFigures {
  readonly transistors: number;
  /** Reading, flattening, compiling, writing the stream's first event, and the first settle. */
  readonly loadMs: number;
  readonly stepMicroseconds: number;
  /** By how much the most memory that the process ever held has grown. */
  readonly peakBytes: number;
  /** The whole state, and the part of it that is new after one more step. */
  readonly stateBytes: number;
  readonly changedBytes: number;
}

const warmUpSteps = 2000;
const bytesIn = (chunks: Uint8Array[]): number => chunks.reduce((sum, chunk) => sum + chunk.length, 0);

function measure(path: string): LargeFigures {
  const bytesBefore = process.memoryUsage.rss();
  const loadStart = performance.now();
  const blueprint = tarragon.build(path);
  const recording = tarragon.Recording.start(blueprint, { record: `${path}.tgs` });
  recording.run({ until: 1 });
  const loadMs = performance.now() - loadStart;

  recording.run({ until: warmUpSteps - 1 });
  const earlier = recording.machine.snapshot();
  recording.run({ until: warmUpSteps });
  const later = [...recording.machine.snapshot()];

  const runStart = performance.now();
  recording.run();
  const runMs = performance.now() - runStart;
  const { failures, moment } = recording.report();
  recording.close();
  if (failures.length > 0) throw new Error(`${path}:${failures[0].line}: ${failures[0].message}`);
  return {
    transistors: (blueprint.design as CircuitDesign).netlist.transistors.gate.length,
    loadMs,
    stepMicroseconds: (1000 * runMs) / (moment - warmUpSteps),
    peakBytes: 1024 * process.resourceUsage().maxRSS - bytesBefore,
    stateBytes: bytesIn(later.map(([, chunk]) => chunk)),
    changedBytes: bytesIn(later.flatMap(([name, chunk]) => (chunk === earlier.get(name) ? [] : [chunk]))),
  };
}

console.log(JSON.stringify(measure(process.argv[2])));
