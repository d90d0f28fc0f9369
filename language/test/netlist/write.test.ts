import assert from "node:assert/strict";
import { nodeCapacitances } from "../../circuit/netlist/classes";
import { NetlistNames, nodeName } from "../../circuit/netlist/names";
import { tidy } from "../../circuit/netlist/numbers";
import { sharedFile } from "../support/outside";
import { thyme, twoInverters } from "../thyme/support";
import { exampleSources, samples } from "./samples";
import { devicesOf, netlistOf, readFile, written } from "./support";

/** Without the names of devices, which neither format keeps, and with one name for ground. */
const wiringOf = (netlist) =>
  devicesOf(netlist).map((line) => line.replace(/^\S+: /, "").replace(/(?<= )(0|gnd)(?= )/gi, "Gnd"));

suite("writing netlists", () => {
  test("as .sim", () => {
    const { text, notes } = written(thyme(twoInverters), "sim");
    assert.equal(
      text,
      "| units: 100 tech: scmos format: MIT\n| flattened by Tarragon\n" +
        "n a b/mid Gnd 2 4\np a b/mid Vdd 2 8\nn b/mid y Gnd 2 12\np b/mid y Vdd 2 24\nC y Gnd 200\n",
    );
    assert.deepEqual(notes, ["this format has no generators, so it lacks 1 generator ('?2')"]);
  });

  test("names that .sim would confuse are changed, and supplies get the names that it knows", () => {
    const netlist = thyme(
      "power, a, A, $a_2$, $b c$, vss: node; ?: voltage[power, Gnd] = 3; ?: ETran[a, A, power]; ?: ETran[$a_2$, $b c$, vss]",
    );
    const { text, notes } = written(netlist, "sim");
    assert.deepEqual(text.split("\n").slice(2, -1), [
      "n a A_2 Vdd 2 4",
      "n $a_2$ $b_c$ vss_2 2 4",
      "= Vdd power",
    ]);
    assert.equal(notes[0], "the node 'A' is written as 'A_2'");
  });

  test("the examples come back the same from .sim and from SPICE", () => {
    const files = exampleSources(".thy");
    for (const name of Object.keys(files).filter((one) => one !== "nmos.thy")) {
      const netlist = netlistOf({ [name]: "", ...files });
      for (const format of ["sim", "spice"]) {
        assert.deepEqual(
          wiringOf(netlistOf({ [`a.${format}`]: written(netlist, format).text })),
          wiringOf(netlist),
          name,
        );
      }
    }
  });

  test("generators and controls come back from SPICE", () => {
    const timesOf = ({ generators, controls }) => [
      generators.map(({ onFs, offFs, periodFs }) => [onFs, offFs, periodFs]),
      controls.runs[0].endFs,
    ];
    const netlist = thyme(
      `${twoInverters} p, q: node; ?: OneShot[p | tDelay ← 3ns]; ?: Step[q | tDelay ← 1ns]`,
    );
    assert.deepEqual(timesOf(netlistOf({ "a.spice": written(netlist, "spice").text })), timesOf(netlist));
  });

  test("the 6502 comes back from .sim with all its names and sizes", function () {
    const { netlist } = readFile(sharedFile(this, "corpus/chips/6502.sim"));
    const copy = netlistOf({ "a.sim": written(netlist, "sim").text });
    const [names, sizes, copiedSizes] = [
      new NetlistNames(copy),
      nodeCapacitances(netlist),
      nodeCapacitances(copy),
    ];
    for (const [name, node] of new NetlistNames(netlist).all())
      assert.equal(tidy(copiedSizes[names.findNode(name)]), tidy(sizes[node]), nodeName(netlist, node));
  });

  test("as JSON", () => {
    const { title, nodes, transistors, cells, buses, resistors } = JSON.parse(
      written(netlistOf({ "a.thy": samples["a.thy"] }), "json").text,
    );
    const { at, ...first } = transistors[0];
    assert.deepEqual(first, {
      name: "i1/n",
      type: "n",
      gate: "a2",
      source: "a1",
      drain: "Gnd",
      length: 2,
      width: 6,
    });
    assert.deepEqual([title, at.line, nodes[1].fixed, resistors], ["a", 3, { volts: 5, level: "1" }, []]);
    assert.deepEqual(
      [cells[0].pins.data, buses[0].nodes],
      [
        ["d1", "d0"],
        ["a2", "a1", "a0"],
      ],
    );
  });
});
