// Procedures from the archive, read where they lie and compiled just as they were written.
import assert from "node:assert/strict";
import { join } from "node:path";
import { realFiles } from "../../../language/source/real-files";
import { repairOf } from "../../../language/mesa/damage/repair";
import { read } from "../../../language/mesa/editor/reading";
import { Loader } from "../../../language/source/loader";
import { SourceFile, textOf } from "../../../language/source/source-file";
import { cedarRelease, sharedFile } from "../../../language/test/support/outside";
import { prints } from "./support";

/** A copy from the web has lost the marks of its comments. The editor's own repair puts them back. */
function repaired(file) {
  const { tree, damage } = read(file);
  const edits = damage
    ? repairOf(tree, damage).edits.toSorted((first, second) => second.span.start - first.span.start)
    : [];
  return new SourceFile(
    file.path,
    edits.reduce(
      (text, edit) => text.slice(0, edit.span.start) + edit.text + text.slice(edit.span.end),
      file.text,
    ),
  );
}

function procedureIn(path, name) {
  const { declarations } = read(repaired(new Loader(realFiles).require(path))).tree.body;
  const declaration = declarations.find(({ names }) => names[0].text === name);
  assert.ok(declaration, `${path} declares ${name}`);
  return `${textOf(declaration.span)};\n`;
}

const showList = "Show: PROC [list: LIST OF ROPE] = {IF list # NIL THEN {S[list.first]; Show[list.rest]}};";

/** The file, the procedure, a program that uses it, and what that prints. */
const cases = [
  ["c2c/C2CAddressingImpl", "AlignGCD", "P[AlignGCD[84, 36]]; P[AlignGCD[0, 5]];", "12 5"],
  ["basicpackages/RopeListImpl", "DReverse", `${showList} Show[DReverse[LIST["a", "b", "c"]]];`, "c b a"],
  ["basicpackages/RopeListImpl", "Append", `${showList} Show[Append[LIST["a", "b"], LIST["c"]]];`, "a b c"],
  [
    "basicpackages/RopeListImpl",
    "Remove",
    `${showList} Show[Remove[LIST["a", "B", "c", "b"], "b", FALSE]];`,
    "a c",
  ],
  [
    "buttonapplications/DrawShapesImpl",
    "Matches",
    "P[Matches[LIST[$Up, $Left, $Red], LIST[$Red, $Up]]];",
    "2",
  ],
  [
    "df/DFInternalImpl",
    "ShortName",
    'S[ShortName["[Cedar]<Top>Rope.df!3"]]; S[ShortName["/a/b.c!7", TRUE]];',
    "Rope.df b.c!7",
  ],
  [
    "gargoylecore/GGCoreOpsImpl",
    "BreakIntervalMODLen",
    "a, b, c, d: INT; [a, b, c, d] ← BreakIntervalMODLen[6, 4, 7]; P[a]; P[b]; P[c]; P[d];",
    "0 3 6 1",
  ],
  ["jam/JaMScannerImpl", "RemoveEscapes", String.raw`S[RemoveEscapes["a\\101\\tb\\\\"]];`, "aA\tb\\"],
  [
    "mobops/MobOpsImpl",
    "CopyWords",
    "a, b: ARRAY [0..40) OF WORD; FOR i: NAT IN [0..40) DO a[i] ← i ENDLOOP; CopyWords[@b[0], @a[2], 35]; P[b[0]]; P[b[34]]; P[b[35]];",
    "2 36 0",
  ],
  ["peanut/WalnutToPeanut", "EnumerateNames", 'EnumerateNames["  Mesa   and Cedar ", S];', "Mesa and Cedar"],
  ["scheme/SchemePrimitivesImpl", "CXRName", "S[CXRName[2]]; S[CXRName[11]];", "car caddr"],
  ["schemepretty/SchemeExtPrint", "AnaLooks", 'S[AnaLooks["bI-k"].pos]; S[AnaLooks["bI-k"].neg];', "bik BIK"],
  [
    "schemepretty/SchemeScannerImpl",
    "InitIdentifierConstituent",
    "B[InitIdentifierConstituent[]['?]]; B[InitIdentifierConstituent[]['(]];",
    "yes no",
  ],
  [
    "spytool/SpyToolImpl",
    "StripQuotes",
    String.raw`t: REF TEXT ← Rope.ToRefText["\"a\\\"b\""]; StripQuotes[t]; S[Rope.FromRefText[t]];`,
    'a"b',
  ],
  [
    "walltapestrykernel/WalnutStreamImpl",
    "FromHexChars",
    'P[FromHexChars["#fe2a", 1]]; P[FromHexChars["#fe2a", 3]];',
    "254 42",
  ],
  [
    "wordcount/WordCountImpl",
    "ReplaceAll",
    'S[ReplaceAll["one fish two Fish", "fish", "cat", FALSE]];',
    "one cat two cat",
  ],
  [
    "x11/XlBitmapWindowImpl",
    "Similar",
    "B[Similar[10, 12]]; B[Similar[10, 13]]; B[Similar[13, 10]];",
    "yes no no",
  ],
];

suite("Mesa: period code", () => {
  test("IntPower", function () {
    const text = procedureIn(sharedFile(this, "reference/DrotCoverFragment.mesa"), "IntPower");
    prints(`${text} P[IntPower[2, 30]]; P[IntPower[-3, 5]]; P[IntPower[7, 0]];`, "1073741824 -243 1");
  });

  for (const [file, name, program, output] of cases) {
    test(`${name} of ${file}`, function () {
      prints(procedureIn(join(cedarRelease(this), "cedar/release", `${file}.mesa`), name) + program, output);
    });
  }
});
