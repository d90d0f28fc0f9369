-- Ratioed nMOS cells. Whoever includes this file declares Vdd.

-- The depletion load is always on, so the pull-down has to win a fight: ratio is by how much.
Inverter: circuit[in, out | ratio ← 4] asserts[ratio >= 4] = {
  load: DTran[out, out, Vdd | W ← 2, L ← ratio];
  down: ETran[in, out, Gnd | W ← 4, L ← 2];
};

-- Keeps a bit as charge on the inverter's gate. The output is inverted.
DynamicLatch: circuit[in, phase, out] = {
  stored: node;
  pass: ETran[phase, in, stored];
  -- A pass transistor gives a poor high, so this inverter needs twice the usual ratio.
  restore: Inverter[stored, out | ratio ← 8];
};
