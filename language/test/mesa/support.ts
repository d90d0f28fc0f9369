import assert from "node:assert/strict";
import { mesa, mesaConfiguration } from "../../mesa/language";
import { edit } from "../support/editor";

export const open = (fixture) => edit([mesa, mesaConfiguration], fixture);

/** A program of these declarations and statements, which start on line 2. */
export const program = (body) => `Main: PROGRAM = BEGIN\n${body}\nEND.`;

export function checkDiagnostics(fixture, expected) {
  assert.deepEqual(open(fixture).diagnostics(), expected);
}

export const stack = `Stack: CEDAR DEFINITIONS = BEGIN
  Ref: TYPE = REF Rep;
  Rep: TYPE;
  Order: TYPE = {oldest, newest};
  Visitor: TYPE = PROC [item: INT] RETURNS [stop: BOOL];
  Empty: ERROR [stack: Ref];
  Push: PROC [stack: Ref, item: INT, twice: BOOL ← FALSE];
    -- Puts an item on top.
  Pop: PROC [stack: Ref, order: Order ← newest] RETURNS [item: INT];
  limit: INT = 100;
  secret: PRIVATE INT = 7;
END.`;

export const stackImpl = `DIRECTORY Stack;
StackImpl: CEDAR PROGRAM EXPORTS Stack = BEGIN OPEN Stack;
  Rep: PUBLIC TYPE = RECORD [items: LIST OF INT];
  Push: PUBLIC PROC [stack: REF Rep, item: INT, twice: BOOL] = {
    stack.items ← CONS[item, stack.items];
    IF twice THEN Push[stack, item, FALSE];
  };
END.`;

/** A workspace whose current file uses the stack, with `body` on line 3. */
export const client = (body, header = "DIRECTORY Stack;\nMain: PROGRAM IMPORTS Stack") => ({
  "Main.mesa": `${header} = BEGIN\n${body}\nEND.`,
  "Stack.mesa": stack,
  "StackImpl.mesa": stackImpl,
});

/** Most of the grammar, in a module with no mistake. */
export const sample = `DIRECTORY Rope USING [ROPE];
Sample: CEDAR MONITOR IMPORTS Rope = BEGIN
  Colour: TYPE = {red, green};
  Node: TYPE = RECORD [
    name: Rope.ROPE ← NIL,
    visit: PROC [depth: INT] RETURNS [BOOL],
    body: SELECT kind: * FROM
      leaf => [value: INT],
      branch => [children: LIST OF REF Node]
      ENDCASE
    ];
  Failed: ERROR [code: INT] = CODE;
  Sum: ENTRY PROC [node: REF Node] RETURNS [total: INT ← 0] = {
    ENABLE UNWIND => NULL;
    WITH n: node↑ SELECT FROM
      leaf => total ← n.value;
      branch => {
        count: INT ← 0;
        FOR each: LIST OF REF Node ← n.children, each.rest WHILE each # NIL DO
          total ← total + Sum[each.first ! Failed => GOTO bad];
          count ← count + 1;
          ENDLOOP;
        EXITS bad => total ← -1;
        };
      ENDCASE => ERROR Failed[177B];
    };
  Grade: PROC [c: CHAR] RETURNS [Colour] = BEGIN
    table: ARRAY Colour OF INT ← ALL[0];
    IF c IN ['a..'z] THEN {
      table[red] ← 1;
      table[green] ← 2;
      table[red] ← table[green];
      };
    RETURN [IF table[red] > 0 THEN red ELSE green];
    END;
  last: Colour ← Grade['a];
  END.`;

/** Every form that a configuration can have. */
export const sampleConfiguration = `DIRECTORY Impl: FROM "stackimpl"; PACK Main, Impl;
Top: CONFIGURATION LINKS: FRAME IMPORTS io: IO EXPORTS ALL STATIC REQUESTS "a.o" CONTROL Main = BEGIN
  Inner: CONFIG EXPORTS Stack = { Impl };
  [one: Stack] ← Impl[] LINKS: CODE;
  both: Stack ← one PLUS Stack THEN one;
  Main[both];
END.`;
