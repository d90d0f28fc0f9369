import { Drive, L, X } from "../network/signals";
import { Simulator, type SimulatorOptions } from "./simulator";

/** A ring that is let go oscillates whatever we choose, and should not take long to show it. */
const waveLimit = 200;

/**
 * Puts a circuit into one of the states in which it might find itself when the power comes on.
 *
 * Some chips cannot be reset from X, though they can from every real state, because their reset is let in by logic
 * that it has yet to reset. Making every node L is no cure: both halves of each latch then rise together, and race.
 * So we decide one node at a time, by holding it at L while the rest settles. The model chooses the order.
 */
export function powerUp(target: Simulator, engine: SimulatorOptions["engine"]): void {
  // It has no behavioural cells, since they would keep state from these trial levels.
  const simulator = new Simulator(target.model, { engine, waveLimit, isRough: true });
  const drive = (node: number, strength: Drive): void => {
    simulator.drive(node, L, strength);
    simulator.settle();
  };
  simulator.settle();
  target.model.powerUp({
    isUnknown: (node) => simulator.level(node) === X,
    hold: (node) => drive(node, Drive.infinite),
    release: (node) => drive(node, Drive.none),
  });
  simulator.levels.forEach((_, node) => target.store(node, simulator.level(node)));
}
