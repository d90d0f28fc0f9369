import assert from "node:assert/strict";
import { assembled } from "./support";

function says(cases) {
  for (const [text, pattern] of Object.entries(cases)) {
    const { problems } = assembled(text);
    assert.equal(problems.length, 1, `${text}: ${problems.join("\n")}`);
    assert.match(problems[0], pattern);
  }
}

suite("the assembler's advice", () => {
  test("tells a newcomer how the thing is written here", () => {
    says({
      'Print "hi"': /the library has it: .include "console"$/,
      "CALL Multiply": /the library has it: .include "arithmetic"$/,
      "JMP 3": /J jumps$/,
      NOP: /'NOP' is no instruction or macro; J1 does nothing$/,
      "org 100": /write .org$/,
      ".text": /'.text' is no directive; a program is one section/,
      "size equ 5": /write size = value$/,
      "again ADDB 1": /a label needs a colon, as in 'again:'$/,
      "LC #5": /a number needs no #/,
      "LC $1f": /hex is written 0x1f$/,
      "LC FFH": /hex is written 0xFF$/,
      "LRn r2": /a register is written LOCAL 2$/,
      ".ascii “a”": /quotes must be straight$/,
    });
  });

  test("warns of what assembles, but can hardly be meant", () => {
    says({
      "start: CALL F; HALT; .proc F; LC 1; .endproc": /^main:4:1 .*'F' runs on past its .endproc/,
      ".proc start; CALL F; .endproc; .proc F; RETN; .endproc": /^main:2:1 .*'start' runs on/,
      ".macro One; LC 1; .endm; .proc F; One; .endproc; CALL F": /^main:5:1 .*'F' runs on/,
      'LC 1; .include "arithmetic"': /^main:1:1 .*runs on into the library/,
      'LC 1; text: .ascii "a"': /^main:1:1 .*runs on into data/,
      "LC total; RB 0; HALT; .align; total: .word 1": /^main:1:4 .*write total \/ 4$/,
      "CALL F; HALT; .proc F; RADD LOCAL 0, LOCAL 0, LOCAL 0; RET 0; .endproc": /^main:5:1 .*'F' has no ALS/,
      "IOD 17": /'IOD 17, 1' writes$/,
    });
  });

  test("is silent where the program may well be right", () => {
    const sound = [
      ".proc start; LC 1; .endproc",
      "CALL F; CALL G; HALT; .proc F; CALL Fail; .endproc; .proc Fail; LC 1; IOD 18, 1; .endproc; .proc G; KFC; .endproc",
      "J F; .proc F; RETN; .align; table: .word -1; .endproc",
      '.include "runtime"; .proc start; Print "a"; RET -1; .endproc',
      'CALL F; .ascii "a"; F: RETN',
      "LC 1; .align; .word -1",
      "LC total / 4; RB 0; IOD 0x1101; HALT; .align; total: .word 1",
    ];
    for (const text of sound) assert.deepEqual(assembled(text).problems, [], text);
  });

  test("a line of many megabytes is refused, and the next is read", () => {
    const { problems } = assembled(`.ascii "${"a".repeat(2e7)}"; LIB a`);
    assert.match(problems.join(), /^main:1:1 a line may have at most 1,000,000 characters,main:2:5 /);
  });
});
