import assert from "node:assert/strict";
import { join } from "node:path";
import { realFiles } from "../../../language/source/real-files";
import { compile } from "../../../language/mesa/compiler/compile";
import { Diagnostics } from "../../../language/source/diagnostics";
import { Loader } from "../../../language/source/loader";
import { projectRoot } from "../../../language/test/support/outside";
import { build } from "../../disk/build";
import { blueprintOf, built, prints, refuses } from "./support";

const counter = {
  "Counter.mesa": `DIRECTORY Rope; Counter: CEDAR DEFINITIONS = {
    Handle: TYPE = REF Object; Object: TYPE;
    step: INT = 2; created: READONLY INT; limit: INT; Full: SIGNAL [at: INT]; name: Rope.ROPE = "counter";
    Create: PROC [start: INT ← 10] RETURNS [Handle];
    Next: PROC [self: Handle] RETURNS [INT];
    Twice: PROC [self: Handle] RETURNS [INT] = INLINE {[] ← Next[self]; RETURN[Next[self]]}}.`,
  "Tally.mesa": `DIRECTORY Console, Counter; Tally: CEDAR PROGRAM IMPORTS Console EXPORTS Counter = {
    Object: PUBLIC TYPE = RECORD [value: INT];
    created: PUBLIC INT ← 0; limit: PUBLIC INT ← 100; Full: PUBLIC SIGNAL [at: INT] = CODE;
    Create: PUBLIC PROC [start: INT] RETURNS [Counter.Handle] = {created ← created + 1; RETURN[NEW[Object ← [start]]]};
    Next: PUBLIC PROC [self: REF Object] RETURNS [INT] = {
      IF self.value > limit THEN SIGNAL Full[self.value];
      RETURN[self.value ← self.value + Counter.step]};
    Console.PutRope["started "]}.`,
};

const client = (body) =>
  `DIRECTORY Console, Counter; Client: CEDAR PROGRAM IMPORTS Console, C: Counter = {\n${body}}.`;

const uses = client(`h: C.Handle = C.Create[]; any: REF ← h;
  Console.PutInt[h.Next[]]; C.limit ← 13;
  Console.PutInt[NARROW[any, C.Handle].Twice[! C.Full => {Console.PutRope[C.name]; RESUME}]]; Console.PutInt[C.created]`);

const speaker = (name) =>
  `DIRECTORY Console; ${name}: PROGRAM IMPORTS Console = {Console.PutRope["${name} "]}.`;

