import assert from "node:assert/strict";
import { faults, prints, run } from "./support";

const signals =
  `Failed: ERROR [code: INT] = CODE; Other: ERROR = CODE; Ask: SIGNAL [n: INT] RETURNS [answer: INT] = CODE;
  Fail: PROC [n: INT] RETURNS [INT] = {IF n > 0 THEN ERROR Failed[n]; RETURN[n]};`.replace("\n", "");

suite("Mesa: signals", () => {
  test("CONTINUE, RETRY, GOTO, EXIT and LOOP leave a catch phrase", () => {
    prints(
      `${signals} n: INT ← 3; x: INT ← 9;
      x ← 1 + Fail[4 ! Failed => {P[code]; CONTINUE}]; P[x];
      x ← Fail[n ! Failed => {n ← n - 1; S["again"]; RETRY}]; P[x];
      {[] ← Fail[1 ! Other => CONTINUE; Failed => GOTO out]; S["never"]; EXITS out => S["out"]};
      FOR i: INT IN [0..9) DO [] ← Fail[i ! Failed => IF code < 3 THEN LOOP ELSE EXIT]; P[i] ENDLOOP; S["end"];`,
      "4 9 again again again 0 out 0 end",
    );
  });

  test("ENABLE covers a block, a loop's body or a procedure", () => {
    prints(
      `${signals} tries: INT ← 0;
      Safe: PROC [n: INT] RETURNS [ok: BOOL ← TRUE] = {ENABLE Failed => GOTO bad; [] ← Fail[n]; EXITS bad => ok ← FALSE};
      {ENABLE {Other => CONTINUE; Failed => RETRY}; tries ← tries + 1; [] ← Fail[3 - tries]; ERROR Other}; P[tries];
      FOR i: INT IN [-1..1] DO ENABLE Failed => CONTINUE; P[Fail[-i]] ENDLOOP;
      B[Safe[0]]; B[Safe[1]];
      {a: INT ← 1; b: INT = Fail[2 ! Failed => GOTO early]; c: INT ← 3; EXITS early => P[a + b + c]};`,
      "3 0 -1 yes no 1",
    );
  });

  test("RESUME gives a signal its results", () => {
    prints(
      `${signals} Note: SIGNAL = CODE;
      Sum: PROC RETURNS [INT] = {SIGNAL Note; RETURN[100 + (SIGNAL Ask[1]) + Ask[2]]};
      P[Sum[! Ask => RESUME[n * 10]; Note => {S["note"]; RESUME}]];
      P[Sum[! Ask => {answer ← -n; RESUME}; ANY => RESUME]];`,
      "note 130 97",
    );
  });

  test("a catch phrase that rejects, or does not leave, passes the signal on", () => {
    prints(
      `${signals}
      Inner: PROC = {[] ← Fail[7 ! Failed => {S["inner"]; IF code = 7 THEN REJECT; CONTINUE}]};
      Middle: PROC = {ENABLE ANY => S["middle"]; Inner[]};
      Middle[! Other, Failed => {S["outer"]; CONTINUE}];`,
      "inner middle outer",
    );
  });

  test("UNWIND comes after the catch phrase has decided, from the inside out", () => {
    prints(
      `${signals}
      Dive: PROC [n: INT] = {ENABLE UNWIND => P[n]; IF n = 0 THEN [] ← Ask[0] ELSE Dive[n - 1]; S["up"]};
      Dive[2 ! Ask => {S["caught"]; CONTINUE}; UNWIND => S["never"]];
      Dive[1 ! Ask => RESUME[0]];`,
      "caught 0 1 2 up up",
    );
  });

  test("unwinding passes through spilled frames, and stops at the right call of a recursive procedure", () => {
    prints(
      `${signals} unwound: INT ← 0;
      Dive: PROC [n, stop: INT] RETURNS [r: INT] = {
        kept: INT ← n * 2; pad: ARRAY [0..3) OF INT ← ALL[n];
        IF n = 0 THEN ERROR Failed[stop];
        r ← 1 + Dive[n - 1, stop ! Failed => IF code = n THEN GOTO here; UNWIND => unwound ← unwound + 1];
        EXITS here => r ← 1000 * n};
      Plain: PROC [n: INT] RETURNS [INT] = {RETURN[IF n = 0 THEN Fail[1] ELSE Plain[n - 1] + 1]};
      P[Dive[500, 300]]; P[unwound];
      FOR depth: INT IN [0..40) DO unwound ← Plain[depth ! Failed => CONTINUE] ENDLOOP; P[Dive[3, 1]];`,
      "300200 299 1002",
    );
  });

  test("a catch phrase may raise and catch signals of its own", () => {
    prints(
      `${signals}
      Wrap: PROC = {[] ← Fail[1 ! ANY => {S["wrap"]; ERROR Other}; UNWIND => S["undo"]]};
      Twice: PROC = {[] ← Fail[1 ! Failed => ERROR Failed[code + 1]]};
      Wrap[! Other => {S["other"]; CONTINUE}];
      Twice[! Failed => {P[code]; CONTINUE}];
      {[] ← Fail[1 ! Failed => {[] ← Fail[2 ! Failed => {P[code]; CONTINUE}]; [] ← Fail[3 ! Failed => GOTO out]}]; EXITS out => S["out"]};
      [] ← Fail[5 ! Failed => {P[code]; CONTINUE}];`,
      "wrap other undo 2 2 out 5",
    );
  });

  test("leaving a block by any way ends its catch phrase", () => {
    prints(
      `${signals}
      Early: PROC RETURNS [INT] = {ENABLE Failed => {S["stale"]; CONTINUE}; RETURN[1]};
      Caught: PROC [n: INT] RETURNS [INT] = {RETURN[Fail[n ! Failed => RETURN[-code]]]};
      {ENABLE Failed => {S["right"]; CONTINUE};
        DO ENABLE Failed => S["stale"]; EXIT ENDLOOP;
        {{ENABLE Failed => S["stale"]; GOTO on}; EXITS on => NULL};
        P[Caught[8]];
        [] ← Fail[Early[]]};`,
      "-8 right",
    );
  });

  test("signals are values, and carry records", () => {
    prints(
      `Big: TYPE = ARRAY [0..10) OF INT; Oops: SIGNAL [why: {early, late}, data: Big, text: ROPE] RETURNS [Big] = CODE;
      First, Second: ERROR = CODE; which: ERROR ← Second; big: Big;
      big ← SIGNAL Oops[late, ALL[4], "text" ! Oops => {B[why = late]; S[text]; data[9] ← 5; RESUME[data]}]; P[big[0] + big[9]];
      ERROR which[! First => S["never"]; Second => {S["second"]; CONTINUE}];
      {ENABLE ANY => CONTINUE; ERROR}; {n: INT ← Fail[! First => CONTINUE]; Fail: PROC RETURNS [INT] = {ERROR First}; S["declared"]};`,
      "yes text 9 second declared",
    );
  });
});

