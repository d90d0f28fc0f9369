export const ropeInterface = `-- Strings that never change. NIL is an empty rope. Where case is FALSE, capitals count as small letters.

DIRECTORY Basics USING [Comparison];

Rope: CEDAR DEFINITIONS = BEGIN

ROPE, Text: TYPE = REF RopeRep;
-- A stretch of a text, which other ropes may share.
RopeRep: TYPE = RECORD [length, start: NAT, text: REF TEXT];

MaxLen: INT = LAST[INT];
ActionType: TYPE = PROC [c: CHAR] RETURNS [quit: BOOL ← FALSE];
TranslatorType: TYPE = PROC [old: CHAR] RETURNS [new: CHAR];

Length, Size, InlineLength, InlineSize: PROC [base: ROPE] RETURNS [INT];
IsEmpty, InlineIsEmpty: PROC [r: ROPE] RETURNS [BOOL];
-- An index outside the rope is a bounds fault.
Fetch, InlineFetch: PROC [base: ROPE, index: INT ← 0] RETURNS [c: CHAR];

Concat: PROC [base, rest: ROPE ← NIL] RETURNS [ROPE];
Cat: PROC [r1, r2, r3, r4, r5, r6: ROPE ← NIL] RETURNS [ROPE];
-- As much of that stretch as there is. A start beyond the end is a bounds fault.
Substr, Flatten: PROC [base: ROPE, start: INT ← 0, len: INT ← MaxLen] RETURNS [ROPE];
Replace: PROC [base: ROPE, start: INT ← 0, len: INT ← MaxLen, with: ROPE ← NIL] RETURNS [ROPE];

FromChar: PROC [c: CHAR] RETURNS [ROPE];
FromProc: PROC [len: INT, p: PROC RETURNS [CHAR]] RETURNS [ROPE];
FromRefText: PROC [s: REF READONLY TEXT, start: NAT ← 0, len: NAT ← LAST[NAT]] RETURNS [ROPE];
ToRefText: PROC [base: ROPE] RETURNS [REF TEXT];

Equal: PROC [s1, s2: ROPE, case: BOOL ← TRUE] RETURNS [BOOL];
Compare: PROC [s1, s2: ROPE, case: BOOL ← TRUE] RETURNS [Basics.Comparison];
IsPrefix: PROC [prefix, subject: ROPE, case: BOOL ← TRUE] RETURNS [BOOL];
-- How many characters are the same, from these two positions on.
Run: PROC [s1: ROPE, pos1: INT ← 0, s2: ROPE, pos2: INT ← 0, case: BOOL ← TRUE] RETURNS [INT];
-- Where s2 first occurs in s1 from pos1 on. If it does not, Find gives -1, and Index the length of s1.
Find: PROC [s1, s2: ROPE, pos1: INT ← 0, case: BOOL ← TRUE] RETURNS [INT];
Index: PROC [s1: ROPE, pos1: INT ← 0, s2: ROPE, case: BOOL ← TRUE] RETURNS [INT];
-- Where s2 last occurs in s1, starting at or before pos1; or -1.
FindBackward: PROC [s1, s2: ROPE, pos1: INT ← MaxLen, case: BOOL ← TRUE] RETURNS [INT];
-- A * in the pattern stands for any characters, or none.
Match: PROC [pattern, object: ROPE, case: BOOL ← TRUE] RETURNS [BOOL];
-- The first position from pos on whose character is not in skip, or is; else the length of s.
SkipOver, SkipTo: PROC [s: ROPE, pos: INT ← 0, skip: ROPE] RETURNS [INT];

-- Gives TRUE if the action made it stop.
Map: PROC [base: ROPE, start: INT ← 0, len: INT ← MaxLen, action: ActionType] RETURNS [BOOL];
Translate: PROC [base: ROPE, start: INT ← 0, len: INT ← MaxLen, translator: TranslatorType ← NIL] RETURNS [new: ROPE];

Lower, Upper: PROC [ch: CHAR] RETURNS [CHAR];
Letter, Digit: PROC [ch: CHAR] RETURNS [BOOL];

END.
`;

