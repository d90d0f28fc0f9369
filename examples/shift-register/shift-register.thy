-- A four-bit dynamic shift register in nMOS, on a two-phase clock. shift-register.cmd tests it.

! nmos.thy

Vdd: node;

Stage: circuit[in, phi1, phi2, out] = {
  half: node;
  first: DynamicLatch[in, phi1, half];
  second: DynamicLatch[half, phi2, out];
};

circuit = {
  in, phi1, phi2, q{0:3}: node;
  stage0: Stage[in, phi1, phi2, q0];
  stage{1:3}: Stage[q{0:2}, phi1, phi2, q{1:3}];
};
