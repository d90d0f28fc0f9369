// Properties that hold of any input at all. The tests try a few cases of each, and the soak a great many.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { UserError } from "../../../language/base/user-error";
import { irsim, oracle } from "../../../language/circuit/editor/stimulus/language";
import { sim } from "../../../language/circuit/editor/sim/language";
import { netlist, sampleScript, sampleTcl, sampleVectors } from "../../../language/test/stimulus/support";
import { edit } from "../../../language/test/support/editor";
import { mutationsOf } from "../../../language/test/support/mutate";
import { circuitKind } from "../../machines/circuit/library";
import { endOf } from "../../machines/point";
import { checksumOf } from "../../machines/snapshot";
import { blueprintOfFiles, finished, linksOf } from "./machine-support";

function onlyRefuses(work) {
  try {
    work();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
}

const start = (design) => circuitKind.start(circuitKind.parseDesign(design), { engine: "reference" });
const around = { "c.sim": netlist, "inner.cmd": "s" };

function lookAt(machine) {
  const { inspector } = machine;
  machine.run({ until: endOf(machine.point.moment + 40), workLimit: 10_000 });
  machine.summary();
  inspector.frames(1, 10);
  inspector.picture();
  for (const { name } of inspector.signals()) inspector.sample(name);
  for (const { children } of inspector.scopes({ thread: 1, depth: 0 }))
    inspector.children(children.handle, 0, 50);
}

const stimulusMutations = (name, sample) =>
  fc.property(mutationsOf(sample), fc.nat(sample.length), (text, offset) => {
    const editor = edit([irsim, oracle, sim], { [name]: text, ...around });
    const { file, analysis, occurrences, symbols } = editor.document;
    for (const { span } of [...occurrences, ...symbols])
      assert.ok(span.start <= span.end && span.end <= text.length);
    for (const feature of ["completions", "signature", "hover"])
      analysis[feature]?.(Math.min(offset, file.text.length));
    onlyRefuses(() => {
      const { design } = blueprintOfFiles({ ...around, [name]: text });
      assert.doesNotThrow(() => lookAt(start(design)));
    });
  });

/** Replaces one value, somewhere inside plain data. */
function tampered(value, [choice, ...choices], replacement) {
  const keys =
    typeof value === "object" && value !== null && !ArrayBuffer.isView(value) ? Object.keys(value) : [];
  if (keys.length === 0 || choice === undefined) return replacement;
  const key = keys[choice % keys.length];
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, {
    [key]: tampered(value[key], choices, replacement),
  });
}

const path = fc.array(fc.nat(100), { minLength: 1, maxLength: 7, size: "max" });
const oddValue = fc.constantFrom(
  null,
  -1,
  0,
  1,
  7,
  0.5,
  1e300,
  2 ** 40,
  "",
  "Z",
  "__proto__",
  [],
  [0],
  {},
  true,
);

const oddWord = fc.constantFrom(
  ..."{} -1 0 99999999999999999999 1e308 -Inf end-9 * %*s %.99g \\{ {*}{} $l ::".split(" "),
);

const withCells = {
  "c.thy": `circuit = { clock, reset, out, a{3:0}, q{3:0}: node; r: Register[a{3:0}, q{3:0}, clock];
    m: Ram[a{3:0}, out, reset | addressBits _ 4]; ?: RectWave[clock] }; print[q{3:0}]; print[out];`,
  "c.cmd": sampleScript
    .replace(/vector bits[^]*?out\n/, "")
    .replace(" bit*", "")
    .replace("@ inner", "t out"),
};

/** Small networks of every kind of device, under scripts that drive, release and step at random. */
const node = fc.constantFrom("a", "b", "c", "d", "e");
const end = fc.oneof(node, fc.constantFrom("Vdd", "Gnd"));
const lines = (...words) =>
  fc.array(
    fc.tuple(...words).map((line) => line.join(" ")),
    { minLength: 4, maxLength: 12 },
  );
const network = lines(
  fc.constantFrom("n", "n", "p", "d"),
  node,
  node,
  end,
  fc.constant(2),
  fc.constantFrom(2, 8, 32),
);
const script = lines(fc.constantFrom("h", "l", "u", "x", "x"), node, fc.constantFrom("", "\ns"));

