import { prints } from "./support";

suite("Mesa: numbers", () => {
  test("division rounds toward zero, and MOD has the sign of the dividend", () => {
    prints(
      `Show: PROC [a, b: INT] = {P[a / b]; P[a MOD b]};
      Halves: PROC [a: INT] = {P[a / 2]; P[a MOD 2]; P[a / 8]; P[a MOD 8]; P[a / 1]};
      Show[7, 2]; Show[-7, 2]; Show[7, -2]; Show[-7, -2]; P[-7 / 2]; P[-7 MOD 2]; S["|"]; Halves[-13]; Halves[13]; Halves[FIRST[INT]];`,
      "3 1 -3 -1 -3 1 3 -1 -3 -1 | -6 -1 -1 -5 -13 6 1 1 5 13 -1073741824 0 -268435456 0 -2147483648",
    );
  });

  test("unsigned arithmetic is modulo 2³², and compares as unsigned", () => {
    prints(
      `C: PROC [c: CARD] = {Console.PutCard[c]; S[""]};
      big: CARD ← 4000000000; small: LONG CARDINAL ← 7; minus: INT ← -1; ten: INT ← 10; n: NAT ← 2000000000;
      C[big + big]; C[big * 3]; C[big / small]; C[big MOD small]; C[small - 8]; C[n + n]; C[big + minus];
      P[big MOD ten]; P[small - 10]; P[-small]; P[small + minus]; P[big - 3999999999];
      B[big > small]; B[minus < big]; B[big > minus]; B[minus = LAST[CARD]]; B[small >= ten]; B[big IN [0..ten]];`,
      "3705032704 3410065408 571428571 3 4294967295 4000000000 3999999999 0 -3 -7 6 1 yes yes yes no no no",
    );
  });

  test("FIRST, LAST, SIZE, SUCC, PRED, ORD, VAL, MIN, MAX, ABS and **", () => {
    prints(
      `Day: TYPE = {mon, tue, wed, thu, fri}; Middle: TYPE = Day[tue..thu]; Digit: TYPE = [0..9];
      Point: TYPE = RECORD [x, y: INT]; d: Day ← VAL[2]; n: INT ← -4; c: CHAR ← 'a;
      P[ORD[FIRST[Middle]]]; P[Day.LAST.ORD]; P[LAST[Digit]]; P[LAST[NAT]]; P[SIZE[Point]]; P[SIZE[ARRAY Day OF Point]];
      P[ORD[SUCC[d]]]; P[d.PRED.ORD]; P[SUCC[n]]; B[d IN Middle]; B[d = wed]; B[Day.fri > d]; B[d # $mon]; B[Day[wed] = d];
      P[MIN[n, 3, -n]]; P[MAX[n, 3, -n]]; P[ABS[n]]; P[ABS[n + 9]]; P[ORD[MAX[d, tue]]]; P[n ** 3]; P[2 ** 10];
      Console.PutChar[c + 2]; Console.PutChar[c - 'a + 'A]; Console.PutChar[SUCC[c]]; P['z - c];`,
      "1 4 9 2147483647 2 10 3 1 -3 yes yes yes yes yes -4 4 4 5 2 -64 1024 cAb25",
    );
  });

  test("the bit operations", () => {
    prints(
      `C: PROC [c: CARD] = {Console.PutCard[c]; S[""]}; x: WORD ← 0F0F0F0F0H; n: INT ← 4;
      C[Basics.BITAND[x, 0FFH]]; C[Basics.BITAND[x, 110H]]; C[Basics.BITOR[x, 17B]]; C[Basics.BITXOR[x, x]]; C[Basics.BITNOT[x]];
      C[Basics.BITSHIFT[x, 4]]; C[Basics.BITSHIFT[x, -28]]; C[Basics.BITSHIFT[x, n]]; C[Basics.BITSHIFT[x, -n]]; C[Basics.BITSHIFT[x, 10 * n]];
      C[Basics.BITLSHIFT[x, n - 4]]; C[Basics.BITRSHIFT[x, n - 4]]; C[Basics.BITRSHIFT[x, 8 * n]]; C[Basics.HighHalf[x]];
      P[LOOPHOLE[x]]; C[LOOPHOLE[-n, CARD]];`,
      "240 16 4042322175 0 252645135 252645120 15 252645120 252645135 0 4042322160 4042322160 0 61680 -252645136 4294967292",
    );
  });
});

