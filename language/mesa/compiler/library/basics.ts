export const basics = `-- Operations on the bits of a word. The compiler knows the first seven as instructions, which is why their
-- bodies can call themselves.

Basics: CEDAR DEFINITIONS = BEGIN

bitsPerByte, bitsPerChar: NAT = 8;
bitsPerWord: NAT = 32;
bytesPerWord, charsPerWord: NAT = 4;

Comparison: TYPE = {less, equal, greater};

BITAND: PROC [a, b: WORD] RETURNS [WORD] = INLINE {RETURN[BITAND[a, b]]};
BITOR: PROC [a, b: WORD] RETURNS [WORD] = INLINE {RETURN[BITOR[a, b]]};
BITXOR: PROC [a, b: WORD] RETURNS [WORD] = INLINE {RETURN[BITXOR[a, b]]};
BITNOT: PROC [a: WORD] RETURNS [WORD] = INLINE {RETURN[BITNOT[a]]};

-- Zeros come in at the other end.
BITLSHIFT: PROC [value: WORD, count: [0..32]] RETURNS [WORD] = INLINE {RETURN[BITLSHIFT[value, count]]};
BITRSHIFT: PROC [value: WORD, count: [0..32]] RETURNS [WORD] = INLINE {RETURN[BITRSHIFT[value, count]]};

-- To the left if count is positive, and to the right if it is negative.
BITSHIFT: PROC [value: WORD, count: INT] RETURNS [WORD] = INLINE {
  RETURN[SELECT count FROM
    IN [0..32) => BITLSHIFT[value, count],
    IN (-32..0) => BITRSHIFT[value, -count],
    ENDCASE => 0]};

LowByte: PROC [value: WORD] RETURNS [BYTE] = INLINE {RETURN[value MOD 100H]};
-- That of the low half, as on a machine with 16-bit words.
HighByte: PROC [value: WORD] RETURNS [BYTE] = INLINE {RETURN[value / 100H MOD 100H]};
LowHalf: PROC [value: WORD] RETURNS [CARD16] = INLINE {RETURN[value MOD 10000H]};
HighHalf: PROC [value: WORD] RETURNS [CARD16] = INLINE {RETURN[value / 10000H]};

CompareInt: PROC [a, b: INT] RETURNS [Comparison] = INLINE {
  RETURN[IF a < b THEN less ELSE IF a = b THEN equal ELSE greater]};
CompareCard: PROC [a, b: CARD] RETURNS [Comparison] = INLINE {
  RETURN[IF a < b THEN less ELSE IF a = b THEN equal ELSE greater]};

DivMod: PROC [num, den: CARD] RETURNS [quotient, remainder: CARD] = INLINE {RETURN[num / den, num MOD den]};

END.
`;

export const dragon = `-- What only this machine can do. The compiler knows each of these as an instruction, which is why their bodies
-- can call themselves.

Dragon: CEDAR DEFINITIONS = BEGIN

-- The devices that every Dragon has.
characterAddress: CARD = 16;
numberAddress: CARD = 17;
haltAddress: CARD = 18;
timerAddress: CARD = 19;

ReadIO: PROC [address: CARD] RETURNS [INT] = INLINE {RETURN[ReadIO[address]]};
WriteIO: PROC [address: CARD, value: INT] = INLINE {WriteIO[address, value]};

-- As one step that no other processor can come between: reads the word, and stores 'new' if it was 'expected'.
ConditionalStore: PROC [word: POINTER TO INT, new, expected: INT] RETURNS [found: INT] = INLINE {
  RETURN[ConditionalStore[word, new, expected]]};

-- Ends the run. A code other than 0 is a failure.
Halt: PROC [code: INT ← 0] = INLINE {WriteIO[haltAddress, code]};

END.
`;
