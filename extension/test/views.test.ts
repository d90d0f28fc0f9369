import assert from "node:assert/strict";
import { parseDestination } from "../views/navigation/destination";
import { mentionsIn } from "../views/kit/mentions";
import { layOut } from "../views/picture/page/schematic";
import { spell } from "../views/waveforms/page/radix";
import { alignedByTime, differences, tracesOf } from "../views/waveforms/page/traces";
import { Viewport } from "../views/waveforms/page/viewport";

/** A column for each digit, a tick apart unless `ticks` are given. */
const columnsOf = (digits, ticks = []) =>
  Array.from(digits, (value, at) => ({
    from: at,
    to: at,
    time: { ticks: ticks[at] ?? at, unit: "ns" },
    changes: [{ signal: 0, value }],
  }));
const traceOf = (columns) => tracesOf(columns, 1)[0];

suite("what the views work out", () => {
  test("a bus in each radix", () => {
    const radixes = ["hexadecimal", "unsigned", "signed", "binary", "octal", "text"];
    const inEach = (digits) => radixes.map((radix) => spell(digits, radix));
    assert.deepEqual(inEach("11000001"), ["C1", "193", "-63", "11000001", "301", "·"]);
    assert.deepEqual(inEach("0100000X"), ["4X", "X", "X", "0100000X", "10X", "X"]);
    assert.equal(spell("1".repeat(64), "unsigned"), "18446744073709551615");
    assert.equal(spell("1000001".padStart(32, "0"), "text"), "A");
  });

  test("where two versions differ", () => {
    const found = differences(traceOf(columnsOf("0011X0")), traceOf(columnsOf("01010011")));
    assert.deepEqual(found, [
      { from: 1, until: 3 },
      { from: 4, until: 5 },
    ]);
  });

  test("a version with more moments in the same time does not differ", () => {
    const now = columnsOf("010", [0, 10, 20]);
    const before = alignedByTime(columnsOf("00110", [0, 5, 10, 15, 20]), now);
    assert.deepEqual(traceOf(before), traceOf(now));
  });

  suite("the moments in view", () => {
    const spanOf = ({ from, length }) => [from, length];

    function viewportOn(cursor, lastMoment) {
      const viewport = Object.assign(new Viewport(), { width: 1000 });
      viewport.follow(cursor, lastMoment);
      return viewport;
    }

    test("a short run is shown whole, and a long one round the cursor", () => {
      assert.deepEqual(spanOf(viewportOn(3, 99)), [0, 100]);
      assert.deepEqual(spanOf(viewportOn(5000, 9999)), [4950, 100]);
      assert.deepEqual(spanOf(viewportOn(9999, 9999)), [9900, 100]);
    });

    test("a zoom keeps its pivot at the same pixel, and goes neither below four moments nor beyond the run", () => {
      const viewport = viewportOn(0, 99);
      viewport.zoom(1 / 4, 40);
      assert.deepEqual([...spanOf(viewport), viewport.xOf(40), viewport.momentAt(400)], [30, 25, 400, 40]);
      viewport.zoom(1 / 1000, 40);
      assert.equal(viewport.length, 4);
      viewport.zoom(1000, 40);
      assert.deepEqual(spanOf(viewport), [0, 100]);
    });

    test("a pan stops at the end, and a chosen zoom lasts as the run grows, until it is fitted", () => {
      const viewport = viewportOn(0, 99);
      viewport.zoom(1 / 2, 0);
      viewport.pan(1e6);
      viewport.follow(60, 199);
      assert.deepEqual(spanOf(viewport), [50, 50]);
      viewport.fit();
      viewport.follow(60, 299);
      assert.deepEqual(spanOf(viewport), [0, 300]);
    });
  });

  test("what may be typed as a moment", () => {
    const typed = ["1,000", "12.3", "0.24 us", "5 cycles", "soon"];
    assert.deepEqual(
      typed.map((text) => parseDestination(text, "ps")),
      [{ moment: 1000 }, { moment: 12, subStep: 3 }, { ticks: 240_000 }, undefined, undefined],
    );
    assert.deepEqual(parseDestination("5 cycles", "cycle"), { ticks: 5 });
  });

  test("the names in a line", () => {
    const names = (line, language) => mentionsIn(line, language).map(({ name }) => name);
    assert.deepEqual(names("h c bit0/q#", "irsim"), ["c", "bit0/q#"]);
    assert.deepEqual(names('write pay accounts 1 "a b" -- c', "alpine"), ["pay", "accounts[1]"]);
    assert.deepEqual(names("q{3:0}, in: node;", "thyme"), ["q{3:0}", "in", "node"]);
  });

  test("a NAND is drawn as on paper: two side by side above, and two in a column below", () => {
    const nodes = ["node", "supply", "supply", "node"].map((role, at) => ({ role, level: "1101"[at] }));
    const transistors = [
      [0, 1],
      [1, 0],
      [3, 0],
      [2, 3],
    ].map(([source, drain]) => ({ source, drain, relation: "channel" }));
    const { wires, placed } = layOut({ nodes, transistors });
    assert.deepEqual(wires, [0, 3]);
    assert.deepEqual(
      placed.map(({ column, fromRow }) => [column, fromRow]),
      [
        [0, -1],
        [1, -1],
        [0, 0],
        [0, 1],
      ],
    );
  });
});
