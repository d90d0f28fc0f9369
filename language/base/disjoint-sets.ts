/** Union-find over small numbers. A set is known by its least member. */
export class DisjointSets {
  private parents = new Int32Array(0);
  size = 0;

  constructor(size = 0) {
    this.add(size);
  }

  /** Takes in the next `count` numbers, each in a set by itself. */
  add(count: number): void {
    if (this.size + count > this.parents.length) {
      const old = this.parents;
      this.parents = new Int32Array(this.size * 2 + count);
      this.parents.set(old);
    }
    for (const end = this.size + count; this.size < end; this.size++) this.parents[this.size] = this.size;
  }

  /** Puts each of the first `size` numbers in a set by itself. */
  reset(size: number): void {
    for (let item = 0; item < size; item++) this.parents[item] = item;
  }

  rootOf(start: number): number {
    const { parents } = this;
    let item = start;
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  }

  /** Returns whether they were apart. */
  join(first: number, second: number): boolean {
    const one = this.rootOf(first);
    const other = this.rootOf(second);
    this.parents[Math.max(one, other)] = Math.min(one, other);
    return one !== other;
  }
}
