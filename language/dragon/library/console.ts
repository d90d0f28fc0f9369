export const consoleRoutines = `-- Printing, for programs in kernel mode.

        .include "names"

-- Prints a character, and leaves the stack as it was.
.macro PrintCharacter character
        LC character
        IOD IOCharacter, IOWrite
.endmacro

-- Pops a number and prints it in decimal.
.macro PrintNumber
        IOD IONumber, IOWrite
.endmacro

-- Prints a string, and leaves the stack as it was.
.macro Print string
        LC text
        CALL PrintText
        J after
text:   .ascii string, 0
after:
.endmacro

-- address -> nothing. Prints the bytes from a byte address up to the first 0.
.proc PrintText
address = LOCAL 0
        ALS 0
next:   LRn address
        SHR 0, 30, 30
        RB 0                            -- the word that holds the byte
        LRn address
        SHL 0, 5, 3                     -- 8 times the byte's place in it
        FSDB 0, 8, 8
        RFU Top, Top, Top
        JEQ Top, CONSTANT 0, done
        IOD IOCharacter, IOWrite
        RVADD address, address, CONSTANT 1
        J next
done:   RET -1
.endproc

-- word -> nothing. Prints eight hexadecimal digits.
.proc PrintHex
word = LOCAL 0
left = LOCAL 1
        ALS 0
        LC 8
next:   LRn word
        SHR 0, 32, 4                    -- rotate the next digit to the low end
        ROR word, Top, CONSTANT 0
        SHR 0, 4, 32
        LC 10
        JGT PopTop, Under, digit
        ADDB 'A' - '0' - 10
digit:  ADDB '0'
        IOD IOCharacter, IOWrite
        RVSUB left, left, CONSTANT 1
        JNE CONSTANT 0, left, next
        RET -1
.endproc
`;
