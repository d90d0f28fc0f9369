import assert from "node:assert/strict";
import { parseExpression, parseModule } from "../../mesa/syntax/parse";
import { scan } from "../../mesa/syntax/scan";
import { SourceFile } from "../../source/source-file";
import { checkDiagnostics, open, program, sample } from "./support";

const source = (text) => new SourceFile("main.mesa", text);
const kindsOf = (text) =>
  scan(source(text))
    .slice(0, -1)
    .map(({ kind }) => kind)
    .join(" ");

function grouped(node) {
  if (node.kind === "binary") return `(${grouped(node.left)} ${node.operator} ${grouped(node.right)})`;
  if (node.kind === "unary") return `(${node.operator} ${grouped(node.operand)})`;
  if (node.kind === "assignment") return `(${grouped(node.target)} ← ${grouped(node.value)})`;
  return String(node.text ?? node.value ?? node.code);
}

function checkExpressions(cases) {
  for (const [text, expected] of Object.entries(cases)) {
    const { expression, diagnostics } = parseExpression(source(text));
    assert.deepEqual([grouped(expression), diagnostics], [expected, []], text);
  }
}

suite("Mesa syntax", () => {
  test("a comment ends at the next dashes, and bracketed ones nest", () => {
    assert.equal(kindsOf("a --x-- b -- c"), "name name");
    assert.equal(kindsOf("a ----- b"), "name - name");
    assert.equal(kindsOf('a << " << -- >> >> b'), "name name");
  });

  test("every spelling of the arrows is one token", () => {
    assert.equal(kindsOf("a_b ¬ c := d^ ↑"), "name ← name ← name ← name ↑ ↑");
  });

  test("literals have their values", () => {
    checkExpressions({
      "1D3": "1000",
      "1B3": "512",
      "0FFH": "255",
      "1E5H": "485",
      "15C": "13",
      "2.5e-3": "0.0025",
    });
    checkExpressions({ "''": "39", "'\\n": "10", '"a""b\\101"L': 'a"bA' });
    assert.equal(kindsOf("[0..5)"), "[ number .. number )");
  });

  test("operators bind as the manual has it", () => {
    checkExpressions({
      "NOT a = b AND c OR d": "(((NOT (a = b)) AND c) OR d)",
      "a - b - c * d MOD e": "((a - b) - ((c * d) MOD e))",
      "a ← b ← 2 ** 3 ** 4": "(a ← (b ← (2 ** (3 ** 4))))",
      "a ~< b": "(a >= b)",
    });
  });

  test("the rarer forms of every dialect parse", () => {
    const forms = [
      program("T: TYPE = MACHINE DEPENDENT RECORD [a (0: 0..7), b (0: 8..15): [0..256)];"),
      program("p: Base RELATIVE ORDERED POINTER [0..9] TO READONLY red leaf Node;"),
      program("P: PROC = TRUSTED MACHINE CODE { 1, 2; 3 };"),
      program("VAL: INT ← 0; VAL ← VAL + 1;"),
      program("[a: x, b: ] ← P[, y ! E, F => RESUME [1]; ANY => RETRY]; z.FREE[@p]; x ← z.NEW[T ← [1]];"),
      program("THROUGH [0..n) UNTIL done DO NULL REPEAT out => NULL; FINISHED => NULL ENDLOOP"),
      'DIRECTORY A: FROM "a"; DEFINITIONS FROM A; Old: PROGRAM [n: INTEGER] = BEGIN END. a change log " follows',
    ];
    for (const text of forms) assert.deepEqual(parseModule(source(text)).diagnostics, [], text);
    checkDiagnostics(sample, []);
  });

  test("a mistake is named, and has a fix", () => {
    const editor = open(program("a: INT ← 1\nb: INT;"));
    assert.deepEqual(editor.diagnostics(), ["main.mesa:2:10 1: error syntax: expected ';' before 'b'"]);
    assert.equal(editor.fixed("Insert ';'"), program("a: INT ← 1;\nb: INT;"));
    assert.match(
      open(program("IF TRUE THEN NULL; ELSE NULL")).diagnostics()[0],
      /a ';' cannot come before ELSE/,
    );
    assert.match(open(program("a: INT ← 19B;")).diagnostics()[0], /only the digits 0 to 7/);
    assert.equal(open(program("a: INT <- 1;")).fixed("Change to '←'"), program("a: INT ← 1;"));
  });

  test("a lost bracket is reported where the indentation says that it was", () => {
    const editor = open(sample.replace("THEN {", "THEN"));
    assert.deepEqual(editor.diagnostics(), [
      "main.mesa:29:22 THEN: error syntax: '{' seems to be missing after 'THEN'",
    ]);
    assert.equal(editor.fixed("Insert '{'"), sample);
  });

  test("without any one bracket, there is an error near it and the outline stays", () => {
    const file = source(sample);
    const topLevel = (editor) => editor.outline().filter((line) => /^ {2}\w/.test(line));
    const brackets = scan(file).filter(({ kind }) =>
      /^([[\]{}]|BEGIN|END|DO|ENDLOOP|SELECT|ENDCASE)$/.test(kind),
    );
    for (const { start, end, text } of brackets) {
      const editor = open(`${sample.slice(0, start)} ${sample.slice(end)}`);
      const { line } = file.placeAt(start);
      const lines = editor.document.diagnostics.map(({ span }) => span.file.placeAt(span.start).line);
      assert.ok(
        lines.some((found) => Math.abs(found - line) <= 1),
        `'${text}' of line ${line}: ${editor.diagnostics()}`,
      );
      assert.deepEqual(topLevel(editor), topLevel(open(sample)), `'${text}' of line ${line}`);
    }
  });

  test("nesting past the limit is refused in one message", () => {
    for (const text of ["(".repeat(50_000), `a${"+a".repeat(50_000)}`, `a${".a".repeat(50_000)}`]) {
      assert.deepEqual(open(program(`a: INT ← ${text}`)).codes(), ["too-deep"]);
    }
  });

  test("so is a file, a name or a list past its limit", () => {
    const names = Array.from({ length: 2001 }, (_, index) => `n${index}`);
    const cases = [
      [";".repeat(1_000_001), /passes the limit of 1,000,000 tokens/],
      [{ "Top.config": `Top: CONFIG = {${"A;".repeat(25_000)}}.` }, /passes the limit of 50,000 tokens/],
      [program(`a: ATOM ← $${"a".repeat(1001)};`), /a name may have at most 1,000 characters/],
      [program(`a: INT ← ${"1".repeat(1001)};`), /a number may have at most 1,000 digits/],
      [program(`T: TYPE = RECORD [${names.join(": INT, ")}: INT];`), /more than 2,000 names/],
      [`DIRECTORY ${names}; ${program("")}`, /more than 2,000 names/],
    ];
    for (const [fixture, message] of cases) {
      const { diagnostics } = open(fixture).document;
      assert.equal(diagnostics.length, 1);
      assert.match(diagnostics[0].message, message);
    }
  });

  test("declarations without a header are a fragment, and no error", () => {
    assert.deepEqual(open("Twice: PROC [n: INT] RETURNS [INT] = { RETURN [n * two] };").codes(), [
      "fragment",
    ]);
  });
});
