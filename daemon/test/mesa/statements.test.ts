import { prints } from "./support";

suite("Mesa: statements and procedures", () => {
  test("every form of interval", () => {
    prints(
      `n: INT ← 3; none: INT ← 0; k: INT;
      FOR i: INT IN [0..n) DO P[i] ENDLOOP; S["|"];
      FOR i: INT IN (0..n] DO P[i] ENDLOOP; S["|"];
      FOR i: INT IN (-1..n) DO P[i] ENDLOOP; S["|"];
      FOR i: NAT DECREASING IN [0..n] DO P[i] ENDLOOP; S["|"];
      FOR i: CARDINAL DECREASING IN [0..n) DO P[i] ENDLOOP; S["|"];
      FOR i: INT DECREASING IN (none..n) DO P[i] ENDLOOP; S["|"];
      FOR i: INT IN [n..none] DO P[i] ENDLOOP;
      FOR i: CARD DECREASING IN [0..none) DO P[i] ENDLOOP;
      FOR i: NAT IN [0..none - 1] DO P[i] ENDLOOP;
      FOR k IN [5..9] DO IF k = 7 THEN EXIT ENDLOOP; P[k];
      THROUGH [1..n] DO S["x"] ENDLOOP;
      FOR i: INT IN [0..n) DO n ← 10; P[i] ENDLOOP;`,
      "0 1 2 | 1 2 3 | 0 1 2 | 3 2 1 0 | 2 1 0 | 2 1 | 7 x x x 0 1 2",
    );
  });

  test("loops that reach the ends of their types", () => {
    prints(
      `Color: TYPE = {red, green, blue}; top: CARD ← LAST[CARD];
      FOR i: INT IN [LAST[INT] - 1..LAST[INT]] DO P[i] ENDLOOP;
      FOR i: INT DECREASING IN [FIRST[INT]..FIRST[INT] + 1] DO P[i] ENDLOOP;
      FOR c: CARD IN (top - 2..top] DO Console.PutCard[c]; S[""] ENDLOOP;
      FOR c: Color IN Color DO P[ORD[c]] ENDLOOP;
      FOR c: Color DECREASING IN (red..blue] DO P[c.ORD] ENDLOOP;
      FOR c: CHAR IN ['a..'c] DO Console.PutChar[c] ENDLOOP;
      FOR b: BOOL IN BOOL DO B[b] ENDLOOP;`,
      "2147483646 2147483647 -2147483647 -2147483648 4294967294 4294967295 0 1 2 2 1 abcno yes",
    );
  });

  test("WHILE, UNTIL, steps, LOOP and EXIT", () => {
    prints(
      `n: INT ← 0;
      WHILE n < 3 DO n ← n + 1 ENDLOOP; P[n];
      UNTIL n = 0 DO n ← n - 1 ENDLOOP; P[n];
      DO n ← n + 1; IF n MOD 2 = 0 THEN LOOP; IF n > 5 THEN EXIT; P[n] ENDLOOP;
      FOR i: INT ← 1, i * 3 WHILE i < 100 DO IF i = 9 THEN LOOP; P[i] ENDLOOP;
      FOR n ← 4, n - 2 UNTIL n < 0 DO P[n] ENDLOOP; P[n];
      FOR i: INT IN [0..100) WHILE i * i < 5 DO P[i] ENDLOOP;`,
      "3 0 1 3 5 1 3 27 81 4 2 0 -2 0 1 2",
    );
  });

  test("REPEAT and FINISHED", () => {
    prints(
      `Find: PROC [wanted: INT] = {
        FOR i: INT IN [0..5) UNTIL i = wanted - 100 DO
          IF i = wanted THEN GO TO found;
          IF i = -wanted THEN EXIT;
          REPEAT found => P[i]; FINISHED => S["none"];
          ENDLOOP;
        S["."]};
      Find[3]; Find[9]; Find[-2]; Find[102];
      FOR i: INT IN [0..9) DO
        FOR j: INT IN [0..9) DO IF j = i THEN GOTO same REPEAT same => IF i = 2 THEN EXIT ELSE LOOP ENDLOOP;
        S["never"];
        REPEAT FINISHED => S["never"];
        ENDLOOP;`,
      "3 . none . . none .",
    );
  });

  test("GOTO and EXITS", () => {
    prints(
      `Sign: PROC [n: INT] RETURNS [r: ROPE ← "plain"] = {
        {IF n < 0 THEN GOTO minus; IF n = 0 THEN GOTO zero; IF n > 99 THEN GOTO big;
        EXITS minus, zero => {r ← "low"; IF n = 0 THEN GOTO zero}};
        EXITS zero => RETURN["zero"]; big => r ← "big"};
      S[Sign[-1]]; S[Sign[0]]; S[Sign[1]]; S[Sign[100]];`,
      "low zero plain big",
    );
  });

  test("SELECT", () => {
    prints(
      `Kind: PROC [c: CHAR] RETURNS [ROPE] = {
        RETURN[SELECT c FROM IN ['a..'z], IN ['A..'Z] => "letter", '0, '1 => "bit", < ' => "control", ENDCASE => "other"]};
      calls: INT ← 0;
      Next: PROC RETURNS [INT] = {RETURN[calls ← calls + 1]};
      S[Kind['Q]]; S[Kind['1]]; S[Kind['\\t]]; S[Kind['?]];
      SELECT Next[] FROM 3 => S["three"]; 2 => S["two"]; NOT IN [5..9], > 100 => S["one"]; ENDCASE => S["never"];
      SELECT TRUE FROM calls > 1 => S["many"]; calls = 1 => S["once"] ENDCASE;
      SELECT FALSE FROM calls = 1 => S["never"]; calls = 2 => S["not two"] ENDCASE;
      SELECT calls FROM ENDCASE => S["end"];`,
      "letter bit control other one once not two end",
    );
  });

  test("AND and OR stop as soon as they can", () => {
    prints(
      `T: PROC [n: INT] RETURNS [BOOL] = {P[n]; RETURN[TRUE]}; F: PROC [n: INT] RETURNS [BOOL] = {P[n]; RETURN[FALSE]};
      B[F[1] AND T[2]]; B[T[3] OR T[4]]; B[F[5] OR T[6] AND NOT F[7]]; B[~(T[8] AND F[9]) = T[10]];`,
      "1 no 3 yes 5 6 7 yes 8 9 10 yes",
    );
  });

  test("keyword arguments, defaults and several results", () => {
    prints(
      `Divide: PROC [num: INT, den: INT ← 10] RETURNS [quotient, remainder: INT] = {RETURN[num / den, num MOD den]};
      Again: PROC [n: INT] RETURNS [INT, INT] = {RETURN Divide[n, 7]};
      Swapped: PROC [a, b: INT] RETURNS [x, y: INT] = {x ← a; y ← b; RETURN[y: x, x: y]};
      Hello: PROC = {S["hello"]};
      q, r: INT;
      [q, r] ← Divide[47]; P[q]; P[r];
      [remainder: q] ← Divide[den: 5, num: 13]; P[q];
      [, r] ← Divide[num ~ 9, den ~ 4]; P[r];
      [q, r] ← Again[30]; P[q]; P[r];
      [q, r] ← Swapped[1, 2]; P[q]; P[r];
      P[Divide[99, ].quotient]; [] ← Divide[1]; Hello;`,
      "4 7 3 1 4 2 2 1 9 hello",
    );
  });

  test("recursion goes as deep as memory allows", () => {
    prints(
      `Sum: PROC [n: INT] RETURNS [INT] = {RETURN[IF n = 0 THEN 0 ELSE n + Sum[n - 1]]};
      Even: PROC [n: NAT] RETURNS [BOOL] = {RETURN[n = 0 OR Odd[n - 1]]};
      Odd: PROC [n: NAT] RETURNS [BOOL] = {RETURN[n # 0 AND Even[n - 1]]};
      P[Sum[3000]]; B[Even[1001]];`,
      "4501500 no",
    );
  });

  test("nested procedures reach the variables of the right call", () => {
    prints(
      `Action: TYPE = PROC [n: INT];
      Each: PROC [count: INT, action: Action] = {FOR i: INT IN [1..count] DO action[i] ENDLOOP};
      Outer: PROC [depth: INT] RETURNS [total: INT ← 0] = {
        Middle: Action = {
          Inner: PROC [m: INT] = {total ← total + n * m * depth; IF m = 2 THEN Tally[]};
          Each[2, Inner]};
        Tally: PROC = {IF depth > 1 THEN total ← total + Outer[depth - 1]};
        Each[2, Middle]};
      P[Outer[1]]; P[Outer[3]];`,
      "9 99",
    );
  });

  test("Knuth's man or boy", () => {
    prints(
      `Thunk: TYPE = PROC RETURNS [INT];
      A: PROC [k: INT, x1, x2, x3, x4, x5: Thunk] RETURNS [INT] = {
        Again: Thunk = {k ← k - 1; RETURN[A[k, Again, x1, x2, x3, x4]]};
        RETURN[IF k <= 0 THEN x4[] + x5[] ELSE Again[]]};
      One: Thunk = {RETURN[1]}; Minus: Thunk = {RETURN[-1]}; Zero: Thunk = {RETURN[0]};
      P[A[10, One, Minus, Minus, One, Zero]];`,
      "-67",
    );
  });

  test("procedures are values", () => {
    prints(
      `Op: TYPE = PROC [a, b: INT] RETURNS [INT];
      Add: Op = {RETURN[a + b]}; Mul: Op = {RETURN[a * b]}; Plus: Op = Add;
      table: ARRAY [0..3) OF Op = [Add, Mul, Plus];
      Class: TYPE = RECORD [op: Op ← NIL, show: PROC ← NIL];
      class: REF Class ← NEW[Class ← [op: Mul]];
      current: Op ← {RETURN[a - b]};
      mask: PROC [a, b: WORD] RETURNS [WORD] ← Basics.BITAND;
      Choose: PROC [big: BOOL] RETURNS [Op] = {RETURN[IF big THEN Mul ELSE Add]};
      FOR i: NAT IN [0..3) DO P[table[i][3, 4]] ENDLOOP;
      P[class.op[a: 5, b: 6]]; B[class.show = NIL]; B[class.op = Mul]; B[table[0] # Plus];
      P[current[1, 9]]; current ← Choose[FALSE]; P[current[1, 9]]; P[Choose[TRUE][2, 8]]; P[mask[12, 10]];`,
      "7 12 7 30 yes yes no -8 10 16 8",
    );
  });

  test("more parameters, locals and results than there are registers", () => {
    const names = (letter) => Array.from({ length: 20 }, (_, index) => `${letter}${index}`);
    const [a, v, r] = ["a", "v", "r"].map(names);
    prints(
      `Wide: PROC [${a}: INT] RETURNS [${r}: INT] = {
        Inner: PROC [${names("b")}: INT] RETURNS [INT] = {RETURN[b0 + b19 + a19 + a0]};
        ${v.map((name, index) => `${name}: INT ← a${index} * 2;`).join(" ")}
        ${r.map((name, index) => `${name} ← v${19 - index} + 1;`).join(" ")}
        r7 ← Inner[${v}]};
      x, y, z: INT;
      [r0: x, r19: y, r7: z] ← Wide[${a.map((_, index) => index + 1)}]; P[x]; P[y]; P[z];`,
      "41 3 63",
    );
  });

  test("an assignment is an expression", () => {
    prints(
      `Try: PROC = {
        a, b: INT ← 1; stack: ARRAY [0..4) OF INT ← ALL[0]; top: INT ← -1;
        a ← b ← 5; P[a + b];
        IF (a ← a + 1) = 6 THEN P[a];
        P[a + (a ← 1) + a]; P[(b ← 2) - (b ← 9)];
        stack[top ← top + 1] ← 7; stack[top ← top + 1] ← 8; P[stack[0] * 10 + stack[1]]};
      Try[];`,
      "10 6 8 -7 78",
    );
  });

  test("a variable starts afresh each time its block is entered", () => {
    prints(
      `THROUGH [0..2) DO n: INT; r: REF INT; a: ARRAY [0..20) OF INT; P[n + a[19]]; B[r = NIL]; n ← a[19] ← 5; r ← NEW[INT] ENDLOOP;
      {x: INT ← 1; {x: INT ← 2; y: INT = x * 2; P[y]}; P[x]};`,
      "0 yes 0 yes 4 1",
    );
  });
});
