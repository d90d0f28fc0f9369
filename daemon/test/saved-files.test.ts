// However an editor or an archive has saved a project, it must check and run as the clean one does, at the same places.
import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { languages } from "../../language/languages";
import { checkPaths } from "../../language/editor/check";
import { Recording } from "../disk/recording";
import { build } from "../disk/build";
import { example, useSandbox } from "./support/sandbox";

function filesOf(name) {
  const folder = example(name);
  const names = readdirSync(folder, { recursive: true }).filter(
    (path) => statSync(join(folder, path)).isFile() && !path.endsWith(".md"),
  );
  return Object.fromEntries(names.map((path) => [path, readFileSync(join(folder, path), "utf8")]));
}

/** `run` names the design and its stimulus. `mistake` is a line that is wrong in that file, for the formats' messages. */
const projects = {
  "Thyme and a script": {
    files: filesOf("counter"),
    run: ["counter.thy", "counter.cmd"],
    mistakes: { "counter.cmd": "assert nowhere 1" },
  },
  "Thyme with an include": {
    files: filesOf("shift-register"),
    run: ["shift-register.thy"],
    mistakes: { "nmos.thy": "Odd: circuit[a] = { ?: ETran[a, a, b | W ← 2 ↑ 2] };" },
  },
  "a memory's contents and vectors": {
    files: {
      "rom.thy":
        '-- mémoire\ncircuit = {\n  a, d{7:0}: node;\n  m: Rom[a, d{7:0} | addressBits ← 1; contents: "rom.hex"]\n};\n',
      "rom.hex": "a5 3c\n",
      "rom.oracle": "-- café\nin: a\nout: d=(d7 d6 d5 d4 d3 d2 d1 d0)\n0 | A5\n1 | 3D\n.\n",
    },
    run: ["rom.thy", "rom.oracle"],
    mistakes: { "rom.thy": "print[a, nowhere];" },
  },
  ".sim": {
    files: {
      "not.sim":
        "| units: 50 tech: scmos format: LBL\n| café\np entrée Vdd y Vdd 2 8\n@ pull-down.sim\nC y Gnd 50\n",
      "pull-down.sim": "| units: 50 tech: scmos\nn entrée y Gnd 2 4\n",
      "not.irsim": "| café\nw y\nh entrée\ns\nassert y 1\n",
    },
    run: ["not.sim"],
    mistakes: { "not.sim": "n entrée y Gnd Gnd 2 wide" },
  },
  SPICE: {
    files: {
      "not.spice":
        "* café\n.include models.sp\n.param w = 2u\n.subckt not a y vdd vss\nM1 y a vdd vdd up w={2 * w}\n+ l=1u\nM2 y a vss vss down w=1µ l=1u\n.ends\n",
      "models.sp": ".model up pmos\n.model down nmos (level=1)\n",
      "not.cmd": "h a\ns\nassert y 1\n",
    },
    run: ["not.spice"],
    mistakes: { "not.spice": "X1 a y nowhere" },
  },
  "Verilog, with the library that its script states": {
    files: filesOf("gate-level"),
    run: ["adder.cmd"],
    mistakes: { "adder.v": "wire stray;" },
  },
  "Dragon assembly": {
    files: filesOf("quicksort"),
    run: ["quicksort.dragon"],
    mistakes: { "quicksort.dragon": "  J nowhere" },
  },
  "a Mesa program": {
    files: {
      "Main.mesa":
        "-- café\nDIRECTORY Console;\nMain: PROGRAM IMPORTS Console = BEGIN\n  i: INT ← 3;\n" +
        "  p: LONG POINTER TO INT ← @i;\n  p↑ ← p↑ + 1;\n  Console.PutInt[i];\nEND.\n",
      "All.config": "All: CONFIGURATION IMPORTS Console CONTROL Main = {\n  Main;\n}.\n",
    },
    run: ["All.config"],
    mistakes: { "Main.mesa": ["i ← nowhere↑;", "END."] },
  },
  "a workload": {
    files: filesOf("bank-transfer"),
    run: ["bank.alpine"],
    mistakes: { "bank.alpine": "commit Nobody" },
  },
  "a board": {
    files: filesOf("race"),
    run: ["race.board.json"],
    mistakes: { "race.board.json": ['  "longestTurm": 3,', '  "longestTurn"'] },
  },
  "a DF package": {
    files: filesOf("df-package"),
    mistakes: { [join("Lab", "Top", "Stack.df")]: "Imports [Lab]<Top>Lists.df Of 31-Feb-86 10:00:00 PST" },
  },
};

