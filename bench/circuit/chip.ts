import type { Blueprint } from "../../daemon/index";
import { outsideFile, tarragon } from "../kit";

export const [netlist, script, program] = ["6502.sim", "6502.cmd", "6502-program.hex"].map((name) =>
  outsideFile(`corpus/chips/${name}`),
);

/** The 6502 and a RAM cell that holds its test program, with a script that resets it and then runs the clock. */
export function wired6502(halfCycles: number): Blueprint {
  const ram = {
    name: "ram",
    behaviour: "Ram",
    pins: { address: "ab{15:0}", data: "db{7:0}", write: "rw", enable: "clk0" },
    activeLow: ["write"],
    parameters: { inDoubt: 0 },
    contents: program,
  };
  const reset = ["l res clk0 so", "h rdy irq nmi", "s", "clock clk0 1 0", "c 8", "h res", "s"];
  return tarragon.wireCircuit(netlist, {
    cells: [ram],
    script: [...reset, `c ${halfCycles / 2}`].join("\n"),
  });
}
