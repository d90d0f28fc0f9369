// A rename follows a name through every file of a design, or says why it cannot.
import assert from "node:assert/strict";
import { languages } from "../../languages";
import { edit } from "../support/editor";

const gate = `Vdd: node;
Pull: circuit[g, d] = { t: ETran[g, d, Gnd]; };
circuit = { inA, inB, y, q{1:0}: node; a: Pull[inA, y]; b: Pull[inB, y]; c{1:0}: Pull[q{1:0}, y]; };
`;
const cells = `.subckt inv a y
M1 y a 0 0 nmos
.ends
.subckt other a y
M1 y a 0 0 nmos
M2 y a 0 0 nmos
.ends
`;
const at = (text, name) => text.replace(new RegExp(`\\b${name}\\b`), `‸${name}`);
const board = (circuit) => JSON.stringify({ parts: { g: { kind: "circuit", ...circuit } } });

/** The files, the new name, and the reason that must be given. */
const refusals = {
  "a wildcard would lose the node": [
    { "g.thy": at(gate, "inA"), "g.cmd": "h in*\n" },
    "first",
    "the nodes that the wildcard at g.cmd:1 names would change",
  ],
  "a wildcard would gain the node": [
    { "g.thy": at(gate, "y"), "g.cmd": "h in*\nassert y 0\n" },
    "inverted",
    "the nodes that the wildcard at g.cmd:1 names would change",
  ],
  "a wildcard in a branch of Tcl would gain it": [
    { "g.thy": at(gate, "y"), "g.cmd": "if {[query y] == 1} { h in* }\n" },
    "inverted",
    "wildcard at g.cmd:1",
  ],
  "a range spells it": [
    { "g.sim": "n ‸a0 a1 GND 2 4\n", "g.cmd": "h a{1:0}\nw a0\n" },
    "low",
    "'a{1:0}' stands for it at g.cmd:1",
  ],
  "Tcl has it in a list": [
    { "g.thy": at(gate, "inA"), "g.cmd": "foreach n {inA inB} {\n  h $n\n}\n" },
    "first",
    "'inA' at g.cmd:1 may stand for it, and g.cmd:2 works out a name only as it runs",
  ],
  "Tcl puts it together": [
    { "g.thy": at(gate, "inA"), "g.cmd": "foreach n {A B} { h in$n }\n" },
    "inC",
    "'in$n' at g.cmd:1 may stand for it",
  ],
  "Tcl formats it": [
    { "g.thy": at(gate, "q"), "g.cmd": "set n [format q%d 1]\nh $n\n" },
    "r",
    "'q%d' at g.cmd:1 may stand for it",
  ],
  "a variable of Tcl would become the node": [
    { "g.thy": at(gate, "inA"), "g.cmd": "set done 1; s\n" },
    "done",
    "g.cmd:1",
  ],
  "a file that the editor does not follow uses it": [
    { "g.thy": at(gate, "inA"), "g.cmd": "source lib.tcl\n", "lib.tcl": "proc go {} { h inA }\n" },
    "first",
    "it is used at lib.tcl:1, which a rename does not reach",
  ],
  "a script beside it has no netlist": [
    { "g.sim": "n ‸in out GND 2 4\n", "g0.cmd": "s\nh in\n" },
    "first",
    "it is used at g0.cmd:2, which a rename does not reach; give g0.cmd a line that names its netlist, such as '| tarragon: g.sim'",
  ],
  "such a script is in a folder for tests, and has other faults": [
    { "layout/g.thy": at(gate, "inA"), "tests/t.cmd": "h absent\nh gone inA\n" },
    "first",
    "'| tarragon: ../layout/g.thy'",
  ],
  "such a script has a wildcard for it": [
    { "g.thy": at(gate, "inA"), "t.cmd": "h in*\n" },
    "first",
    "the wildcard at t.cmd:1",
  ],
  "such a script works out the name": [
    { "g.thy": at(gate, "inA"), "t.cmd": "foreach n {A B} { h in$n }\n" },
    "inC",
    "'in$n' at t.cmd:1 may stand for it",
  ],
  "such a script may be for a cell of the library": [
    { "c.spice": at(cells, "a"), "t.cmd": "h a\n" },
    "first",
    "'a' at t.cmd:1 may stand for it, and that script may be for c.spice",
  ],
  "a script with another ending uses it": [
    { "g.thy": at(gate, "inA"), "test.txt": "h inA\ns\n" },
    "first",
    "give test.txt the ending .cmd and a line",
  ],
  "its namesake with another ending uses it": [
    { "g.thy": at(gate, "inA"), "g.txt": "h inA\ns\n" },
    "first",
    "it is used at g.txt:1",
  ],
  "the netlist has an error, and a script seems to use it": [
    { "g.thy": `${at(gate, "inA")}oops: Missing[];\n`, "g.cmd": "h inA\n" },
    "first",
    "'inA' at g.cmd:1 may stand for it, and that cannot be told until the error at g.thy:4 is mended",
  ],
  "the netlist has an error, and a board seems to use it": [
    {
      "g.thy": `${at(gate, "q")}oops: Missing[];\n`,
      "g.board.json": board({ netlist: "g.thy", hold: { q0: 1 } }),
    },
    "r",
    "it may be used at g.board.json:1; mend the error at g.thy:4 first",
  ],
  "a syntax error may hide a use": [
    { "M.mesa": "M: PROGRAM = BEGIN\n‸total: INT ← 0;\ntotal ← 1 ) ) total;\nEND.\n" },
    "sum",
    "it may be used at M.mesa:3; mend the error at M.mesa:3 first",
  ],
  "the subcircuit is the top one by its file's name": [
    { "inv.spice": at(cells, "inv"), "inv.cmd": "h a\n" },
    "not",
    "the top circuit is the one that is named like its file",
  ],
  "a script names it as the top": [
    { "cells.spice": at(cells, "inv"), "t.cmd": "| tarragon: cells.spice --top inv\nh a\n" },
    "not",
    "it is used at t.cmd:1",
  ],
  "a board names it as the top": [
    { "c.spice": at(cells, "inv"), "g.board.json": board({ netlist: "c.spice", settings: { top: "inv" } }) },
    "not",
    "it is used at g.board.json:1",
  ],
  "Verilog uses the cell": [
    {
      "cells.spice": at(cells, "inv"),
      "t.v": "module t(input i, output o);\n  inv u(.a(i), .y(o));\nendmodule\n",
      "t.cmd": "| tarragon: t.v --library cells.spice\nh i\n",
    },
    "negate",
    "it is used at t.v:2",
  ],
  "an alias file uses it": [
    { "g.sim": "n ‸in out GND 2 4\n", "g.al": "= in first\n", "g.cmd": "h first\n" },
    "x1",
    "it is declared at g.al:1",
  ],
  "the name is a built-in circuit's": [
    { "g.thy": at(gate, "Pull") },
    "Step",
    "a built-in circuit is known by its name",
  ],
  "the name is a supply's": [{ "g.sim": "n ‸in out GND 2 4\n" }, "vdd", "a supply is known by its name"],
  "a script's cursor is on a supply": [
    { "g.thy": gate, "g.cmd": "w ‸Vdd\n" },
    "power",
    "a supply is known by its name",
  ],
  "the name is taken, whatever else is wrong": [
    { "g.thy": at(gate, "inA"), "g.cmd": "h in*\nw inA\n" },
    "y",
    "that name is taken, at g.thy:3",
  ],
  "another circuit has the name": [
    { "g.thy": `Push: circuit[g] = {};\n${at(gate, "Pull")}` },
    "Push",
    "taken, at g.thy:1",
  ],
  "another subcircuit has the name": [
    { "c.spice": at(cells, "inv") },
    "other",
    "c.spice:4: 'other' is defined already",
  ],
  "a vector has the name": [
    { "g.thy": at(gate, "y"), "g.cmd": "vector ins inA inB\nw ins\n" },
    "ins",
    "g.cmd:1: 'ins' is a node",
  ],
  "another part of the board has the name": [
    { "b.board.json": '{ "parts": {\n"‸a": { "kind": "alpine" },\n"b": { "kind": "alpine" } } }' },
    "b",
    "b.board.json:3: 'b' is given twice",
  ],
  "a package lists the file, which would keep its name": [
    { "K.df": "Directory [Lab]<Top>\n  K.df\n  ‸A.mesa\n", "A.mesa": "A: DEFINITIONS = BEGIN END.\n" },
    "B.mesa",
    "the file itself would keep its name",
  ],
};