suite("Mesa: modules", () => {
  test("an interface is bound to the program beside it that exports it, which starts first", () => {
    prints({ "Client.mesa": uses, ...counter }, "started 12counter161");
  });

  test("a configuration says which exporter is meant", () => {
    const rival = counter["Tally.mesa"].replace("Tally", "Rival").replace("started", "rival");
    const files = { "Client.mesa": uses, ...counter, "Rival.mesa": rival };
    assert.match(
      built(files).problems[0].message,
      /^Counter.Object is also exported by Tally.mesa; a .config can say which is meant$/,
    );
    prints(
      { "All.config": "All: CONFIG IMPORTS Console CONTROL Client = {Client; Rival}.", ...files },
      "rival 12counter161",
    );
  });

  test("CONTROL starts its parts in order, and without it all are started", () => {
    const files = {
      "A.mesa": speaker("A"),
      "B.mesa": speaker("B"),
      "c.MESA": speaker("C"),
      "Inner.config": "Inner: CONFIGURATION = BEGIN C END.",
    };
    prints({ "Top.config": "Top: CONFIGURATION CONTROL Inner, A = BEGIN A; B; Inner END.", ...files }, "C A");
    prints(
      { "Top.config": "Top: CONFIGURATION = BEGIN Nested: CONFIGURATION = {B}; Nested; A END.", ...files },
      "B A",
    );
  });

  test("programs may import from each other", () => {
    const half = (own, other, base) => ({
      [`${own}.mesa`]: `${own}: DEFINITIONS = {Is: PROC [n: NAT] RETURNS [BOOL]}.`,
      [`${own}Impl.mesa`]: `DIRECTORY Even, Odd; ${own}Impl: PROGRAM IMPORTS ${other} EXPORTS ${own} = {
        Is: PUBLIC PROC [n: NAT] RETURNS [BOOL] = {RETURN[IF n = 0 THEN ${base} ELSE ${other}.Is[n - 1]]}}.`,
    });
    const main =
      "DIRECTORY Console, Even; Main: PROGRAM IMPORTS Console, Even = {Console.PutInt[ORD[Even.Is[10]]]}.";
    prints({ "Main.mesa": main, ...half("Even", "Odd", "TRUE"), ...half("Odd", "Even", "FALSE") }, "1");
  });

  test("what cannot be bound is named", () => {
    const { "Counter.mesa": definitions } = counter;
    refuses(
      { "Client.mesa": client("[] ← C.Create[]"), "Counter.mesa": definitions },
      "2: no program beside Client.mesa EXPORTS Counter with a PUBLIC 'Create'",
    );
    assert.match(
      built({ "Client.mesa": client("") }).problems[0].message,
      /^there is no Counter.mesa beside Client.mesa, and the library has only .*Console/,
    );
    refuses(
      { "Counter.mesa": definitions },
      "1: Counter is an interface; only a PROGRAM or a configuration can run",
    );
    refuses(
      { "Top.config": "Top: CONFIG = {Lost}." },
      "1: there is no Lost.mesa or Lost.config beside Top.config",
    );
    refuses(
      { "Top.config": "Top: CONFIG = {a: A; b: A}.", "A.mesa": speaker("A") },
      "1: the compiler leaves out a second instance of a module",
    );
    refuses(
      {
        "Client.mesa": client(""),
        ...counter,
        "Tally.mesa": counter["Tally.mesa"].replace("[start: INT]", "[start: INT, more: BOOL]"),
      },
      "4: this has the type PROC [start: INT, more: BOOL] RETURNS [Handle], but Counter.Create has the type PROC [start: INT] RETURNS [Handle]",
    );
  });
});

suite("Mesa: what is refused", () => {
  const leftOut = {
    "x: REAL;": "REAL cannot be compiled: the compiler leaves out floating point",
    "P[1.5];": "a REAL number cannot be compiled: the compiler leaves out floating point",
    "x: DCARD;": "DCARD cannot be compiled: the compiler leaves out 64-bit numbers",
    "[] ← FORK P[1];": "FORK cannot be compiled: the compiler leaves out processes and monitors",
    "c: CONDITION;": "CONDITION cannot be compiled: the compiler leaves out processes and monitors",
    "Q: ENTRY PROC = {};":
      "an ENTRY procedure cannot be compiled: the compiler leaves out processes and monitors",
    "r: REF INT; FREE[@r];":
      "FREE cannot be compiled: the compiler leaves out the freeing and collecting of storage",
    "z: ZONE;": "ZONE cannot be compiled: the compiler leaves out zones",
    "d: DESCRIPTOR FOR ARRAY OF INT;":
      "DESCRIPTOR cannot be compiled: the compiler leaves out array descriptors; use a sequence",
    "Q: PROC = MACHINE CODE {1};": "the compiler leaves out MACHINE CODE",
    "STOP;": "STOP cannot be compiled: the compiler leaves out the starting and copying of modules by hand",
  };

  test("a construct that is left out is named", () => {
    for (const [body, message] of Object.entries(leftOut)) refuses(body, `1: ${message}`);
    refuses(
      { "M.mesa": "M: MONITOR = {}." },
      "1: a MONITOR cannot be compiled: the compiler leaves out processes and monitors",
    );
  });

  test("an interface may have what is left out, so long as the program does not use it", () => {
    const files = { "Sizes.mesa": "Sizes: DEFINITIONS = {count: INT = 3;\npi: REAL = 3.14}." };
    const main = (name) => ({
      "M.mesa": `DIRECTORY Console, Sizes; M: PROGRAM IMPORTS Console = {Console.PutInt[Sizes.${name}]}.`,
      ...files,
    });
    prints(main("count"), "3");
    assert.match(built(main("pi")).problems[0].message, /floating point/);
  });

  test("mistakes", () => {
    const mistakes = {
      "P[TRUE];": "this has the type BOOL, but INT is wanted here",
      "P[1, 2];": "this is one too many: there is only one parameter",
      "P[];": "the parameter 'n' has no default, and needs a value",
      "P[P[1]];": "this gives no result, but INT is wanted here",
      "a: REF; r: REF INT ← a;": "this has the type REF ANY, but REF INT is wanted here; use NARROW",
      "P['a * 2];": "'*' cannot be applied to CHAR and INT",
      'B["a" < "b"];': "values of the type ROPE have no order",
      "n: INT = 1; n ← 2;": "this is not a variable, so nothing can be assigned to it",
      "FOR i: INT IN [0..3) DO i ← 1 ENDLOOP;": "'i' is read-only",
      "EXIT;": "EXIT must be inside a loop",
      "RETRY;": "RETRY must be inside a catch phrase",
      "P[100000 * 100000];": "10000000000 does not fit in 32 bits",
      "n: INT ← 3; a: ARRAY [0..n) OF INT;": "this must be a constant",
      "a: ARRAY [0..3) OF INT ← [1, 2];": "the array has 3 elements, and this gives 2",
      "a: INT = b; b: INT = a;": "'a' is defined in terms of itself",
      "R: TYPE = RECORD [n: INT, inner: R]; r: R;": "R contains itself; put REF before the inner one",
      "a: ARRAY INT OF INT;": "a value may take at most 67108864 words, and this takes 4294967296",
      "a, b: REF TEXT; a↑ ← b↑;": "a record with a sequence cannot be copied; use a REF to it",
      "a: ARRAY [0..2) OF INT; P[LOOPHOLE[a]];":
        "LOOPHOLE cannot make a value of the size 1 from one of the size 2",
    };
    for (const [body, message] of Object.entries(mistakes)) refuses(body, `1: ${message}`);
  });
});