suite("Mesa: records and arrays", () => {
  test("constructors, extractors and defaults", () => {
    prints(
      `Count: TYPE = INT ← 7; Point: TYPE = RECORD [x, y: INT ← 1];
      Box: TYPE = RECORD [corner: Point, size: Point ← [10, 20], count: Count, name: ROPE ← "box"];
      b: Box; c: Box ← [corner: [y: 5], name: "c"]; p: Point ← Point[3, 4]; n: Count; x, y: INT;
      Origin: PROC RETURNS [Point] = {RETURN[[0, -1]]};
      P[b.corner.x + b.size.y + b.count]; S[b.name]; P[c.corner.x * 10 + c.corner.y]; S[c.name]; P[n];
      p ← [p.y, p.x]; [x, y] ← p; P[x]; P[y];
      [size: [y: x]] ← c; P[x]; [y: x] ← Origin[]; P[x];
      B[p = [4, 3]]; B[b = c]; b ← c; B[b = c]; b.size.x ← 0; B[b # c];
      {OPEN c, s: c.size; P[count + s.x]; corner.x ← 9}; P[c.corner.x];`,
      "28 box 15 c 7 4 3 20 -1 yes no yes yes 17 9",
    );
  });

  test("large values are copied, as arguments and results too", () => {
    prints(
      `Row: TYPE = ARRAY [1..12] OF INT; Grid: TYPE = ARRAY [-1..1] OF Row;
      Doubled: PROC [row: Row] RETURNS [Row] = {FOR i: INT IN [1..12] DO row[i] ← 2 * row[i] ENDLOOP; RETURN[row]};
      Both: PROC [n: INT] RETURNS [a: Row, k: INT, b: Row] = {a ← ALL[n]; k ← -n; b ← Doubled[a]};
      days: Row = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
      g: Grid ← [days, ALL[2], Doubled[Doubled[days]]]; r: Row; k: INT;
      P[g[-1][2]]; P[g[0][12]]; P[g[1][1]]; r ← Doubled[g[0]]; P[r[5]]; P[g[0][5]]; P[LENGTH[r]];
      [g[0], k, r] ← Both[3]; P[g[0][1]]; P[k]; P[r[12]]; P[Both[5].b[days[2] - 27]];
      B[g[-1] = days]; g[-1][12] ← 0; B[g[-1] = days];
      r ← IF k < 0 THEN days ELSE g[0]; r ← [r[2], r[1], 0, 0, 0, 0, 0, 0, 0, 0, 0, k]; P[r[1] - r[2] + r[12]];
      g ← ALL[ALL[k]]; P[g[1][12]];`,
      "28 2 124 4 2 12 3 -3 6 10 yes no -6 -3",
    );
  });

  test("arrays are indexed by any ordinal", () => {
    prints(
      `Color: TYPE = {red, green, blue};
      names: ARRAY Color OF ROPE = ["red", "green", "blue"];
      weights: ARRAY Color OF INT ← [blue: 3, red: 1, green: 2];
      counts: ARRAY CHAR['a..'z] OF NAT ← ALL[0]; flip: ARRAY BOOL OF BOOL = [TRUE, FALSE];
      far: ARRAY [100000..100003] OF RECORD [a, b, c: INT ← 4];
      FOR c: Color IN Color DO S[names[c]]; P[weights[c]] ENDLOOP;
      FOR i: INT IN [0..6) DO c: CHAR = Rope.Fetch["banana", i]; counts[c] ← counts[c] + 1 ENDLOOP;
      FOR i: INT IN [100000..100003] DO far[i].b ← i ENDLOOP;
      P[counts['a]]; B[flip[counts['b] = 1]]; P[far[100003].b + far[100002].c];`,
      "red 1 green 2 blue 3 3 no 100007",
    );
  });

  test("PACKED arrays and MACHINE DEPENDENT records use the bits of a word", () => {
    prints(
      `Bytes: TYPE = PACKED ARRAY [0..4) OF BYTE; bits: PACKED ARRAY [0..70) OF BOOL ← ALL[TRUE];
      Instruction: TYPE = MACHINE DEPENDENT RECORD [op (0: 0..7): BYTE, flag (0: 8..8): BOOL, rest (0: 9..31): [0..8388608)];
      Halves: TYPE = MACHINE DEPENDENT RECORD [high, low: CARD16];
      Level: TYPE = MACHINE DEPENDENT {off(0), low(2), high(7)};
      b: Bytes ← [1, 2, 3, 4]; i: Instruction ← [op: 1, flag: TRUE, rest: 5]; count: INT ← 0; level: Level ← high;
      FOR k: NAT IN [0..4) DO b[k] ← b[k] * 16 ENDLOOP; P[LOOPHOLE[b]]; P[SIZE[PACKED ARRAY [0..70) OF BOOL]];
      FOR k: NAT IN [0..70) DO bits[k] ← k MOD 3 = 0 ENDLOOP; FOR k: NAT IN [0..70) DO IF bits[k] THEN count ← count + 1 ENDLOOP; P[count];
      P[LOOPHOLE[i]]; i.flag ← FALSE; i.op ← count; P[i.op + i.rest]; B[i.flag];
      P[LOOPHOLE[65538, Halves].high]; P[LOOPHOLE[Halves[count, 1], INT]]; P[ORD[level]];`,
      "270544960 3 24 25165829 29 no 1 1572865 7",
    );
  });

  test("variant records", () => {
    prints(
      `Shape: TYPE = RECORD [name: ROPE, body: SELECT kind: * FROM
        dot => NULL, circle => [radius: INT], square, diamond => [side: INT ← 2], box => [width, height: INT] ENDCASE];
      Area: PROC [s: Shape] RETURNS [INT] = {
        WITH v: s SELECT FROM
          circle => RETURN[3 * v.radius * v.radius];
          square, diamond => RETURN[v.side * v.side];
          box => RETURN[v.width * v.height];
          ENDCASE => RETURN[0]};
      shapes: ARRAY [0..4) OF Shape ← [["a", dot[]], ["b", circle[2]], [name: "c", body: diamond[]], ["d", box[height: 3, width: 5]]];
      round: Shape.circle ← ["e", circle[radius: 10]]; other: box Shape;
      FOR i: NAT IN [0..4) DO WITH shapes[i] SELECT FROM box => width ← width + 1 ENDCASE; P[Area[shapes[i]]] ENDLOOP;
      P[round.radius]; P[Area[round]]; B[other.kind = box]; B[shapes[2].kind = diamond];
      shapes[0].body ← square[3]; P[WITH shapes[0] SELECT FROM square => side, ENDCASE => -1];
      WITH shapes[1] SELECT FROM b: Shape[box] => P[b.width]; c: Shape[circle] => P[c.radius] ENDCASE;
      B[ISTYPE[shapes[1], Shape.circle]]; P[NARROW[shapes[3], Shape.box].height];`,
      "0 12 4 18 10 300 yes yes 3 2 yes 3",
    );
  });

  test("variants within variants, and those that store no tag", () => {
    prints(
      `Sort: TYPE = {plant, animal, stone};
      Thing: TYPE = RECORD [SELECT sort: Sort FROM
        plant => [height: INT],
        animal => [legs: INT, more: SELECT diet: * FROM grass => [stomachs: INT], meat => [teeth: INT] ENDCASE] ENDCASE];
      Word: TYPE = RECORD [SELECT OVERLAID * FROM signed => [i: INT], unsigned => [c: CARD] ENDCASE];
      Cell: TYPE = RECORD [SELECT COMPUTED Sort FROM plant => [a: INT], animal => [b: CHAR] ENDCASE];
      t: REF Thing ← NEW[Thing ← [animal[4, meat[30]]]]; w: Word ← [signed[-1]]; cell: Cell ← [animal['x]];
      WITH a: t SELECT FROM
        animal => WITH m: a SELECT FROM grass => P[m.stomachs]; meat => P[m.teeth + m.legs] ENDCASE;
        stone => NULL;
        ENDCASE;
      WITH t SELECT FROM g: REF grass animal Thing => S["never"]; m: REF Thing.animal.meat => P[m.teeth] ENDCASE;
      Console.PutCard[w.c]; WITH cell SELECT t.sort FROM animal => Console.PutChar[b] ENDCASE;`,
      "34 30 4294967295x",
    );
  });
});

