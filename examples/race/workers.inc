-- What every processor runs. Whoever includes this supplies `Increment`.

        .include "names"

rounds = 3
IOProcessorCount = 21

.proc start
round = LOCAL 0
        LC rounds
again:  LC 100
work:   SUBB 1
        JLT CONSTANT 0, Top, work
        DIS
        CALL Increment
        RSUB round, round, CONSTANT 1
        JLT CONSTANT 0, round, again

        LC finished / 4
        CALL AddOneAtomically
        IOD IOProcessorCount, 0
        JNE PopTop, PopUnder, done
        LC counter / 4
        RB 0
        DUP
        IOD IONumber, 1
        LC '\n'
        IOD IOCharacter, 1
        LC 4 * rounds
        RSUB Under, PopTop, Under
        IOD IOHalt, 1                   -- the count of lost updates is the halt code
done:   HALT
.endproc

-- address -> the word's new value. CST stores it only if the word still holds the old one.
.proc AddOneAtomically
        ALS 0
retry:  ASL 0
        RSB 0
        DUP
        RADD Under, Under, CONSTANT 1
        CST 0
        JNE PopTop, PopUnder, retry
        ROR LOCAL 0, Top, Top
        RET 0
.endproc

        .align 4
counter:  .word 0
finished: .word 0