const utf16 = (text) => Buffer.from(text, "utf16le");
const latin1 = (text) => Buffer.from(text, "latin1");
const asciiArrows = (text) => text.replaceAll("←", "_").replaceAll("↑", "^");
/** A space in a string or a character literal is data. */
const spacesAs = (blank) => (text) =>
  text.replace(/"[^"\n]*"|' '| /g, (match) => (match === " " ? blank : match));
const inCapitals = (name) => name.replace(/\.\w+$/, (ending) => ending.toUpperCase());

const ways = {
  "a byte-order mark": { save: (text) => `\ufeff${text}` },
  "UTF-16": { save: (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`) },
  "UTF-16, high byte first": { save: (text) => utf16(`\ufeff${text}`).swap16() },
  "UTF-16 without a mark": { save: utf16 },
  "Latin-1": { save: (text) => latin1(asciiArrows(text)) },
  "the Xerox arrows": { save: (text) => latin1(text.replaceAll("←", "\u00ac").replaceAll("↑", "\u00ad")) },
  "the Xerox arrows, converted as Latin-1": {
    save: (text) => text.replaceAll("←", "\u00ac").replaceAll("↑", "\u00ad"),
  },
  "_ and ^ for arrows": { save: asciiArrows },
  CRLF: { save: (text) => text.replaceAll("\n", "\r\n") },
  CR: { save: (text) => text.replaceAll("\n", "\r") },
  tabs: { save: spacesAs("\t") },
  "no-break spaces": { save: spacesAs("\u00a0") },
  "blanks at the ends of lines": { save: (text) => text.replaceAll("\n", " \t\n") },
  "no last line end": { save: (text) => text.trimEnd() },
  "the end-of-file mark of DOS": { save: (text) => `${text}\x1a` },
  "endings in capitals": { rename: inCapitals },
  "spaces and accents in the path": { folder: "Mes leçons (été) #1 100%" },
};

function withMistakes({ files, mistakes }) {
  const spoiled = Object.entries(mistakes).map(([name, mistake]) => {
    const [line, before] = [mistake].flat();
    const at = before ? files[name].lastIndexOf(before) : files[name].length;
    return [name, `${files[name].slice(0, at)}${line}\n${files[name].slice(at)}`];
  });
  return { ...files, ...Object.fromEntries(spoiled) };
}

suite("files as people save them", () => {
  let sandbox;
  let copies = 0;
  useSandbox((made) => (sandbox = made), { shared: true });

  function resultOf(files, run, { save = (text) => text, rename = (name) => name, folder = "plain" } = {}) {
    const root = sandbox.path(join(String(copies++), folder));
    const pathOf = (name) => join(root, rename(name));
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(pathOf(name)), { recursive: true });
      writeFileSync(pathOf(name), save(text));
    }
    const placed = ({ file, line, column, severity, message }) =>
      `${relative(root, file)}:${line}:${column} ${severity} ${message.replaceAll(root, "")}`.toLowerCase();
    const checked = checkPaths(languages, [root]);
    const result = { files: checked.files, diagnostics: checked.diagnostics.map(placed) };
    if (!run) return result;
    const [program, stimulus] = run.map(pathOf);
    const recording = Recording.start(build(program, { stimulus }), { engine: "reference" });
    recording.run({ until: 20_000 });
    const { stop, moment, output, state, failures } = recording.report();
    return { ...result, stop, moment, output, state, failures: failures.map(placed) };
  }

  for (const [format, project] of Object.entries(projects)) {
    suite(format, () => {
      const resultsOf = (way) => ({
        right: resultOf(project.files, project.run, way),
        wrong: resultOf(withMistakes(project), undefined, way),
      });
      let clean;
      suiteSetup(() => void (clean = resultsOf()));

      test("the clean files run, and the mistake is found", () => {
        const hasError = ({ diagnostics }) => diagnostics.some((line) => /^\S+ error /.test(line));
        assert.deepEqual([clean.right, clean.wrong].map(hasError), [false, true], JSON.stringify(clean));
        if (project.run) assert.ok(clean.right.moment > 0);
      });

      for (const [name, way] of Object.entries(ways))
        test(name, () => assert.deepEqual(resultsOf(way), clean));
    });
  }
});
