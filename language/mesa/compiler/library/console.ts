export const consoleInterface = `-- The Dragon's screen and keyboard.

DIRECTORY Rope USING [ROPE];

Console: CEDAR DEFINITIONS = BEGIN

PutChar: PROC [char: CHAR];
-- In decimal, with nothing after it.
PutInt: PROC [value: INT];
PutCard: PROC [value: CARD];
PutRope: PROC [rope: Rope.ROPE];
-- The rope, and then a line end.
PutLine: PROC [rope: Rope.ROPE ← NIL];

-- Waits until a character has been typed.
GetChar: PROC RETURNS [CHAR];
-- Whether GetChar would return at once.
CharsAvail: PROC RETURNS [BOOL];

END.
`;

export const consoleImplementation = `DIRECTORY Console, Dragon, Rope;

ConsoleImpl: CEDAR PROGRAM IMPORTS Dragon, Rope EXPORTS Console = BEGIN

-- A character that has been read from the keyboard, and not yet by the program.
ahead: CHAR;
isAhead: BOOL;

PutChar: PUBLIC PROC [char: CHAR] = {Dragon.WriteIO[Dragon.characterAddress, ORD[char]]};

PutInt: PUBLIC PROC [value: INT] = {Dragon.WriteIO[Dragon.numberAddress, value]};

PutCard: PUBLIC PROC [value: CARD] = {
  IF value <= LAST[INT] THEN PutInt[value] ELSE {PutInt[value / 10]; PutInt[value MOD 10]}};

PutRope: PUBLIC PROC [rope: Rope.ROPE] = {
  IF rope = NIL THEN RETURN;
  FOR i: INT IN [rope.start..rope.start + rope.length) DO
    Dragon.WriteIO[Dragon.characterAddress, ORD[rope.text[i]]];
    ENDLOOP};

PutLine: PUBLIC PROC [rope: Rope.ROPE] = {PutRope[rope]; PutChar['\\n]};

GetChar: PUBLIC PROC RETURNS [CHAR] = {
  UNTIL CharsAvail[] DO ENDLOOP;
  isAhead ← FALSE;
  RETURN[ahead]};

CharsAvail: PUBLIC PROC RETURNS [BOOL] = {
  code: INT = IF isAhead THEN -1 ELSE Dragon.ReadIO[Dragon.characterAddress];
  IF code >= 0 THEN {ahead ← IF code > 255 THEN '? ELSE VAL[code]; isAhead ← TRUE};
  RETURN[isAhead]};

END.
`;
