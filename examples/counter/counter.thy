-- A four-bit synchronous counter in static CMOS. counter.cmd tests it.

-- W is the width of the n device. Holes are slower than electrons, so the p device is three times as wide.
Inverter: circuit[in, out | W ← 4, L ← 2] asserts[W >= 2, L >= 2] = {
  up: CTran[in, Vdd, out | W ← 3*W, L ← L];
  down: ETran[in, out, Gnd | W ← W, L ← L];
};

Nand: circuit[a, b, out] = {
  between: node;
  upA: CTran[a, Vdd, out | W ← 12];
  upB: CTran[b, Vdd, out | W ← 12];
  downA: ETran[a, out, between | W ← 8];
  downB: ETran[b, between, Gnd | W ← 8];
};

-- Follows d while open is high, and holds it otherwise. The output is inverted.
Latch: circuit[d, open, shut, out] = {
  stored: node;
  passN: ETran[open, d, stored];
  passP: CTran[shut, d, stored | W ← 12];
  drive: Inverter[stored, out];
  -- Long and narrow, so that whatever comes through the pass gate overpowers it.
  keeper: Inverter[out, stored | W ← 2, L ← 16];
};

-- Takes d when the clock rises.
FlipFlop: circuit[d, clock, notClock, q] = {
  middle: node;
  master: Latch[d, notClock, clock, middle];
  slave: Latch[middle, clock, notClock, q];
};

HalfAdder: circuit[a, b, sum, carry] = {
  notBoth, notOnlyA, notOnlyB: node;
  both: Nand[a, b, notBoth];
  onlyA: Nand[a, notBoth, notOnlyA];
  onlyB: Nand[b, notBoth, notOnlyB];
  either: Nand[notOnlyA, notOnlyB, sum];
  carrier: Inverter[notBoth, carry];
};

-- One bit: it adds the carry to itself on each clock, or becomes 0 if notReset is low.
Stage: circuit[clock, notClock, notReset, carryIn, q, carryOut] = {
  sum, notNext, next: node;
  adder: HalfAdder[q, carryIn, sum, carryOut];
  clear: Nand[sum, notReset, notNext];
  restore: Inverter[notNext, next];
  state: FlipFlop[next, clock, notClock, q];
};

Vdd: node;

circuit = {
  clock, reset, enable, q{3:0}, overflow: node;
  notClock, notReset, carry{1:3}: node;

  clockInverter: Inverter[clock, notClock | W ← 16];
  resetInverter: Inverter[reset, notReset | W ← 8];
  bit0: Stage[clock, notClock, notReset, enable, q0, carry1];
  bit{1:2}: Stage[clock, notClock, notReset, carry{1:2}, q{1:2}, carry{2:3}];
  bit3: Stage[clock, notClock, notReset, carry3, q3, overflow];
};