export const ropeImplementation = `DIRECTORY Basics, Rope;

RopeImpl: CEDAR PROGRAM IMPORTS Basics EXPORTS Rope = BEGIN

ROPE: TYPE = Rope.ROPE;

Length, Size, InlineLength, InlineSize: PUBLIC PROC [base: ROPE] RETURNS [INT] = {
  RETURN[IF base = NIL THEN 0 ELSE base.length]};

IsEmpty, InlineIsEmpty: PUBLIC PROC [r: ROPE] RETURNS [BOOL] = {RETURN[r = NIL OR r.length = 0]};

Fetch, InlineFetch: PUBLIC PROC [base: ROPE, index: INT] RETURNS [c: CHAR] = {
  IF base # NIL AND index IN [0..base.length) THEN RETURN[base.text[base.start + index]];
  OutOfBounds[index, Length[base]]};

-- Faults as a sequence of that length would, so that the message has the index and the bound.
OutOfBounds: PROC [index, length: INT] = {text: REF TEXT = NEW[TEXT[length]]; text[index] ← 0C};

-- A rope with room after it for 'spare' more characters.
Copy: PROC [base: ROPE, spare: NAT] RETURNS [new: ROPE] = {
  new ← NEW[Rope.RopeRep ← [length: 0, start: 0, text: NEW[TEXT[Length[base] + spare]]]];
  Append[new, base]};

-- Only for a rope that nobody else has yet.
Append: PROC [new, rest: ROPE] = {
  FOR i: INT IN [0..Length[rest]) DO AppendChar[new, rest.text[rest.start + i]] ENDLOOP};

AppendChar: PROC [new: ROPE, c: CHAR] = {
  text: REF TEXT = new.text;
  text[text.length] ← c;
  text.length ← text.length + 1;
  new.length ← new.length + 1};

-- If base ends where its text does, and the text has room, the two ropes share it. So a rope that is built a
-- piece at a time takes time and memory in proportion to its length.
Concat: PUBLIC PROC [base, rest: ROPE] RETURNS [new: ROPE] = {
  IF IsEmpty[rest] THEN RETURN[base];
  IF IsEmpty[base] THEN RETURN[rest];
  IF base.start + base.length = base.text.length AND base.text.maxLength - base.text.length >= rest.length
    THEN new ← NEW[Rope.RopeRep ← base↑]
    ELSE new ← Copy[base, rest.length + base.length / 2];
  Append[new, rest]};

Cat: PUBLIC PROC [r1, r2, r3, r4, r5, r6: ROPE] RETURNS [ROPE] = {
  RETURN[Concat[Concat[Concat[Concat[Concat[r1, r2], r3], r4], r5], r6]]};

Substr, Flatten: PUBLIC PROC [base: ROPE, start, len: INT] RETURNS [ROPE] = {
  size: INT = Length[base];
  IF start NOT IN [0..size] THEN OutOfBounds[start, size + 1];
  len ← MIN[len, size - start];
  IF len <= 0 THEN RETURN[""];
  RETURN[IF len = size THEN base ELSE NEW[Rope.RopeRep ← [len, base.start + start, base.text]]]};

Replace: PUBLIC PROC [base: ROPE, start, len: INT, with: ROPE] RETURNS [ROPE] = {
  end: INT = start + Length[Substr[base, start, len]];
  RETURN[Concat[Concat[Substr[base, 0, start], with], Substr[base, end, Rope.MaxLen]]]};

FromChar: PUBLIC PROC [c: CHAR] RETURNS [new: ROPE] = {new ← Copy[NIL, 1]; AppendChar[new, c]};

FromProc: PUBLIC PROC [len: INT, p: PROC RETURNS [CHAR]] RETURNS [new: ROPE] = {
  new ← Copy[NIL, MAX[len, 0]];
  THROUGH [0..len) DO AppendChar[new, p[]] ENDLOOP};

FromRefText: PUBLIC PROC [s: REF READONLY TEXT, start, len: NAT] RETURNS [new: ROPE] = {
  count: NAT = IF s = NIL THEN 0 ELSE MAX[MIN[len, s.length - start], 0];
  new ← Copy[NIL, count];
  FOR i: NAT IN [start..start + count) DO AppendChar[new, s[i]] ENDLOOP};

ToRefText: PUBLIC PROC [base: ROPE] RETURNS [REF TEXT] = {RETURN[Copy[base, 0].text]};

Folded: PROC [c: CHAR, case: BOOL] RETURNS [CHAR] = {RETURN[IF case THEN c ELSE Lower[c]]};

Run: PUBLIC PROC [s1: ROPE, pos1: INT, s2: ROPE, pos2: INT, case: BOOL] RETURNS [count: INT ← 0] = {
  limit: INT = MIN[Length[s1] - pos1, Length[s2] - pos2];
  WHILE count < limit AND Folded[Fetch[s1, pos1 + count], case] = Folded[Fetch[s2, pos2 + count], case] DO
    count ← count + 1;
    ENDLOOP};

IsPrefix: PUBLIC PROC [prefix, subject: ROPE, case: BOOL] RETURNS [BOOL] = {
  RETURN[Run[prefix, 0, subject, 0, case] = Length[prefix]]};

Equal: PUBLIC PROC [s1, s2: ROPE, case: BOOL] RETURNS [BOOL] = {
  RETURN[Length[s1] = Length[s2] AND IsPrefix[s1, s2, case]]};

Compare: PUBLIC PROC [s1, s2: ROPE, case: BOOL] RETURNS [Basics.Comparison] = {
  same: INT = Run[s1, 0, s2, 0, case];
  IF same = Length[s1] OR same = Length[s2] THEN RETURN[Basics.CompareInt[Length[s1], Length[s2]]];
  RETURN[IF Folded[Fetch[s1, same], case] < Folded[Fetch[s2, same], case] THEN less ELSE greater]};

Find: PUBLIC PROC [s1, s2: ROPE, pos1: INT, case: BOOL] RETURNS [INT] = {
  FOR start: INT IN [pos1..Length[s1] - Length[s2]] DO
    IF Run[s1, start, s2, 0, case] = Length[s2] THEN RETURN[start];
    ENDLOOP;
  RETURN[-1]};

FindBackward: PUBLIC PROC [s1, s2: ROPE, pos1: INT, case: BOOL] RETURNS [INT] = {
  FOR start: INT DECREASING IN [0..MIN[pos1, Length[s1] - Length[s2]]] DO
    IF Run[s1, start, s2, 0, case] = Length[s2] THEN RETURN[start];
    ENDLOOP;
  RETURN[-1]};

Index: PUBLIC PROC [s1: ROPE, pos1: INT, s2: ROPE, case: BOOL] RETURNS [INT] = {
  start: INT = Find[s1, s2, pos1, case];
  RETURN[IF start < 0 THEN Length[s1] ELSE start]};

-- After a mismatch it is enough to let the latest * take one more character.
Match: PUBLIC PROC [pattern, object: ROPE, case: BOOL] RETURNS [BOOL] = {
  p, o, retry: INT ← 0;
  afterStar: INT ← -1;
  WHILE o < Length[object] DO
    hasMore: BOOL = p < Length[pattern];
    SELECT TRUE FROM
      hasMore AND Fetch[pattern, p] = '* => {afterStar ← p ← p + 1; retry ← o};
      hasMore AND Folded[Fetch[pattern, p], case] = Folded[Fetch[object, o], case] => {p ← p + 1; o ← o + 1};
      afterStar >= 0 => {p ← afterStar; o ← retry ← retry + 1};
      ENDCASE => RETURN[FALSE];
    ENDLOOP;
  RETURN[SkipOver[pattern, p, "*"] = Length[pattern]]};

Skip: PROC [s: ROPE, pos: INT, skip: ROPE, stopsAtMember: BOOL] RETURNS [INT] = {
  FOR i: INT IN [pos..Length[s]) DO
    isMember: BOOL ← FALSE;
    FOR j: INT IN [0..Length[skip]) UNTIL isMember DO isMember ← Fetch[skip, j] = Fetch[s, i] ENDLOOP;
    IF isMember = stopsAtMember THEN RETURN[i];
    ENDLOOP;
  RETURN[Length[s]]};

SkipOver: PUBLIC PROC [s: ROPE, pos: INT, skip: ROPE] RETURNS [INT] = {RETURN[Skip[s, pos, skip, FALSE]]};
SkipTo: PUBLIC PROC [s: ROPE, pos: INT, skip: ROPE] RETURNS [INT] = {RETURN[Skip[s, pos, skip, TRUE]]};

Map: PUBLIC PROC [base: ROPE, start, len: INT, action: Rope.ActionType] RETURNS [BOOL] = {
  part: ROPE = Substr[base, start, len];
  FOR i: INT IN [0..Length[part]) DO IF action[Fetch[part, i]] THEN RETURN[TRUE] ENDLOOP;
  RETURN[FALSE]};

Translate: PUBLIC PROC [base: ROPE, start, len: INT, translator: Rope.TranslatorType] RETURNS [new: ROPE] = {
  part: ROPE = Substr[base, start, len];
  IF translator = NIL THEN RETURN[part];
  new ← Copy[NIL, Length[part]];
  FOR i: INT IN [0..Length[part]) DO AppendChar[new, translator[Fetch[part, i]]] ENDLOOP};

Lower: PUBLIC PROC [ch: CHAR] RETURNS [CHAR] = {RETURN[IF ch IN ['A..'Z] THEN ch - 'A + 'a ELSE ch]};
Upper: PUBLIC PROC [ch: CHAR] RETURNS [CHAR] = {RETURN[IF ch IN ['a..'z] THEN ch - 'a + 'A ELSE ch]};
Letter: PUBLIC PROC [ch: CHAR] RETURNS [BOOL] = {RETURN[ch IN ['a..'z] OR ch IN ['A..'Z]]};
Digit: PUBLIC PROC [ch: CHAR] RETURNS [BOOL] = {RETURN[ch IN ['0..'9]]};

END.
`;
