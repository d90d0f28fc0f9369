import assert from "node:assert/strict";
import { listingOf } from "../../dragon/listing";
import { SourceMap } from "../../dragon/source-map";
import { assembled, bytesOf, imageOf } from "./support";

function encodes(cases) {
  for (const [text, bytes] of Object.entries(cases)) assert.equal(bytesOf(text), bytes, text);
}

function refuses(cases) {
  for (const [text, problem] of Object.entries(cases))
    assert.deepEqual(assembled(text).problems, [`main:${problem}`]);
}

suite("the Dragon assembler", () => {
  test("gives the encodings of the specification", () => {
    encodes({
      "RADD Under, Under, PopTop": "C4 ED DE",
      "QADD PushA1, LOCAL 2": "84 C2",
      "RJLBJ PopTop, CONSTANT 0, -6": "EE 60 FA",
      "RRI LOCAL 1, LOCAL 2, 5": "DA 05 12",
    });
  });

  test("takes every spelling of operands, in any case", () => {
    encodes({
      "LRn 3; lr3; SRn LOCAL 15; LC3; LRIn 3, 9; SRI3 -1": "63 63 7F 13 A3 09 B3 FF",
      "rai local 1, aux 2, 5": "D8 05 12",
      "ROR Above, CONSTANT -1, constant 80000000H; ROR Push, AUX 3, CONSTANT -2": "C0 EE 67 C0 BF 35",
      "SHL 1, 16, 8; SHL 12010B; IOD 16, 1; IOD 1001H": "F8 14 08 F8 14 08 DD 10 01 DD 10 01",
      "LIB -128; LIB 0FFH; LIDB -1; LIQB 0x01020304; RET 377B": "92 80 92 FF D2 FF FF 32 01 02 03 04 8E FF",
      "J1; J2; J3; J5; HALT; XOP215 7": "56 96 00 D6 00 00 36 00 00 00 00 00 8D 07",
      "LIP Status; SIP AUX 1; SIP 131": "90 F4 91 91 91 83",
      "top: JEBB 'a', top; RJEB Top, Top, top": "F0 61 00 E1 2C FD",
    });
  });

  test("picks the shortest constant", () => {
    encodes({
      "LC 4; LC -2; LC 80000000H; LC 5; LC 256; LC 65536; LC -3":
        "14 15 17 92 05 D2 01 00 32 00 01 00 00 32 FF FF FF FD",
    });
    encodes({ "ADDI 255; SUBI 256; LC late; late = 3": "94 FF D5 01 00 13" });
    encodes({ "LC end - text - 3; text: .byte 1, 2, 3, 4; end:": "11 01 02 03 04" });
  });

  test("picks the shortest jump, even where one jump's size decides another's", () => {
    encodes({
      "J on; .space 125; on:": "97 7F",
      "J on; .space 126; on:": "D7 00 81",
      "J on; .space 40000; on:": "37 00 10 BC 45",
      "J on; J far; .space 123; on: .space 9; far:": "D7 00 81 D7 00 87",
      "CALL on; on: CALL 0": "D1 00 03 31 00 00 00 00",
      "back: JLT Top, LOCAL 1, back; JEQ 7, on; on:": "EE 01 00 F0 07 03",
      "JLT Top, LOCAL 1, on; .space 200; on:": "EA 01 06 D7 00 CB",
    });
  });

  test("places data", () => {
    encodes({
      '.byte 1, -1, "ab"; .word -2, here; here: .ascii "é\\n"': "01 FF 61 62 FF FF FF FE 00 10 20 0C E9 0A",
    });
    assert.equal(bytesOf(".byte 1; .align 8; .byte 2", 0x102008), "02");
    const { absentPages, readOnlyPages } = imageOf("J1; .absent 2047; .readonly 0xFFFFFFFF");
    assert.deepEqual([absentPages, readOnlyPages], [[1], [2 ** 22 - 1]]);
  });

  test("expressions wait for names that are defined later", () => {
    encodes({ "LIB a; a = b * 2 + 1; b = end - begin; begin: J3; end:": "92 07 D6 00 00" });
    encodes({
      ".byte 7 / 2, -7 MOD 4, 1 << 3 | 1, ~0 & 15, (1 + 2) * 3, IF 2 > 1 THEN 5 ELSE 6, . - 0x102000":
        "03 FD 09 0F 09 05 00",
    });
    assert.equal(bytesOf(".org place; J1; place = 0x40", 0x40), "56");
  });

  test("long chains of names, and of jumps that push one another out of reach, settle", () => {
    const names = Array.from({ length: 3000 }, (_, n) => `n${n} = n${n + 1} + 1`);
    assert.equal(bytesOf(`LC n0; ${names.join("; ")}; n3000 = 0`), "D2 0B B8");
    const jumps = Array.from({ length: 60 }, (_, n) => `J to${n + 1}; to${n}: .space 123`);
    imageOf(`${jumps.join("; ")}; .space 200; to60:`);
  });

  test("puts a jump at the Reset vector, unless the program has its own code there", () => {
    assert.equal(bytesOf(".word 1; J1; start: J1", 0x101020), "37 00 10 20 05");
    assert.equal(bytesOf(".word 1; J1", 0x101020), "37 00 10 20 04");
    assert.equal(bytesOf(".org 0x40; .byte 0x56", 0x101020), "37 00 00 00 40");
    assert.equal(bytesOf(".org 0x101020; .byte 0x56; .org 0; start: J1", 0x101020), "56");
  });

  test("a procedure's names are its own, and so are those of each use of a macro", () => {
    encodes({
      ".proc A; x = 1; LIB x; .endproc; .proc B; x = 2; LIB x + A.x; .endproc": "92 01 92 03",
      "Wait LOCAL 1; Wait AUX 2; .macro Wait r; again: JNE CONSTANT 0, r, again; .endm": "E9 81 00 E9 92 00",
    });
  });

  test("includes files, each relative to the one that names it", () => {
    const sources = {
      "main.dragon": '.include "a/b.dragon"\nLIB n',
      "a/b.dragon": '.include "c.dragon"',
      "a/c.dragon": "n = 9\nJ1",
    };
    assert.equal(bytesOf(sources), "56 92 09");
    assert.deepEqual(assembled({ ...sources, "a/c.dragon": 'n = 1\n.include "b.dragon"' }).problems, [
      "c:2:10 'b.dragon' includes itself",
    ]);
  });

  test("names the place and the cause of each mistake", () => {
    refuses({
      "count = 1; LIB cuont": "2:5 'cuont' is never defined; did you mean 'count'?",
      "a = b; b = a + 1; LIB a": "2:1 'b' depends on itself: b → a → b",
      "a: J1; a: J1": "2:1 'a' is also defined at line 1",
      "EXDISS 1": "1:1 'EXDISS' is no instruction or macro; did you mean 'EXDIS'?",
      "LIB 256": "1:5 this must be from -128 to 255, but is 256",
      "LIB 19B": "1:5 '19B' is no number; write 255, 377B, 0FFH or 0xFF",
      "RADD Top, Top": "1:1 RADD takes 'c, a, b'",
      "RADD PopTop, Top, Top": "1:6 PopTop cannot be a destination; use Top, Under, Above, Push",
      "RADD LOCAL 0, AUX 1, Top": "1:15 one instruction cannot name both a LOCAL and an AUX register",
      "RJEB LOCAL 0, Top, 3": "1:6 expected Top, PopTop, CONSTANT 0 or CONSTANT 1, not 'LOCAL 0'",
      "JB far; .space 200; far:":
        "1:4 this is 202 bytes away, and JB reaches -128 to 127; J goes any distance",
      "J1 ;note": "1:4 expected a value, not ';'; a comment begins with --",
      ".org 0xFFFFFFFF; J2": "2:1 this lies beyond the last byte address, 0xFFFFFFFF",
      '.include "runtim"':
        "1:10 there is no file 'runtim' beside this one or in the library; did you mean 'runtime'?",
      ".macro M; M; .endm; M": "2:1 'M' uses itself",
      ".proc P; J1": "1:7 'P' has no .endproc",
      ".org a + 1; a: J1": "2:1 the address of 'a' depends on itself and never settles",
    });
    assert.match(
      assembled("J2; .org 0x102001; J1").problems[0],
      /^main:3:1 0x102001 is also filled by .*main.dragon:1$/,
    );
  });

  test("a mistake that shows in the library, or in one use of a macro, is reported where it can be mended", () => {
    refuses({
      ".macro Byte n; LIB n; .endm; Byte 1; Byte 300":
        "5:1 in 'LIB n' at main.dragon:2: this must be from -128 to 255, but is 300",
    });
    assert.match(
      assembled('J1; .include "runtime"').problems.join(),
      /^main:2:1 in 'CALL start' at tarragon:runtime.dragon:\d+: 'start' is never defined$/,
    );
    assert.match(
      assembled('.include "runtime"; start: PrintCharacter "ab"').problems.join(),
      /^main:2:8 in 'LC character' at /,
    );
    assert.deepEqual(
      imageOf('.include "runtime"; start: J1; Status = 5').segments,
      imageOf('.include "runtime"; start: J1').segments,
    );
  });

  test("a line with a mistake does not hide the next", () => {
    assert.deepEqual(
      assembled("LIB (1; LIB nothing; n =; LIB n")
        .problems.map((problem) => problem.split(" ")[0])
        .sort(),
      ["main:1:7", "main:2:5", "main:3:4"],
    );
  });

  test("refuses what is beyond its limits", () => {
    assert.match(assembled(`LIB ${"(".repeat(5000)}`).problems[0], /at most 500 terms/);
    assert.match(
      assembled(`text = "${"x".repeat(1e5)}"${"; .word text".repeat(1000)}`).problems.join(),
      /at most 8 MB of data/,
    );
    const doubling = Array.from({ length: 40 }, (_, n) => `.macro M${n}; M${n + 1}; M${n + 1}; .endm`).join(
      "; ",
    );
    assert.match(assembled(`${doubling}; .macro M40; .endm; M0`).problems[0], /expands to more than/);
  });

  test("maps addresses to lines and procedures", () => {
    const map = new SourceMap(
      imageOf(".macro Two; J1; J1; .endm; start: Two; CALL f; loop: J loop; f: RETN; data: .byte 1, 2"),
    );
    assert.deepEqual(
      [0, 1, 2, 5, 7].map((at) => map.placeAt(0x102000 + at).line),
      [5, 5, 6, 7, 8],
    );
    assert.deepEqual(
      [0, 1].map((at) => map.statements.has(0x102000 + at)),
      [true, false],
    );
    assert.deepEqual(
      map.image.symbols.map(({ kind, name, size }) => `${kind} ${name} ${size}`),
      ["procedure start 7", "label loop 0", "procedure f 1", "data data 2"],
    );
  });

  test("lists each line beside its bytes, and what a macro came to", () => {
    const listing = listingOf(
      assembled(".macro Two; LC 1; LC 9; .endm; start: Two; J start -- again"),
    ).replace(/ +/g, " ");
    assert.match(
      listing,
      /\n 5 start: Two\n00102000 11 LC1\n00102001 92 09 LIB 9\n00102003 97 FD 6 J start -- again\n/,
    );
    assert.match(listing, /00101020 37 00 10 20 00 JQB start\n\nSymbols\n00102000 procedure start\n$/);
  });
});
