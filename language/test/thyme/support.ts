import { codesOf, devicesOf, messagesOf, netlistOf, read } from "../netlist/support";

export const thyme = (text, options = {}) => netlistOf({ "a.thy": text }, options);
export const faults = (text, options = {}) => messagesOf(read({ "a.thy": text }, options));
export const codes = (text) => codesOf(read({ "a.thy": text }));
export const devices = (text, options = {}) => devicesOf(thyme(text, options));

export const twoInverters = `-- two inverters in a row
circuit[Lambda _ 1] = {
  ! SignalGenerators
  Vdd, a, y: node;
  supply: voltage[Vdd, Gnd] = 5V;
  Inv: circuit[in, out | W _ 4] asserts[W > 0] = {
    n: ETran[in, out, Gnd | W _ W];
    p: CTran[in, out, Vdd | W _ 2*W]
  };
  Buf: circuit[in, out] = {
    mid: node;
    first: Inv[in, mid];
    second: Inv[mid, out | W _ 12]
  };
  b: Buf[a, y];
  ?: capacitor[y, Gnd] = 0.2pF;
  ?: RectWave[a | period _ 40ns, width _ 20ns, tRise _ 2ns, tFall _ 2ns, tDelay _ 10ns]
};
print[a, b/mid, y];
run[tMax _ 60ns];
`;