export const properties = {
  "a mutated script is edited, and either refused or run": () => stimulusMutations("c.cmd", sampleScript),
  "mutated Tcl is edited, and either refused or run": () => stimulusMutations("c.cmd", sampleTcl),

  "a command of Tcl with odd arguments gives a result or an error": () => {
    const samples = readFileSync(join(__dirname, "tcl-samples.tcl"), "utf8").match(/(?<=^ {2}\{).*(?=\}$)/gm);
    return fc.property(fc.constantFrom(...samples), fc.nat(), oddWord, (sample, choice, word) => {
      const words = sample.split(/(?<=[ [{])|(?=[ \]}])/);
      const text = words.with(choice % words.length, word).join("");
      onlyRefuses(() => lookAt(start(blueprintOfFiles({ ...around, "c.cmd": `${text}\nputs {}` }).design)));
    });
  },

  "a stranger's Tcl, or its state, is refused or runs": () => {
    const { design } = blueprintOfFiles({ ...around, "c.cmd": sampleTcl });
    const giver = start(design);
    giver.run({ triggers: [{ kind: "line", file: design.stimulus.sources[0].file, line: 4 }] });
    const snapshot = giver.snapshot();
    const state = JSON.parse(Buffer.from(snapshot.get("tcl")).toString());
    return fc.property(path, oddValue, (choices, value) => {
      onlyRefuses(() => lookAt(start({ ...design, stimulus: tampered(design.stimulus, choices, value) })));
      const machine = start(design);
      onlyRefuses(() => {
        machine.restore(
          new Map([...snapshot, ["tcl", Buffer.from(JSON.stringify(tampered(state, choices, value)))]]),
        );
        lookAt(machine);
      });
    });
  },

  "mutated vectors are edited, and either refused or run": () => stimulusMutations("c.oracle", sampleVectors),

  "a mutated expression or command is answered or refused, and a refusal changes nothing": () => {
    const { design } = blueprintOfFiles(withCells);
    const sample = fc.oneof(
      ...["(q + m[a{3:0} >> 1]) * 2 == {out, r}[1] || !~q0 % 0x3", "set a 0d9", "until out 0 1 4"].map(
        mutationsOf,
      ),
    );
    return fc.property(sample, (text) => {
      const machine = start(design);
      machine.run({ until: endOf(6) });
      const { inspector } = machine;
      onlyRefuses(() => inspector.evaluate(text));
      onlyRefuses(() => inspector.command(text));
      onlyRefuses(() => inspector.assignment("q", text));
      const before = checksumOf(machine.snapshot());
      try {
        machine.apply({ kind: "command", line: text });
      } catch (error) {
        assert.ok(error instanceof UserError, error);
        assert.equal(checksumOf(machine.snapshot()), before);
      }
      lookAt(machine);
    });
  },

  "a stranger's design is refused or runs": () => {
    const { design } = blueprintOfFiles(withCells);
    const { cells } = design.netlist;
    return fc.property(path, oddValue, (choices, value) => {
      onlyRefuses(() => lookAt(start(tampered(design, choices, value))));
      onlyRefuses(() =>
        lookAt(start({ ...design, netlist: { ...design.netlist, cells: tampered(cells, choices, value) } })),
      );
    });
  },

  "a stranger's state is refused or runs": () => {
    const { design } = blueprintOfFiles(withCells);
    const giver = start(design);
    giver.run({ until: endOf(5) });
    const snapshot = giver.snapshot();
    return fc.property(
      fc.constantFrom("point", "script", "setup", "files", "cells"),
      path,
      oddValue,
      (name, choices, value) => {
        const state = tampered(JSON.parse(Buffer.from(snapshot.get(name)).toString()), choices, value);
        const machine = start(design);
        onlyRefuses(() => {
          machine.restore(new Map([...snapshot, [name, Buffer.from(JSON.stringify(state))]]));
          lookAt(machine);
        });
      },
    );
  },

  "every level of a random network is explained, and every X has a birth": () =>
    fc.property(network, script, node, (devices, commands, name) => {
      const files = {
        "c.sim": [...devices, "C a 1\nC b 30\nC c 30\nC d 900\nC e 1"].join("\n"),
        "c.cmd": [...commands, "s"].join("\n"),
      };
      const recording = finished(files);
      const links = linksOf(recording.why(name));
      const witness = start(blueprintOfFiles(files).design);
      const origin = witness.snapshot();
      for (const { name, value, at, how } of links) {
        witness.restore(origin);
        witness.run({ until: at });
        assert.equal(witness.inspector.sample(name), value, how);
      }
      const isCutShort = links.some(({ causes, repeated }) => !causes && !repeated);
      if (links[0].value === "X" && !isCutShort)
        assert.ok(
          links.some(({ how }) => how.includes("born")),
          links.map(({ how }) => how).join("\n"),
        );
    }),
};
