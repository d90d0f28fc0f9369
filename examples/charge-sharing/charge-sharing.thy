-- A domino AND gate with a bug in it. charge-sharing.cmd finds the bug, and README.md tells how to mend it.

Vdd: node;

circuit = {
  clock, a, b, out: node;
  held, between, foot: node;

  -- While the clock is low, held is charged.
  precharge: CTran[clock, Vdd, held | W ← 12];

  -- While it is high, held is emptied if a and b are both high.
  passA: ETran[a, held, between | W ← 8];
  passB: ETran[b, between, foot | W ← 8];
  evaluate: ETran[clock, foot, Gnd | W ← 8];

  -- In the layout, passA and passB ended up far apart.
  longWire: capacitor[between, Gnd] = 300fF;

  up: CTran[held, Vdd, out | W ← 12];
  down: ETran[held, out, Gnd];
};
