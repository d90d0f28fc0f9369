import { prints } from "./support";

suite("Mesa: the order in which things are worked out", () => {
  test("an argument keeps its value, though a later one changes the variable", () => {
    prints(
      `Big: TYPE = ARRAY [0..20) OF INT; a: Big ← ALL[1];
      Spoil: PROC RETURNS [INT] = {a[0] ← 9; RETURN[0]};
      Fresh: PROC RETURNS [Big] = {a[0] ← 5; RETURN[a]};
      First: PROC [b: Big, n: INT] RETURNS [INT] = {RETURN[b[0]]};
      P[First[a, Spoil[]]]; B[a = Fresh[]];`,
      "1 no",
    );
  });

  test("the right side of an assignment comes before its target", () => {
    prints(
      `Pair: TYPE = RECORD [x, y: INT]; pairs: ARRAY [0..2) OF Pair; bits: PACKED ARRAY [0..2) OF BYTE; i: INT ← 0;
      Made: PROC RETURNS [Pair] = {i ← 1; RETURN[[3, 4]]};
      pairs[i] ← Made[]; P[pairs[0].x]; P[pairs[1].x];
      i ← 0; bits[i] ← Made[].y; P[bits[0]]; P[bits[1]];`,
      "0 3 0 4",
    );
  });

  test("the subject of SELECT or IN is read once", () => {
    prints(
      `n: INT ← 1; Bump: PROC [m: INT] RETURNS [INT] = {n ← n + 10; RETURN[m]};
      SELECT n FROM Bump[0] => S["zero"]; 1 => S["one"]; ENDCASE => S["other"];
      n ← 1; B[n IN [Bump[0]..5]];`,
      "one yes",
    );
  });

  test("a variable that is read before its declaration has been passed is zero", () => {
    prints(
      `Try: PROC = {early: INT ← late; Peek: PROC RETURNS [INT] = {RETURN[later]}; seen: INT ← Peek[];
        late: INT ← 7; later: INT ← 8; P[early + seen + late + later]};
      Try[]; Try[];`,
      "15 15",
    );
  });
});
