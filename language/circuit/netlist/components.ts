import { Groups } from "../../base/groups";

/** Nodes, and the switches between them. Both a netlist and a network that runs can be seen so. */
export interface ChannelGraph {
  /** By node: the switches that have an end on it. */
  readonly switchesAt: Groups;
  across(one: number, from: number): number;
  isFixed(node: number): boolean;
  /** Whether a switch could ever carry a signal. */
  isLive(one: number): boolean;
}

/**
 * The channel-connected components: nodes that switches could join are in one. Fixed nodes join nothing, and are in
 * none. Components are numbered in the order of their lowest nodes, and list their members as reached from there.
 */
export class ChannelComponents {
  /** By node: its component, or −1 if it is fixed. */
  readonly componentOf: Int32Array;
  readonly nodes: Groups;
  readonly switches: Groups;

  constructor(graph: ChannelGraph) {
    const { switchesAt } = graph;
    const componentOf = (this.componentOf = new Int32Array(switchesAt.count).fill(-1));
    const reached: number[] = [];
    let count = 0;
    const reach = (node: number): void => {
      if (componentOf[node] >= 0 || graph.isFixed(node)) return;
      componentOf[node] = count;
      reached.push(node);
    };
    for (let first = 0, next = 0; first < switchesAt.count; first++) {
      reach(first);
      if (next === reached.length) continue;
      for (; next < reached.length; next++)
        switchesAt.forEach(
          reached[next],
          (one) => graph.isLive(one) && reach(graph.across(one, reached[next])),
        );
      count++;
    }
    this.nodes = new Groups(count, (add) => reached.forEach((node) => add(componentOf[node], node)));
    this.switches = new Groups(count, (add) => {
      for (const node of reached) {
        switchesAt.forEach(node, (one) => {
          const other = graph.across(one, node);
          if (graph.isLive(one) && (other > node || componentOf[other] < 0)) add(componentOf[node], one);
        });
      }
    });
  }

  get count(): number {
    return this.nodes.count;
  }
}
