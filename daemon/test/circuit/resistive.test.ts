// The resistive model as its users meet it. In the generic process a square of n is 12 kΩ low and 48 kΩ high, and of p 30 kΩ high.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Recording } from "../../disk/recording";
import { build } from "../../disk/build";
import { engines } from "../../machines/machine-kind";
import { blueprintOfFiles, inverter } from "./machine-support";

/** The same on both engines. */
function run(netlist, script, settings = {}, more = {}) {
  const blueprint = blueprintOfFiles({ "c.sim": netlist, "c.cmd": script, ...more }, settings);
  const [first, second] = engines.map((engine) => {
    const recording = Recording.start(blueprint, { engine });
    recording.run();
    return recording.report();
  });
  assert.deepEqual(second, first);
  assert.deepEqual(first.failures, []);
  return { levels: first.state.nodes, warnings: first.warnings.map(({ message }) => message) };
}

/** A load of 30 kΩ. */
const load = "p Gnd Vdd y 2 2\n";

suite("dividers", () => {
  test("devices in series weaken", () => {
    const stack = (count) =>
      Array.from(
        { length: count },
        (_, at) => `n a ${at ? `m${at}` : "y"} ${at + 1 < count ? `m${at + 1}` : "Gnd"} 2 2`,
      );
    assert.deepEqual(
      [1, 4].map((count) => run(load + stack(count).join("\n"), "h a\ns").levels.y),
      ["0", "1"],
    );
  });

  test("fingers add up, and so do stacks side by side over one foot", () => {
    const fingers = (count) => "n a y Gnd 8 2\n".repeat(count);
    const stacks = (count) =>
      Array.from({ length: count }, (_, at) => `n a y m${at} 4 2\nn a m${at} foot 4 2\n`).join("") +
      "n a foot Gnd 2 24";
    for (const pullDown of [fingers, stacks]) {
      assert.deepEqual(
        [1, 3].map((count) => run(load + pullDown(count), "h a\ns").levels.y),
        ["1", "0"],
      );
    }
  });

  test("a gate at X matters only if it could change the winner", () => {
    const levelWith = (length) => run(`${load}n a y Gnd ${length} 2`, "u a\ns").levels.y;
    assert.deepEqual([2, 16].map(levelWith), ["X", "1"]);
  });

  test("a node keeps its charge behind a gate at X, if the far side agrees", () => {
    const netlist = `${load}n a y Gnd 2 8\nn g y held 2 2\nC held 10`;
    assert.equal(run(netlist, "h a g\ns\nu g\ns").levels.held, "0");
    assert.equal(run(netlist, "h a g\ns\nl g\ns\nl a\ns\nu g\ns").levels.held, "X");
  });

  test("a diode does not pass back the fall of its own gate", () => {
    assert.equal(run(`${inverter}n y y held 2 2\nC held 10`, "l a\ns\nh a\ns").levels.held, "1");
  });

  test("parameters give the resistances", () => {
    const parameters =
      "resistance n-channel dynamic-low 2 2 90000\nresistance p-channel dynamic-high 2 2 10000";
    const netlist = `${load}n a y Gnd 2 2`;
    assert.equal(run(netlist, "h a\ns", { parameters: "c.prm" }, { "c.prm": parameters }).levels.y, "1");
  });
});

suite("shared charge", () => {
  const share = (...femtofarads) => {
    const netlist = `n g a b\nn g b c\n${femtofarads.map((value, at) => `C ${"abc"[at]} ${value}`).join("\n")}`;
    return run(netlist, "h a\nl b c g\ns\nx a b c\nh g\ns\nl g\ns");
  };

  test("several small charges outweigh a larger one", () => {
    assert.deepEqual([share(100, 80, 80).levels.a, share(100, 20, 20).levels.a], ["0", "1"]);
  });

  test("a close sharing is warned of", () => {
    assert.equal(
      share(110, 50, 50).warnings[0],
      "close contest: a is taken as 1 at 2.62 V of 5, by 110 fF at 1 against 100 fF at 0, shared with b and c",
    );
  });
});

