-- Static CMOS gates, for the adder and the field unit.

Vdd: node;

Inverter: circuit[in, out] = {
  up: CTran[in, Vdd, out | W ← 12];
  down: ETran[in, out, Gnd];
};

Nand: circuit[a, b, out] = {
  between: node;
  upA: CTran[a, Vdd, out | W ← 12];
  upB: CTran[b, Vdd, out | W ← 12];
  downA: ETran[a, out, between | W ← 8];
  downB: ETran[b, between, Gnd | W ← 8];
};

Nor: circuit[a, b, out] = {
  between: node;
  upA: CTran[a, Vdd, between | W ← 24];
  upB: CTran[b, between, out | W ← 24];
  downA: ETran[a, out, Gnd];
  downB: ETran[b, out, Gnd];
};

And: circuit[a, b, out] = {
  opposite: node;
  gate: Nand[a, b, opposite];
  restore: Inverter[opposite, out];
};

Or: circuit[a, b, out] = {
  opposite: node;
  gate: Nor[a, b, opposite];
  restore: Inverter[opposite, out];
};

-- The gate that it shares tells, for nothing, whether both inputs are high.
Xor: circuit[a, b, out, notBoth] = {
  notOnlyA, notOnlyB: node;
  both: Nand[a, b, notBoth];
  onlyA: Nand[a, notBoth, notOnlyA];
  onlyB: Nand[b, notBoth, notOnlyB];
  either: Nand[notOnlyA, notOnlyB, out];
};

-- Two transmission gates choose an input, and two inverters restore its strength.
Choose: circuit[select, notSelect, ifLow, ifHigh, out] = {
  chosen, opposite: node;
  lowN: ETran[notSelect, ifLow, chosen];
  lowP: CTran[select, ifLow, chosen | W ← 12];
  highN: ETran[select, ifHigh, chosen];
  highP: CTran[notSelect, ifHigh, chosen | W ← 12];
  sense: Inverter[chosen, opposite];
  drive: Inverter[opposite, out];
};
