import { Drive, L, X } from "../network/signals";
import { Simulator, type SimulatorOptions } from "./simulator";

/** A ring that is let go oscillates whatever we choose, and should not take long to show it. */
const waveLimit = 200;

/**
 * Puts a circuit into one of the states in which it might find itself when the power comes on.
 *
 * Some chips cannot be reset from X, though they can from every real state, because their reset is let in by logic
 * that it has yet to reset. Making every node L is no cure: both halves of each latch then rise together, and race.
 * So we decide one node at a time. Each that is still X is held at L while the rest settles, and then let go.
 */
export function powerUp(target: Simulator, engine: SimulatorOptions["engine"]): void {
  const { network } = target;
  // It has no cells, which would take all this for real.
  const simulator = new Simulator(network, { engine, waveLimit });
  simulator.settle();
  for (let node = 0; node < network.nodeCount; node++) {
    if (simulator.level(node) !== X) continue;
    for (const drive of [Drive.infinite, Drive.none]) {
      simulator.drive(node, L, drive);
      simulator.settle();
    }
  }
  for (let node = 0; node < network.nodeCount; node++) target.store(node, simulator.level(node));
}