suite("Mesa: references", () => {
  test("a tree of variant nodes", () => {
    prints(
      `Expr: TYPE = REF ExprRep;
      ExprRep: TYPE = RECORD [SELECT tag: * FROM leaf => [value: INT], sum => [left, right: Expr], negation => [operand: Expr] ENDCASE];
      Leaf: PROC [n: INT] RETURNS [Expr] = {RETURN[NEW[ExprRep.leaf ← [leaf[n]]]]};
      Value: PROC [e: Expr] RETURNS [INT] = {
        RETURN[WITH e SELECT FROM
          l: REF ExprRep.leaf => l.value,
          s: REF ExprRep[sum] => Value[s.left] + Value[s.right],
          n: REF negation ExprRep => -Value[n.operand],
          ENDCASE => ERROR]};
      Depth: PROC [e: Expr] RETURNS [depth: INT ← 0] = {
        DO WITH x: e↑ SELECT FROM sum => {e ← x.right; depth ← depth + Value[x.left]}; ENDCASE => EXIT ENDLOOP};
      minus: REF ExprRep.negation ← NEW[ExprRep.negation]; leaf: Expr ← Leaf[5];
      minus.operand ← leaf;
      P[Value[NEW[ExprRep ← [sum[Leaf[2], minus]]]]]; P[Depth[NEW[ExprRep ← [sum[leaf, NEW[ExprRep ← [sum[leaf, leaf]]]]]]]];`,
      "-3 10",
    );
  });

  test("REF ANY knows what it refers to", () => {
    prints(
      `Pair: TYPE = RECORD [a, b: INT]; Twin: TYPE = RECORD [a, b: INT];
      Show: PROC [any: REF ANY] = {
        WITH any SELECT FROM
          i: REF INT => P[i↑];
          p: REF Pair => P[p.a + p.b];
          r: ROPE => S[r];
          a: ATOM => S[IF a = $red THEN "red" ELSE "atom"];
          l: LIST OF REF ANY => FOR each: LIST OF REF ← l, each.rest UNTIL each = NIL DO Show[each.first] ENDLOOP;
          ENDCASE => S[IF any = NIL THEN "nil" ELSE "other"]};
      any: REF ← NEW[INT ← 41]; number: REF INT ← NARROW[any];
      Show[LIST[NEW[INT ← 1], NEW[Pair ← [2, 3]], NEW[Twin], "rope", Rope.Concat["a", "b"], $red, $blue, NIL, LIST[NEW[BOOL]]]];
      number↑ ← number↑ + 1; P[NARROW[any, REF INT]↑]; B[ISTYPE[any, REF Pair]]; B[any = number];
      any ← NIL; B[NARROW[any, REF Pair] = NIL];
      SELECT any ← $b FROM $a => S["a"]; $b => S["b"] ENDCASE;`,
      "1 5 other rope ab red atom nil other 42 no yes yes b",
    );
  });

  test("lists", () => {
    prints(
      `Point: TYPE = RECORD [x, y: INT];
      Reverse: PROC [list: LIST OF INT] RETURNS [reversed: LIST OF INT ← NIL] = {
        FOR l: LIST OF INT ← list, l.rest WHILE l # NIL DO reversed ← CONS[l.first, reversed] ENDLOOP};
      Show: PROC [list: LIST OF INT] = {IF list # NIL THEN {P[list.first]; Show[list.rest]}};
      points: LIST OF Point ← LIST[[1, 2], [x: 3, y: 4]]; head, tail: LIST OF INT ← NIL;
      Show[Reverse[LIST[1, 2, 3]]]; points.rest.first.y ← 9; points ← CONS[[5, 6], points]; P[points.first.x + points.rest.rest.first.y];
      head ← tail ← LIST[0];
      FOR i: INT IN [1..3] DO tail ← tail.rest ← CONS[i * i, NIL] ENDLOOP; Show[head];`,
      "3 2 1 14 0 1 4 9",
    );
  });

  test("sequences", () => {
    prints(
      `Vector: TYPE = RECORD [used: NAT ← 1, items: SEQUENCE size: NAT OF INT];
      Table: TYPE = RECORD [SEQUENCE length: CARDINAL OF RECORD [key: INT ← -1, name: ROPE]];
      Bits: TYPE = RECORD [PACKED SEQUENCE count: NAT OF BOOL];
      n: INT ← 5; v: REF Vector ← NEW[Vector[n]]; t: REF Table ← NEW[Table[3]]; bits: REF Bits ← NEW[Bits[100]];
      w: REF Vector ← NEW[Vector[2] ← [used: 2, items: ]]; text: REF TEXT ← NEW[TEXT[8]]; s: STRING ← "hey";
      FOR i: NAT IN [0..v.size) DO v[i] ← i * i ENDLOOP; P[v.items[4] + v↑[3] + v.used]; P[w.used + w.size];
      t[1] ← [7, "seven"]; P[t[2].key + t.length]; S[t[1].name]; bits[99] ← TRUE; B[bits[99]]; B[bits[98]];
      FOR i: NAT IN [0..s.length) DO text[i] ← s[i]; text.length ← i + 1 ENDLOOP; S[Rope.FromRefText[text]]; P[text.maxLength];`,
      "26 4 2 seven yes no hey 8",
    );
  });

  test("pointers", () => {
    prints(
      `Point: TYPE = RECORD [x, y: INT];
      Swap: PROC [a, b: POINTER TO INT] = TRUSTED {t: INT = a↑; a↑ ← b↑; b↑ ← t};
      Try: PROC [n: INT] = TRUSTED {
        p: Point ← [1, 2]; q: LONG POINTER TO Point ← @p; a: ARRAY [0..3) OF INT ← [7, 8, 9]; cursor: POINTER TO INT ← @a[0];
        Swap[@n, @p.y]; q.x ← q.x + 10; P[n]; P[p.x]; P[q↑.y];
        cursor ← cursor + 2; P[cursor↑]; P[cursor - @a[0]];
        P[Dragon.ConditionalStore[@n, 50, 3]]; P[Dragon.ConditionalStore[word: @n, new: 60, expected: 2]]; P[n]};
      Try[5];`,
      "2 11 5 9 2 2 2 60",
    );
  });
});