suite("Mesa: the examples and the listing", () => {
  const example = (name) => join(projectRoot, "examples", name);

  function outputOf({ kind, design }, text = "") {
    const machine = kind.start(design, { engine: "compiled" });
    machine.apply({ kind: "type", text });
    assert.deepEqual(machine.run({}), { reason: "ended", ending: "halt" });
    return machine.transcript.outputFrom(0);
  }

  test("eight queens", () => {
    assert.match(
      outputOf(build(example("eight-queens/Queens.mesa"))),
      /^ Q \. \. \. \. \. \. \.\n \. \. \. \. Q [^]*\n92 solutions\n$/,
    );
  });

  test("the red-black tree, with its configuration and without", () => {
    const [bound, found] = ["Words.config", "WordCount.mesa"].map((name) =>
      outputOf(build(example(`red-black-tree/${name}`))),
    );
    assert.equal(found, bound);
    assert.match(
      bound,
      /^22 different words.*\n10 of them .*\n3 A\n2 as\n3 black\n2 has\n2 is\n2 node\n2 path\n3 red\n2 root\n2 The\n$/,
    );
  });

  test("the calculator", () => {
    const output = outputOf(
      build(example("calculator/Calculator.mesa")),
      "x = 6 * (3 + 4)\n-x / 5 + y\n2 * (3 + )\n1 / 0\n\n",
    );
    const answers = output.split("\n").filter((line) => !line.startsWith(">"));
    assert.deepEqual(answers, [
      "42",
      "y has no value, and is taken to be 0",
      "-8",
      "           ^ a number is wanted here",
      "    ^ division by zero",
      "",
    ]);
  });

  test("the listing has the source between its instructions, and assembles to the same bytes", () => {
    const loader = new Loader(realFiles);
    const { text, image } = compile(
      loader.require(example("red-black-tree/Words.config")),
      loader,
      new Diagnostics(),
    );
    assert.match(
      text,
      /\n-- RedBlackTreeImpl.mesa:\d+: top.isRed ← node.isRed;\n +LRIn node, 1\n +SRIn top_r\d, 1\n/,
    );
    assert.deepEqual(built({ "words.dragon": text }).problems, []);
    assert.deepEqual(blueprintOf({ "words.dragon": text }).design.image.segments, image.segments);
  });
});