suite("close contests", () => {
  const netlist = `${load}n a y Gnd 4 2`;

  test("one that lasts is decided, and warned of once with its voltage and both paths", () => {
    const { levels, warnings } = run(netlist, "h a\ns\nl a\ns\nh a\ns");
    assert.equal(levels.y, "0");
    assert.deepEqual(warnings, [
      "close contest: y is taken as 0 at 2.22 V of 5, by 30 kΩ high from Vdd through c.sim:1, against 24 kΩ low from Gnd through c.sim:2",
    ]);
  });

  test("one that passes is not", () => {
    const pulse = "p a Vdd b\nn a b Gnd\np Gnd Vdd y 2 2\nn a y m 2 2\nn b m Gnd 2 2";
    assert.deepEqual(run(pulse, "l a\ns\nh a\ns").warnings, []);
  });

  test("the band is wider at a gate that switches low", () => {
    const warningsWith = (gate) => run(`${load}n a y Gnd 2 2\n${gate}`, "h a\ns").warnings.length;
    assert.deepEqual(
      ["p y Vdd z 2 10\nn y z Gnd 2 4", "p y Vdd z 8 2\nn y z Gnd 2 16"].map(warningsWith),
      [0, 1],
    );
  });

  test("so is a stored charge that may flip a latch", () => {
    const latch = `${inverter}n y Gnd a 2 4\np y Vdd a 2 4\nn read a bus 2 8\nC bus `;
    const script = "h a\nl read bus\ns\nx a bus\ns\nh read\ns";
    assert.deepEqual(run(`${latch}5`, script).warnings, []);
    assert.deepEqual(run(`${latch}1000`, script).warnings, [
      "close contest: a is taken as still 1, but 1000 fF at 0 can pull it to about 0.947 V of 5 against its driver's 15 kΩ, which may flip its latch",
    ]);
  });

  for (const engine of engines) {
    test(`going back to the start gives it again, though no level changes, on the ${engine} engine`, () => {
      const files = { "c.sim": `${load}n Vdd y Gnd 4 2`, "c.cmd": "s" };
      const { machine } = Recording.start(blueprintOfFiles(files, { initialLevel: "any" }), { engine });
      const start = machine.snapshot();
      for (const until of [undefined, { moment: 1, subStep: 0 }, undefined]) {
        machine.restore(start);
        machine.run({ until });
      }
      assert.equal(machine.transcript.notes("warning").length, 1);
    });
  }
});

suite("nodes that set their own level", () => {
  test("a line that turns on its own precharge, through a long loop and only when enabled", () => {
    const buffer = (from, to) =>
      `p ${from} Vdd ${to}b\nn ${from} ${to}b Gnd\np ${to}b Vdd ${to}\nn ${to}b ${to} Gnd\n`;
    const or =
      "p off Vdd m\np late m preb\nn off preb Gnd\nn late preb Gnd\np preb Vdd pre\nn preb pre Gnd\n";
    const netlist = `p pre Vdd line\n${buffer("line", "early")}${buffer("early", "late")}${or}`;
    assert.deepEqual(
      [run(netlist, "h off\ns").levels.line, run(netlist, "l off\ns").levels.line],
      ["X", "1"],
    );
  });

  test("a keeper could rest at either level, and stays X", () => {
    assert.equal(run(`${inverter}p y Vdd a 8 2`, "s").levels.a, "X");
  });
});

suite("races", () => {
  const latch = (loadOnQ) =>
    `p s Vdd q\np qb Vdd q\nn s q m\nn qb m Gnd\np r Vdd qb\np q Vdd qb\nn r qb k\nn q k Gnd\nC q ${loadOnQ}\nC qb 10`;
  const releases = "l s r\ns\nh s r\ns\nl s r\ns\nh s r\ns";

  test("the lighter side of a latch that is let go wins, with one warning", () => {
    const { levels, warnings } = run(latch(100), releases);
    assert.deepEqual([levels.q, levels.qb, warnings.length], ["1", "0", 1]);
    assert.match(warnings[0], /^race: q, .*qb.* rough RC delays decided/);
  });

  test("a symmetrical one oscillates, and becomes X", () => {
    const { levels, warnings } = run(latch(10), releases);
    assert.equal(levels.q, "X");
    assert.match(warnings[0], /^oscillation/);
  });
});

suite("the choice of model", () => {
  const nameUnder = (settings) => blueprintOfFiles({ "c.sim": inverter }, settings).design.model.name;

  test("the ladder's own settings choose it", () => {
    const settings = [
      {},
      { model: "ladder" },
      { classFactor: 2 },
      { uniformStrength: true },
      { uniformStrength: false },
    ];
    assert.deepEqual(settings.map(nameUnder), ["resistive", "ladder", "ladder", "ladder", "resistive"]);
  });

  test("a slip is refused", () => {
    assert.throws(
      () => nameUnder({ model: "spice" }),
      /there is no model 'spice'; the models are resistive and ladder/,
    );
    assert.throws(() => nameUnder({ model: "resistive", classFactor: 3 }), /belong to the ladder model/);
  });
});

suite("circuits that classes of strength get wrong", () => {
  const folder = join(__dirname, "hard-circuits");
  for (const name of readdirSync(folder).filter((file) => file.endsWith(".cmd"))) {
    test(name, () => {
      const [resistive, ladder] = ["resistive", "ladder"].map((model) => {
        const recording = Recording.start(build(join(folder, name), { settings: { model } }));
        recording.run();
        return recording.report();
      });
      assert.deepEqual([resistive.failures, resistive.warnings], [[], []]);
      assert.notDeepEqual(ladder.failures, []);
    });
  }
});