suite("Mesa: the library", () => {
  test("Rope", () => {
    prints(
      `r: ROPE ← Rope.Cat["Tar", NIL, "ra", "gon"]; a, b: ROPE;
      Loud: Rope.TranslatorType = {RETURN[Rope.Upper[old]]};
      S[r]; P[r.Length[]]; P[Rope.Length[NIL]]; S[r.Substr[3, 3]]; S[r.Substr[start: 5]]; S[Rope.FromChar[r.Fetch[1]]];
      a ← r.Concat["s"]; b ← r.Concat["!"]; S[a]; S[b]; S[r];
      B[Rope.Equal[r, "tarragon"]]; B[r.Equal["tarragon", FALSE]]; B[Rope.Equal[NIL, ""]]; B[Rope.IsEmpty[r.Substr[8]]];
      P[ORD[Rope.Compare["abc", "abd"]]]; P[ORD[Rope.Compare["ab", "ab"]]]; P[ORD[Rope.Compare["b", "ab"]]]; B[Rope.Compare["a", "ab"] = less];
      P[r.FindBackward["a"]]; P[r.Find["ra"]]; P[r.Find["x"]]; P[r.Index[0, "x"]]; B[Rope.Match["T*g*n", r]]; B[Rope.Match["*x*", r]];
      S[r.Replace[3, 2, "-"]]; S[r.Translate[translator: Loud]]; P[r.SkipTo[0, "og"]]; S["a\\"b""c\\101"];`,
      'Tarragon 8 0 rag gon a Tarragons Tarragon! Tarragon no yes yes yes 0 1 2 yes 4 3 -1 8 yes no Tar-gon TARRAGON 5 a"b"cA',
    );
  });

  test("a rope that is built a character at a time needs little memory", () => {
    prints(`r: ROPE; FOR i: INT IN [0..5000) DO r ← r.Concat["x"] ENDLOOP; P[r.Length[]];`, "5000", {
      settings: { memoryLimit: 1 },
    });
  });

  test("the keyboard", () => {
    prints(
      `WHILE Console.CharsAvail[] DO Console.PutChar[Console.GetChar[] + 1] ENDLOOP; Console.PutLine["."]; Dragon.WriteIO[17, 5];`,
      "IBM.\n5",
      { typed: "HAL" },
    );
  });
});