/** The files, and the text of each but the netlist once the name at the cursor is `first`. */
const followed = {
  "scripts that are called from another folder, and through one another": [
    {
      "g.thy": at(gate, "inA"),
      "g.cmd": "@ checks/z.cmd\n",
      "checks/z.cmd": "h inA\n@ w\n",
      "checks/w.cmd": "l inA\n",
    },
    { "z.cmd": "h first\n@ w\n", "w.cmd": "l first\n" },
  ],
  "a script that Tcl sources": [
    {
      "g.thy": at(gate, "inA"),
      "g.cmd": "source checks/z.cmd; s\n",
      "checks/z.cmd": "proc go {} { h inA }\n",
    },
    { "z.cmd": "proc go {} { h first }\n" },
  ],
  "Tcl that works out other names": [
    { "g.thy": at(gate, "y"), "g.cmd": "foreach n {inA inB} { h $n }\nassert y 0\n" },
    { "g.cmd": "foreach n {inA inB} { h $n }\nassert first 0\n" },
  ],
  "a wildcard that still matches": [
    { "g.thy": at(gate, "y"), "g.cmd": "w *\nassert y 0\n" },
    { "g.cmd": "w *\nassert first 0\n" },
  ],
  "its own script, and leaves notes, logs and the scripts of other netlists": [
    {
      "g.thy": at(gate, "inA"),
      "g.cmd": "h inA\n",
      "all.cmd": "w *\nh inB\n",
      "notes.txt": "The input inA comes first.\n",
      "log.txt": "| inA=1\n",
      "other.sim": "n inA out GND 2 4\n",
      "other.cmd": "h inA\n",
      "old/chip.sim": "n inA out GND 2 4\n",
      "old/t.cmd": "h inA\n",
    },
    { "g.cmd": "h first\n" },
  ],
  "a script that has been told its netlist": [
    { "g.thy": at(gate, "inA"), "t.cmd": "| tarragon: g.thy\nh inA\n" },
    { "t.cmd": "| tarragon: g.thy\nh first\n" },
  ],
  "the pins of a board": [
    {
      "g.thy": at(gate, "q"),
      "g.board.json": board({ netlist: "g.thy", hold: { "inA q{1:0}": 1, inB: 0 } }),
    },
    { "g.board.json": board({ netlist: "g.thy", hold: { "inA first{1:0}": 1, inB: 0 } }) },
  ],
  "a netlist with an error, if no script holds the name": [
    { "g.thy": `${at(gate, "inA")}oops: Missing[];\n`, "g.cmd": "| inA is left alone\nh inB\n" },
    {},
  ],
};

suite("a rename in a design", () => {
  for (const [title, [files, newName, reason]] of Object.entries(refusals)) {
    test(`is refused if ${title}`, async () => {
      const outcome = await edit(languages, files)
        .rename(newName)
        .then(JSON.stringify, ({ message }) => message);
      assert.match(outcome, /^'.*' cannot/);
      assert.ok(outcome.includes(reason), outcome);
    });
  }

  for (const [title, [files, expected]] of Object.entries(followed)) {
    test(`follows ${title}`, async () => {
      const { "g.thy": netlist, ...others } = await edit(languages, files).rename("first");
      assert.match(netlist, /first/);
      assert.deepEqual(others, expected);
    });
  }
});
