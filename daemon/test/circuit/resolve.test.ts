import assert from "node:assert/strict";
import { basename } from "node:path";
import { memoryFiles } from "../../../language/source/file-system";
import { Loader } from "../../../language/source/loader";
import { Recording } from "../../disk/recording";
import { buildWith } from "../../disk/build";

const inverter = "| units: 100 tech: scmos\np in Vdd out 2 8\nn in Gnd out 2 4\n";
const cells = `* cells
.param wn=1u
.subckt inv in out vdd wp=2u
mp out in vdd vdd pmos l=1u w=wp
mn out in 0 0 nmos l=1u w=wn
.ends
.subckt wire in out
r1 in out 1
.ends`;
const thyme = "Inv: circuit[in, out | W ← 4] = { n: ETran[in, out, Gnd | W ← W] };";

/** Builds the first of the files. */
function built(files, options = {}) {
  const loader = new Loader(memoryFiles(files));
  const { blueprint, problems } = buildWith(loader, Object.keys(files)[0], options);
  return {
    blueprint,
    netlist: blueprint?.design.netlist,
    read: loader.sources.map(({ path }) => basename(path)).sort(),
    messages: problems.map(({ file, line, column, severity, message }) => {
      return `${basename(file)}:${line}:${column} ${severity}: ${message}`;
    }),
  };
}

function outputOf({ blueprint }) {
  const recording = Recording.start(blueprint);
  recording.run();
  return recording.report().output;
}

suite("finding a script's design", () => {
  const twoNetlists = { "t.sim": inverter, "other.sim": inverter, "paired.sim": inverter };
  const editorSettings = { "stimulus.netlists": { "t*": "paired.sim" } };

  test("what is given overrules the comment, then come the editor's settings, then the file of the same name", () => {
    const stated = { "t.cmd": "| tarragon: other.sim\ns", ...twoNetlists };
    const plain = { "t.cmd": "s", ...twoNetlists };
    assert.equal(built({ "t.sim": "", ...stated }, { editorSettings }).netlist.title, "t");
    assert.equal(built(stated, { editorSettings }).netlist.title, "other");
    assert.equal(built(plain, { editorSettings }).netlist.title, "paired");
    assert.equal(built(plain).netlist.title, "t");
  });

  test("a comment may be Tcl's or a vector file's, stand on several lines, and quote a path", () => {
    const files = { "my cells/lib.sp": cells };
    for (const [name, text] of [
      ["t.cmd", '# tarragon: "my cells/lib.sp"\nh in\n  #tarragon: --top=inv'],
      ["t.oracle", '-- tarragon: "my cells/lib.sp" --top inv\nin: in\nout: out\n0 | 1'],
    ]) {
      const { netlist, messages } = built({ [name]: text, ...files });
      assert.deepEqual([messages, netlist.title], [[], "inv"]);
    }
  });

  test("a netlist takes the settings of the script that it finds, and a flag overrules each alone", () => {
    const files = { "t.sp": cells, "t.cmd": "| tarragon: --top inv --set wp=3u --set wn=5u --step-limit 7" };
    const { blueprint, netlist } = built(files, { settings: { set: "WN=6u" } });
    assert.deepEqual([...netlist.transistors.width], [3, 6]);
    assert.equal(blueprint.design.model.waveLimit, 7);
  });

  test("each fault in a comment is told at its word", () => {
    const faultOf = (words) => built({ "t.cmd": `| tarragon: ${words}`, "t.sim": inverter }).messages.join();
    assert.equal(
      faultOf("--tpo a"),
      "t.cmd:1:13 error: a script has no option '--tpo'; did you mean '--top'?",
    );
    assert.match(faultOf("--modle ladder"), /did you mean '--model'\?/);
    assert.equal(faultOf("u.sim"), "t.cmd:1:13 error: cannot find 'u.sim'; did you mean 't.sim'?");
    assert.match(faultOf("--top --keep-going"), /1:13 error: '--top' needs a value/);
    assert.match(faultOf("--step-limit many"), /1:26 error: expected a number, but found 'many'/);
    assert.match(faultOf("t.sim inv"), /1:19 error: expected an option or a netlist/);
    assert.match(faultOf("t.sim t.sim"), /are both netlists/);
  });

  test("a remark that begins with our name does not stop the script", () => {
    const { blueprint, messages } = built({ "t.cmd": "| Tarragon: a test of it\ns", "t.sim": inverter });
    assert.ok(blueprint);
    assert.match(messages.join(), /warning: this comment is passed over/);
  });

  test("a comment that lacks its colon is not passed over in silence", () => {
    const messagesOf = (comment) => built({ "t.cmd": `${comment}\ns`, "t.sim": inverter }).messages.join();
    for (const comment of [
      "| tarragon t.sim --model ladder",
      "| tarragon --keep-going",
      "| tarragon : t.sim",
    ])
      assert.match(messagesOf(comment), /^t\.cmd:1:1\d warning: .* for want of a colon/);
    assert.equal(messagesOf("| tarragon run t.sim"), "");
  });

  test("a library in the wrong form, or in the netlist's place, is advised", () => {
    const files = {
      "top.v": "module top(input a, output y); inv u(.in(a), .out(y)); endmodule",
      "cells.v": "module inv(input in, output reg out); always @* out = !in; endmodule",
      "cells.sp": cells,
    };
    assert.match(
      built(files, { settings: { library: "cells.v" } }).messages.join(),
      /give --library \S*cells\.sp,/,
    );
    assert.match(built({ "cells.sp": cells }).messages.join(), /with --library to a Verilog netlist/);
  });

  test("a flat netlist has no top circuit to choose", () => {
    const { blueprint, messages } = built({ "t.sim": inverter }, { settings: { top: "foo" } });
    assert.ok(blueprint);
    assert.match(messages.join(), /warning: --top foo has no effect/);
  });

  test("a script of another ending is known by its text, and a log beside a netlist is not taken for one", () => {
    assert.match(outputOf(built({ "t.txt": "l in\ns\nd out\ns", "t.sim": inverter })), /out=1/);
    assert.ok(built({ "u.tcl": "# tarragon: t.sim", "t.sim": inverter }).blueprint);
    const log = "out=1\ntime = 1ns\nout=0\ntime = 2ns";
    assert.throws(() => built({ "t.txt": log, "t.sim": inverter }), /cannot run/);
  });

  test("later scripts go on from where the first left off", () => {
    const files = { "t.sim": inverter, "a.cmd": "vector v in out\nl in", "b.txt": "s\nd v" };
    assert.match(outputOf(built(files, { stimulus: "a.cmd", settings: { scripts: "b.txt" } })), /v=01/);
  });

  test("a library or aliases that the netlist has no use for are not passed over in silence", () => {
    const { messages } = built(
      { "t.sp": cells },
      { settings: { top: "inv", library: "a.sp", aliases: "a.al" } },
    );
    assert.match(messages.join(), /the library is not read.*the aliases are not read/);
  });

  test("a comment may ask to keep going", () => {
    const files = { "t.cmd": "| tarragon: --keep-going\nl in nowhere\ns\nd out", "t.sim": inverter };
    assert.match(outputOf(built(files)), /out=/);
    assert.equal(built(files, { settings: { keepGoing: false } }).blueprint, undefined);
  });

  test("relative paths start from `cwd`, and the blueprint keeps them whole", () => {
    const loader = new Loader(memoryFiles({ "/a/t.sim": inverter, "/a/p/x.prm": "lambda 1" }));
    const { blueprint } = buildWith(loader, "t.sim", { cwd: "/a", settings: { parameters: "p/x.prm" } });
    assert.deepEqual(blueprint.settings, { parameters: "/a/p/x.prm" });
  });
});

