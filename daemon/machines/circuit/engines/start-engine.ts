import type { Engine as EngineName } from "../../machine-kind";
import type { Network } from "../network/network";
import { CompiledEngine } from "./compiled/compiled";
import type { Engine } from "./engine";
import type { Drives } from "./ports";
import { ReferenceEngine } from "./reference";

/** The results are the same, so the reference engine stands in wherever WebAssembly cannot have the memory. */
export function startEngine(name: EngineName, network: Network, drives: Drives): Engine {
  if (name === "reference") return new ReferenceEngine(network, drives);
  try {
    return new CompiledEngine(network, drives);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return new ReferenceEngine(network, drives);
  }
}
