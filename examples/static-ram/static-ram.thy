-- A static RAM of four words of four bits, in CMOS. static-ram.cmd tests it.
-- While the clock is low the bit lines are precharged. While it is high, one word is read or written.

Vdd: node;

Inverter: circuit[in, out] = {
  up: CTran[in, Vdd, out | W ← 12];
  down: ETran[in, out, Gnd];
};

And3: circuit[in{0:2}, out] = {
  notOut, upper, lower: node;
  up{0:2}: CTran[in{0:2}, Vdd, notOut | W ← 12];
  down0: ETran[in0, notOut, upper | W ← 12];
  down1: ETran[in1, upper, lower | W ← 12];
  down2: ETran[in2, lower, Gnd | W ← 12];
  restore: Inverter[notOut, out];
};

-- The six-transistor cell. Its parameters are widths. A read must not flip it, and a write must.
Cell: circuit[word, bit, notBit | pullDown ← 8, access ← 4, pullUp ← 2]
  asserts[pullDown >= 2*access, access > pullUp] = {
  q, notQ: node;
  up: CTran[notQ, Vdd, q | W ← pullUp];
  down: ETran[notQ, q, Gnd | W ← pullDown];
  notUp: CTran[q, Vdd, notQ | W ← pullUp];
  notDown: ETran[q, notQ, Gnd | W ← pullDown];
  pass: ETran[word, bit, q | W ← access];
  notPass: ETran[word, notBit, notQ | W ← access];
};

-- Precharges a bit line, and empties it if discharge is high during a write.
BitLine: circuit[line, clock, write, discharge] = {
  upper, lower: node;
  wire: capacitor[line, Gnd] = 200fF;
  precharge: CTran[clock, Vdd, line | W ← 12];
  strobe: ETran[clock, line, upper | W ← 24];
  select: ETran[write, upper, lower | W ← 24];
  pull: ETran[discharge, lower, Gnd | W ← 24];
};

-- One bit of every word.
Column: circuit[word{0:3}, clock, write, in, out] = {
  bit, notBit, notIn: node;
  cell{0:3}: Cell[word{0:3}, bit, notBit];
  complement: Inverter[in, notIn];
  left: BitLine[bit, clock, write, notIn];
  right: BitLine[notBit, clock, write, in];
  sense: Inverter[notBit, out];
};

circuit = {
  clock, write, a{1:0}, in{3:0}, out{3:0}: node;
  notA{1:0}, word{0:3}: node;

  complement{1:0}: Inverter[a{1:0}, notA{1:0}];
  decode0: And3[notA1, notA0, clock, word0];
  decode1: And3[notA1, a0, clock, word1];
  decode2: And3[a1, notA0, clock, word2];
  decode3: And3[a1, a0, clock, word3];

  column{3:0}: Column[word{0:3}, clock, write, in{3:0}, out{3:0}];
};
