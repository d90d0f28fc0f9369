/** Whole numbers below a bound, from a seed. Streams record only the seed, so the sequence must never change. */
export function randomFrom(seed: number): (bound: number) => number {
  let counter = seed;
  return (bound) => {
    // A Weyl sequence, scrambled by multiplying and shifting.
    counter = (counter + 0x9e3779b9) | 0;
    let bits = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return Math.floor((((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32) * bound);
  };
}
