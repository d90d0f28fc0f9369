/** The memory of a compiled program, in word addresses. Page 0 is absent, so that following NIL traps. */
export const memoryMap = {
  /** Small global variables, where LGF reaches them. */
  globals: 0x400,
  endOfGlobals: 0x10000,
  /** Larger ones, and constants. */
  statics: 0x1000000,
  heap: 0x10000000,
  frames: 0x50000000,
} as const;

/** The words of the record that a catch phrase keeps in its procedure's frame. It is a procedure descriptor too. */
export const catchRecord = { entry: 0, link: 1, isBusy: 2, size: 3 } as const;

/** What it means when the machine faults at one of these labels. */
export const supportFaults: Readonly<Record<string, string>> = {
  "Mesa_New.room": "the heap is full; nothing is ever freed",
  "Mesa_Raise.resumed": "a catch phrase tried to RESUME an ERROR",
  "DivideUnsigned.byZero": "division by zero",
  "Frames.next": "an expression is nested too deeply for the Dragon's registers",
};

/** The machine faults here with the signal in Local[0], and the address of its arguments in Local[1]. */
export const uncaughtLabel = "Mesa_Raise.uncaught";

const hex = (value: number): string => `0x${value.toString(16).toUpperCase()}`;

export const support = `-- What compiled Mesa needs beyond the Dragon's own run-time library. It starts the machine, and has the heap
-- and the signaller.

Globals = ${hex(memoryMap.globals)}
HeapStart = ${hex(memoryMap.heap)}
FramesStart = ${hex(memoryMap.frames)}

Global = AUX 0
Heap = AUX 6                            -- the first free word of the heap
FrameTop = AUX 7                        -- the first free word above the frames in memory
Catches = AUX 8                         -- the innermost catch record, or 0
TargetFrame = AUX 9                     -- while unwinding: the frame that is to go on,
TargetStart = AUX 10                    -- the code of its procedure,
TargetEnd = AUX 11
TargetLanding = AUX 12                  -- and where in that code

CatchEntry = ${catchRecord.entry}
CatchLink = ${catchRecord.link}
CatchIsBusy = ${catchRecord.isBusy}
MarkerCatch = 2                         -- a marker is a catch record whose entry is 0: it says which
MarkerSignal = 3                        -- catch phrase is running, and for which signal

        .absent 0

.proc Mesa_Start
        LC Globals
        SIP Global
        LC HeapStart
        SIP Heap
        LC FramesStart
        SIP FrameTop
        RETN
.endproc

-- size, type code -> a new object, all zeros. The code goes in the word before it.
.proc Mesa_New
size = LOCAL 0
code = LOCAL 1
object = LOCAL 2
        ALS -1
        LIP Heap
        WRI code, object, 0
        RVADD object, object, CONSTANT 1
        LC FramesStart
        RVSUB Top, Top, object
room:   RBC Top, size, Top
        RVADD Top, Top, object
        SIP Heap
        ROR size, object, CONSTANT 0
        RET 0
.endproc

-- from, to, count -> nothing
.proc Mesa_Copy
from = LOCAL 0
to = LOCAL 1
count = LOCAL 2
        ALS -2
next:   RVSUB count, count, CONSTANT 1
        RRX Push, from, count
        RVADD Push, to, count
        WB 0
        JLT CONSTANT 0, count, next
        RET -1
.endproc

-- to, count, word -> nothing
.proc Mesa_Fill
to = LOCAL 0
end = LOCAL 1
word = LOCAL 2
        ALS -2
        RVADD end, end, to
        LRn end
next:   WRI word, to, 0
        RVADD to, to, CONSTANT 1
        JNE Top, to, next
        RET -1
.endproc

-- first, second, count -> whether so many words are the same at both addresses
.proc Mesa_Same
first = LOCAL 0
second = LOCAL 1
count = LOCAL 2
        ALS -2
next:   RVSUB count, count, CONSTANT 1
        RRX Push, first, count
        RRX Push, second, count
        JNE PopTop, PopUnder, differ
        JLT CONSTANT 0, count, next
        ROR first, CONSTANT 1, CONSTANT 0
        RET 0
differ: ROR first, CONSTANT 0, CONSTANT 0
        RET 0
.endproc

-- base, exponent, the address of a routine that multiplies -> base ** exponent
.proc Mesa_Power
base = LOCAL 0
exponent = LOCAL 1
multiply = LOCAL 2
        ALS -2
        LC 1
next:   RAND Push, exponent, CONSTANT 1
        JEQ 0, halve
        LRn base
        LRn multiply
        SFC
halve:  LRn exponent
        SHR 0, 31, 31
        SRn exponent
        JEQ CONSTANT 0, exponent, done
        LRn base
        LRn base
        LRn multiply
        SFC
        SRn base
        J next
done:   SRn base
        RET 0
.endproc

-- signal, message, mayResume -> nothing, and only if a catch phrase resumes. The message holds the signal's
-- arguments, and then room for its results. A catch phrase takes signal and message, and says whether it resumed.
.proc Mesa_Raise
signal = LOCAL 0
message = LOCAL 1
mayResume = LOCAL 2
marker = LOCAL 3
catch = LOCAL 4
        ALS -2
        LIP FrameTop
        RVADD FrameTop, FrameTop, CONSTANT 4
        LIP Catches
        WRI catch, marker, CatchLink
        WRI signal, marker, MarkerSignal
        LC 0
        SRIn marker, CatchEntry
        LRn marker
        SIP Catches
        J test
next:   RRI catch, catch, CatchLink
test:   JEQ CONSTANT 0, catch, uncaught
        LRIn catch, CatchEntry
        JNE 0, offer
        LRIn catch, MarkerSignal
        JNE PopTop, signal, next
        RRI catch, catch, MarkerCatch   -- all up to here have seen this very signal already
        J next
offer:  LRIn catch, CatchIsBusy
        JNE 0, next
        WRI catch, marker, MarkerCatch
        WRI marker, catch, CatchIsBusy
        LRn signal
        LRn message
        LRn catch
        SFCI
        LC 0
        SRIn catch, CatchIsBusy
        JEQ 0, next
resumed:
        QBC PushA0, mayResume
        LRIn marker, CatchLink
        SIP Catches
        LRn marker
        SIP FrameTop
        RET -1
uncaught:
        QBC PushA0, CONSTANT 0
        HALT
.endproc

-- record, frame, start, end, landing -> never returns. Offers UNWIND to each catch phrase inside the one that has
-- this record, and then returns from one call after another until it comes to the frame.
.proc Mesa_Unwind
record = LOCAL 0
catch = LOCAL 5
        ALS -4
        AS 1
next:   LIP Catches
        ROR catch, Top, CONSTANT 0
        JLE PopTop, record, leave       -- inner records lie higher
        LRIn catch, CatchLink
        SIP Catches
        LRIn catch, CatchEntry
        JNE 0, offer
        LRIn catch, MarkerCatch
        LC 0
        WSB CatchIsBusy
        J next
offer:  LC Signal$UNWIND
        LC 0
        LRn catch
        SFCI
        DIS
        J next
leave:  DIS
        SIP TargetLanding
        SIP TargetEnd
        SIP TargetStart
        SIP TargetFrame

-- A caller in the target's procedure is sent to the landing, which comes back here unless it has the right frame.
pop:    ASL -1
        LIP YoungestPC
        LC Frames.Refill
        JNE PopTop, Under, judge
        RRX Top, Frames.hook, CONSTANT Frames.pc
judge:  JLE Top, TargetStart, skip
        JGE Top, TargetEnd, skip
        LIP TargetLanding
        J divert
skip:   LC pop
divert: LIP YoungestPC
        LC Frames.Refill
        JEQ PopTop, PopUnder, spilled
        SIP YoungestPC
        RET -1
spilled:
        LIP Frames.hook
        WB Frames.pc
        RET -1
.endproc
`;
