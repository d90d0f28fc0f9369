import assert from "node:assert/strict";
import { DragonMachine } from "../../machines/dragon/machine";
import { MainMemory } from "../../machines/dragon/processor/memory";
import { engines } from "../../machines/machine-kind";
import { endOf } from "../../machines/point";
import { blueprintOf, machineOf } from "./support";

function byTurns(text, engine, batch) {
  const { design } = blueprintOf(text);
  const memory = new MainMemory(design.image, 2, 3);
  const dragons = [0, 1, 2].map(() => new DragonMachine(design, { engine, memory, hotAfter: 2 }));
  const runs = (dragon) => dragon.run({ until: endOf(dragon.point.moment + batch) }).reason !== "ended";
  while (dragons.map(runs).includes(true));
  return memory.read(0x5000);
}

suite("a Dragon as part of a larger machine", () => {
  const counting = (increment) =>
    `LC 500; LC 0x5000; again: ${increment}; RSUB LOCAL 0, LOCAL 0, CONSTANT 1; JLT CONSTANT 0, LOCAL 0, again`;

  test("processors that share a memory lose updates, alike on both engines, unless they use CST", () => {
    const racy = engines.map((engine) => byTurns(counting("RSB 0; ADDB 1; PSB 0"), engine, 47));
    assert.ok(racy[0] < 1500 && racy[0] === racy[1], String(racy));
    const atomic = counting(
      "ASL 1; RSB 0; DUP; RADD Under, Under, CONSTANT 1; CST 0; JNE PopTop, PopUnder, again; ASL 1",
    );
    assert.deepEqual(
      engines.map((engine) => byTurns(atomic, engine, 47)),
      [1500, 1500],
    );
  });

  test("a device has the addresses that the standard ones leave free, and can interrupt", () => {
    const writes = [];
    const io = {
      read: (address, command) => address + command,
      write: (...all) => (writes.push(all), machine.interrupt()),
    };
    const machine = machineOf("IOD 40, 2; IOD 41, 7", { io });
    machine.run({});
    assert.deepEqual([writes, machine.summary().state.status], [[[41, 42, 7]], 0x01000003]);
  });

  test("a shadow sees each instruction that it covers, and can end the run", () => {
    for (const engine of engines) {
      const seen = [];
      const check = ({ a, b, value }) => (seen.push([a, b, value]) === 100 ? "the adder gave 7" : undefined);
      const shadow = { covers: ({ kind, alu }) => kind === "compute" && alu === "SAdd", check };
      const machine = machineOf("LC 0; again: ADDB 2; RXOR Above, Top, Top; J again", { engine, shadow });
      assert.equal(machine.run({}).ending, "fault");
      assert.deepEqual(seen.at(-1), [198, 2, 200]);
      assert.match(machine.transcript.notes("failure")[0].message, /^the adder gave 7 \(at 0x102001/);
    }
  });
});
