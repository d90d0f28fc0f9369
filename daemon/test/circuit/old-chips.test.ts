// Visual 6502's other two processors run a program, and do under the resistive model what they do under the ladder.
import assert from "node:assert/strict";
import { join } from "node:path";
import { wireCircuit } from "../../disk/build";
import { visual6502 } from "../../../language/test/support/outside";
import { Circuit } from "../../machines/circuit/library";

/** Both programs store the Fibonacci numbers, modulo 256, from here on. */
const table = 0x100;
const fibonacci = [1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144, 233, 121, 98, 219, 61];

const chips = {
  6800: {
    // LDS #3FF; LDX #100; LDAA #1; CLRB; loop: PSHA; ABA; PULB; STAA 0,X; INX; BRA loop
    memory: { 0: "8e03ff ce0100 8601 5f 36 1b 33 a700 08 20f8", 0xfffe: "0000" },
    start: "reset=0 tsc=0 dbe=0 phi2=0 phi1=0 halt=1 irq=1 nmi=1",
    release: "reset=1",
    cycle(set, access, port) {
      set("phi1=1");
      set("phi1=0");
      set("phi2=1 dbe=1");
      if (port("vma").read() === 1) access(port("rw").read() === 0);
      set("phi2=0");
      set("dbe=0");
    },
  },
  z80: {
    // LD SP,400; LD HL,100; LD A,1; LD B,0; loop: PUSH AF; ADD A,B; POP BC; LD (HL),A; INC HL; JR loop
    memory: { 0: "310004 210001 3e01 0600 f5 80 c1 77 23 18f9" },
    start: "_reset=0 clk=1 _busrq=1 _int=1 _nmi=1 _wait=1",
    release: "_reset=1",
    settings: { initialLevel: "any" },
    cycle(set, access, port) {
      for (const level of [0, 1]) {
        set(`clk=${level}`);
        if (port("_rd").read() === 0 || port("_wr").read() === 0) access(port("_wr").read() === 0);
        else port("db{7:0}").release();
      }
    },
  },
};

function run(path, { memory, start, release, settings, cycle }, model) {
  const bytes = Buffer.alloc(0x10000);
  for (const [address, hex] of Object.entries(memory))
    bytes.write(hex.replaceAll(" ", ""), Number(address), "hex");
  const circuit = new Circuit(wireCircuit(path, { settings: { ...settings, model } }).design);
  const port = (name) => circuit.port(name);
  const set = (levels) => {
    for (const [, name, level] of levels.matchAll(/(\w+)=(\d)/g)) port(name).drive(Number(level));
    circuit.settle();
  };
  const accesses = [];
  const access = (isWrite) => {
    const address = port("ab{15:0}").read();
    if (isWrite) port("db{7:0}").release();
    else port("db{7:0}").drive(bytes[address] ?? 0);
    circuit.settle();
    if (isWrite) bytes[address] = port("db{7:0}").read();
    accesses.push(`${isWrite ? "write" : "read"} ${address}`);
  };
  set(start);
  for (let count = 0; count < 16; count++) cycle(set, () => port("db{7:0}").drive(0), port);
  set(release);
  for (let count = 0; count < 1000; count++) cycle(set, access, port);
  return { accesses, stored: [...bytes.subarray(table, table + fibonacci.length)] };
}

suite("Visual 6502's other chips", () => {
  for (const [name, chip] of Object.entries(chips)) {
    test(`the ${name} comes out of reset and runs a program, alike under both models`, function () {
      const path = join(visual6502(this), `chip-${name}/transdefs.js`);
      const [ladder, resistive] = ["ladder", "resistive"].map((model) => run(path, chip, model));
      assert.deepEqual(ladder.stored, fibonacci);
      assert.deepEqual(resistive, ladder);
    });
  }
});
