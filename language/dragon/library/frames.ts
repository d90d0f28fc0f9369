/** The words of a nacho, which the debugger reads too. */
export const nacho = { link: 0, pc: 1, l: 2, further: 3, registers: 4, words: 20 } as const;

const eachLocal = (mnemonic: string): string =>
  Array.from({ length: 16 }, (_, n) => `        ${mnemonic} LOCAL ${n}, block, registers + ${n}`).join("\n");

export const frames = `-- Spills frames to memory when either stack overflows, and brings them back, so that calls may nest as deep as
-- memory allows. It serves programs in kernel mode, and keeps Carry and Field as they were.
--
-- The eldest entry of the IFU stack is always a dummy that returns to Refill. Its L is that of the eldest frame
-- in the ring, and the overflow zone lies below that frame, with one word between for S when the frame is empty.
--
-- A spilled frame is a chain of 20-word blocks, called nachos. The first holds the 16 registers just below the
-- next frame, the second the 16 below those, and so on. Frames come back in the opposite order to that in which
-- they left, so the pool is a stack.

        .include "names"

SpillPool = 0xC0000000                  -- the word address from which the pool grows upwards

        .vector IFUStackOverflowVector, Frames.Spill
        .vector EUStackOverflowVector, Frames.Spill

.proc Frames
hook = AUX 1                            -- the first nacho of the youngest spilled frame, or 0
free = AUX 2                            -- the first free nacho
base = AUX 3                            -- the start of the pool
block = AUX 14                          -- the nacho being copied

link = ${nacho.link}                                -- the frame spilled before this one
pc = ${nacho.pc}                                  -- where the frame goes on
frameL = ${nacho.l}                              -- its L, where the original design kept a status
further = ${nacho.further}                             -- the nacho with its next 16 registers, or 0
registers = ${nacho.registers}
nachoWords = ${nacho.words}
margin = 17                             -- from SLimit up to the eldest frame

first = LOCAL 1                         -- LOCAL 0 is the Status to go back to
size = LOCAL 2
last = LOCAL 3

Spill:  ALS 0
        LIP EldestPC                    -- take the dummy off
        ROR Top, free, CONSTANT 0       -- first
        LIP EldestL
        WRI size, first, frameL
        LIP EldestPC
        SRIn first, pc
        LIP hook
        SRIn first, link
        ROR hook, free, CONSTANT 0
next:   LIP EldestL                     -- the frame ends where the next begins
        RVSUB size, Top, size
        LC 127
        RAND size, size, PopTop
        LC Refill
        SIP EldestPC
        DUP
        SIP EldestL
        LC margin
        RVSUB Under, Under, PopTop
        SIP SLimit
        LRn first                       -- last
chain:  LC nachoWords                   -- take a nacho for each 16 registers
        RVADD free, free, PopTop
        LC 16
        RVSUB size, size, PopTop
        JGE CONSTANT 0, size, chained
        LIP free
        WRI LOCAL 4, last, further
        SRn last
        J chain
chained:
        LC 0
        SRIn last, further
        LFC Save
        ASL 0
        RETK -1

-- Only a return can set L to a value from a register.
ToEldest:
        LIP EldestL
        SIP YoungestL
        RETN

-- Copies the frame below the eldest one into the nachos from 'hook' to 'free'. The ring is not written.
Save:   ROR block, hook, CONSTANT 0
        LFC ToEldest
saving: ASL -1                          -- S follows L, so that this code is the same at any depth
        AL -16
${eachLocal("WAI")}
        RRX block, block, CONSTANT further
        JNE CONSTANT 0, block, saving
        RETN

-- The eldest frame in the ring returns here, with its results from L up to S.
Refill: LIP Status
        LC UserModeKeep | RescheduleKeep
        SIP Status                      -- disable traps
        ROR block, hook, CONSTANT 0
loading:
        AL -16
${eachLocal("RAI")}
        RRX block, block, CONSTANT further
        JNE CONSTANT 0, block, loading
        ALS 0
        LFC resume                      -- makes an entry, to become that of the frame
resume: LIP hook                        -- first
        ROR free, hook, CONSTANT 0
        RRX hook, hook, CONSTANT link
        LRIn first, pc
        SIP YoungestPC
        LC Refill
        SIP EldestPC
        LRIn first, frameL
        DUP
        SIP YoungestL
        DUP
        SIP EldestL
        LC margin
        RVSUB Under, Under, PopTop
        SIP SLimit
        ASL 0
        RETK -1
.endproc
`;