suite("parameters beside a netlist", () => {
  const files = { "t.sim": inverter, "a.prm": "lambda 1" };

  test("a lone file is used, with a notice, unless others are named", () => {
    const lone = built(files);
    assert.deepEqual(lone.read, ["a.prm", "t.sim"]);
    assert.match(lone.messages.join(), /^a.prm:1:1 info: these parameters are used/);
    const none = built(files, { settings: { parameters: "default" } });
    assert.deepEqual([none.read, none.messages], [["t.sim"], []]);
    const stated = built({ ...files, "t.cmd": "| tarragon: p/b.prm", "p/b.prm": "lambda 2" });
    assert.deepEqual([stated.read, stated.messages], [["b.prm", "t.cmd", "t.sim"], []]);
  });

  test("of several, only one of the netlist's own name is used", () => {
    assert.deepEqual(built({ ...files, "t.prm": "" }).read, ["t.prm", "t.sim"]);
    const several = built({ ...files, "b.prm": "" });
    assert.deepEqual(several.read, ["t.sim"]);
    assert.match(several.messages.join(), /warning: several .* \(a.prm, b.prm\), so none is used/);
  });
});

suite("setting a parameter of the top circuit", () => {
  const set = (files, top, values) => built(files, { settings: { top, set: values } }).netlist;

  test("Thyme's own, and those around it", () => {
    const widthOf = (values) => set({ "t.thy": thyme }, "Inv", values).transistors.width[0];
    assert.equal(widthOf(["W=12"]), 3 * widthOf([]));
    assert.equal(widthOf(["W=12", "Lambda=0.5"]), 6);
  });

  test("a name or a value that does not fit is refused", () => {
    assert.throws(() => set({ "t.thy": thyme }, "Inv", "w=1"), /no parameter 'w' to set; did you mean 'W'/);
    assert.throws(() => set({ "t.sp": cells }, "inv", "size=1"), /no parameter 'size' to set; it has wp, wn/);
    assert.throws(() => set({ "t.sp": cells }, "inv", "wp=wide"), /'wide', which is not a number/);
    assert.throws(() => set({ "t.sp": cells }, "inv", "wp"), /must be NAME=VALUE/);
    assert.throws(() => set({ "t.sim": inverter }, "t", "W=1"), /it has none/);
  });

  test("a circuit on a board has the same settings, with paths from the board's folder", () => {
    const settings = { top: "inv", set: ["wp=9u"], parameters: "../p/x.prm" };
    const board = { parts: { chip: { kind: "circuit", netlist: "t.sp", settings, hold: { in: 0 } } } };
    const files = { "b/t.board.json": JSON.stringify(board), "b/t.sp": cells, "p/x.prm": "lambda 1" };
    const { blueprint, read } = built(files);
    assert.equal(blueprint.design.circuits[0].design.netlist.transistors.width[0], 9);
    assert.deepEqual(read, ["t.board.json", "t.sp", "x.prm"]);
  });
});
