import { type Netlist, TransistorType } from "../netlist/netlist";
import type { Parameters, ResistanceSample } from "./parameters";

/**
 * Ohms a square, when passing a 0 and a 1. They go by the current that a device gives a node at half the supply, which
 * is some four times less when it passes the level that turns it off.
 */
const squareOhms = {
  "n-channel": [12e3, 48e3],
  "p-channel": [120e3, 30e3],
  depletion: [12e3, 24e3],
};

/** A gate of the usual length has about this much for each µm of its width, in every generation of processes. */
const gatePicofaradsPerMicron = 2.34e-3;
const usualLength = 2;
/** The thinnest oxides. */
const mostPicofaradsPerSquareMicron = 0.012;
const noCapacitance = { perArea: 0, perEdge: 0 };

/**
 * A process of our own, for a netlist that comes without one. Its gates' capacitance follows from the netlist's usual
 * channel length, so it suits any generation, and sizes in the units of a drawing too.
 */
export function genericParameters(netlist: Netlist): Parameters {
  const perArea = gatePicofaradsPerMicron / medianLength(netlist);
  return {
    name: "default",
    lowThreshold: 0.4,
    highThreshold: 0.6,
    gate: { perArea: Math.min(perArea, mostPicofaradsPerSquareMicron) },
    layers: {
      nDiffusion: noCapacitance,
      pDiffusion: noCapacitance,
      poly: noCapacitance,
      metal: noCapacitance,
      metal2: noCapacitance,
    },
    diffusionExtension: 0,
    omitsGateEdge: false,
    samples: Object.entries(squareOhms).flatMap(([device, [low, high]]): ResistanceSample[] => [
      { device, use: "dynamic-low", width: 1, length: 1, ohms: low },
      { device, use: "dynamic-high", width: 1, length: 1, ohms: high },
    ]),
    devices: [],
  };
}

function medianLength({ transistors: { type, length } }: Netlist): number {
  const lengths = length.filter((_, row) => type[row] !== TransistorType.depletion).sort();
  return lengths[lengths.length >> 1] ?? usualLength;
}