suite("Mesa: faults", () => {
  test("bounds", () => {
    faults(
      "a: ARRAY [0..10) OF INT; i: INT ← 10;\na[i] ← 1;",
      "2: bounds fault: the index 10 is not in [0..10)",
    );
    faults(
      "a: ARRAY [1..5] OF INT; i: INT ← -3;\nP[a[i]];",
      "2: bounds fault: the index -3 is not in [1..5]",
    );
    faults("a: ARRAY [1..5] OF INT; i: [1..5];\nP[a[i]];", "2: bounds fault: the index 0 is not in [1..5]");
    faults("a: ARRAY [0..3) OF INT;\nP[a[3]];", "2: bounds fault: the index 3 is not in [0..3)");
    faults("t: REF TEXT ← NEW[TEXT[2]];\nt[2] ← 'a;", "2: bounds fault: the index 2 is not in [0..2)");
    faults("n: NAT ← 0;\nn ← n - 1;", "2: bounds fault: the value -1 is not in [0..2147483647]");
    faults("c: CARD ← 3000000000;\nP[c];", "2: bounds fault: the value 3000000000 is not in [0..2147483647]");
    faults("c: {a, b} ← b;\nc ← SUCC[c];", "2: bounds fault: the value 2 is not in [0..1]");
    faults(
      "n: INT ← 4;\nFOR i: [0..3) IN [0..n) DO ENDLOOP;",
      "2: bounds fault: the value 3 is not in [0..2]",
    );
    faults('P[0];\nConsole.PutChar[Rope.Fetch["abc", 3]];', "2: bounds fault: the index 3 is not in [0..3)");
  });

  test("a test that once held does not excuse a later index", () => {
    const inProcedure = (body) =>
      `Try: PROC [i: NAT] = {a: ARRAY [0..4) OF INT; Bump: PROC = {};\n${body}}; Try[3];`;
    const fault = "2: bounds fault: the index 4 is not in [0..4)";
    faults(inProcedure("IF i < 4 THEN {i ← i + 1; a[i] ← 0}"), fault);
    faults(inProcedure("IF i < 4 THEN DO a[i] ← 0; i ← i + 1 ENDLOOP"), fault);
    faults(inProcedure("IF i < 4 AND (i ← 4) > 0 THEN a[i] ← 0"), fault);
    faults(inProcedure("IF i < 4 THEN {Up: PROC = {i ← 4}; Up[]; a[i] ← 0}"), fault);
    faults(inProcedure("IF i < 4 THEN {ENABLE ANY => RETRY; a[i] ← 0; i ← i + 1; ERROR}"), fault);
    faults(inProcedure("WHILE i < 4 DO i ← i + 1; REPEAT FINISHED => a[i] ← 0 ENDLOOP"), fault);
  });

  test("NIL", () => {
    const followed = "2: NIL fault: the reference that is followed is NIL";
    faults("r: REF RECORD [a, b: INT];\nr.b ← 1;", followed);
    faults("l: LIST OF INT ← LIST[1];\nP[l.rest.first];", followed);
    faults("r: REF ARRAY [0..9999) OF INT; i: INT ← 5000;\nP[r[i]];", followed);
    faults("p: PROC;\np[];", "2: NIL fault: the procedure that is called is NIL");
  });

  test("overflow and division by zero", () => {
    const overflow = "2: arithmetic overflow: the result does not fit in an INT";
    for (const sum of [
      "big + 1",
      "least - 1",
      "big * 2",
      "big * big",
      "65536 * (big / 4)",
      "-least",
      "ABS[least]",
      "least / (big - big - 1)",
      "3 ** (big / 2)",
    ]) {
      faults(`big: INT ← LAST[INT]; least: INT ← FIRST[INT];\nP[${sum}];`, overflow);
    }
    for (const sum of ["1 / n", "n MOD n", "c / c", "1 / 0"])
      faults(`n: INT; c: CARD;\nP[${sum}];`, "2: division by zero");
  });

  test("NARROW, signals that nobody catches, and missing results", () => {
    faults("a: REF ← $x;\nP[NARROW[a, REF INT]↑];", "2: NARROW failed: the value is not of the type REF INT");
    faults(
      `Bad: ERROR [n: INT, why: ROPE] = CODE;\nERROR Bad[3, "no"];`,
      '2: uncaught ERROR Bad[n: 3, why: "no"]',
    );
    faults("Ping: SIGNAL = CODE;\nSIGNAL Ping;", "2: uncaught SIGNAL Ping");
    faults("P[1];\nERROR;", "2: uncaught ERROR");
    faults(
      "Ping: SIGNAL = CODE; Do: PROC = {\nERROR Ping}; Do[! Ping => RESUME];",
      "2: a catch phrase tried to RESUME an ERROR",
    );
    faults("F: PROC RETURNS [INT] = {\n}; P[F[]];", "2: the procedure came to its end without a RETURN");
  });

  test("a fault names the line within a long statement, and the calls that led there", () => {
    const { failure } = run(`
      Ratio: PROC [n: INT] RETURNS [INT] = {
        RETURN[IF n > 0
          THEN Ratio[n - 1]
          ELSE 100 / n]};
      P[Ratio[1]];`);
    assert.equal(
      failure,
      "4: division by zero\n  in Main.Ratio (Main.mesa:4)\n  in Main.Ratio (Main.mesa:3)\n  in Main (Main.mesa:5)",
    );
  });

  test("endless recursion ends at the memory limit, with a short message", () => {
    const { failure } = run("Down: PROC = {Down[]};\nDown[];", { settings: { memoryLimit: 1 } });
    assert.match(
      failure,
      /^1: out of memory, \d+ calls deep: .*\n( {2}in Main.Down .*\n){8} {2}… \d+ more calls …\n/,
    );
  });
});
