export const arithmetic = `-- Multiplication and division, which the Dragon leaves to software. Push the left operand, then the right one,
-- and CALL. The results take their place. Carry must be 0, and is 0 afterwards.

-- a, b -> the low 32 bits of a * b, which are the same for signed and unsigned numbers. Never traps.
.proc Multiply
a = LOCAL 0
b = LOCAL 1
product = LOCAL 2
        ALS -1
        LC 0
        RXOR Push, a, CONSTANT 80000000H
        RXOR Push, b, CONSTANT 80000000H
        JLE PopTop, PopUnder, next
        LRn a                           -- the loop goes round once for each bit of the smaller
        ROR a, b, CONSTANT 0
        SRn b
next:   RAND Push, b, CONSTANT 1
        RVSUB Top, CONSTANT 0, Top
        RAND Top, Top, a
        RVADD product, product, PopTop
        RVADD a, a, a
        LRn b
        SHR 0, 31, 31
        SRn b
        JNE CONSTANT 0, b, next
        ROR a, product, CONSTANT 0
        RET 0
.endproc

-- a, b -> a * b, signed. Raises Overflow if the product does not fit in 32 bits.
.proc MultiplyChecked
a = LOCAL 0
b = LOCAL 1
product = LOCAL 2
        ALS -1
        LC 0
        JLT CONSTANT 0, b, next
        JEQ CONSTANT 0, b, done
        RVSUB b, CONSTANT 0, b          -- from here on b is unsigned
        RSUB a, CONSTANT 0, a
next:   RAND Push, b, CONSTANT 1        -- every term has the product's sign, so none overflows unless it does
        JEQ 0, shift
        RADD product, product, a
shift:  LRn b
        SHR 0, 31, 31
        SRn b
        JEQ CONSTANT 0, b, done
        RADD a, a, a
        J next
done:   ROR a, product, CONSTANT 0
        RET 0
.endproc

-- a, b -> a / b, a MOD b, all unsigned. Raises BoundsCheck if b is 0.
.proc DivideUnsigned
rest = LOCAL 0
divisor = LOCAL 1
quotient = LOCAL 2
bit = LOCAL 3
        ALS -1
byZero: QBC PushA0, divisor             -- quotient
        LC 1                            -- bit
widen:  JGT CONSTANT 0, divisor, next
        RXOR Push, rest, CONSTANT 80000000H
        RXOR Push, divisor, CONSTANT 80000000H
        JGE PopTop, PopUnder, next
        RVADD divisor, divisor, divisor
        RVADD bit, bit, bit
        J widen
next:   RXOR Push, rest, CONSTANT 80000000H
        RXOR Push, divisor, CONSTANT 80000000H
        JGT PopTop, PopUnder, narrow
        RVSUB rest, rest, divisor
        ROR quotient, quotient, bit
narrow: LRn divisor
        SHR 0, 31, 31
        SRn divisor
        SHR 0, 31, 31                   -- bit, which is on top
        JNE CONSTANT 0, bit, next
        ROR divisor, rest, CONSTANT 0
        ROR rest, quotient, CONSTANT 0
        RET 1
.endproc

-- a, b -> a / b, a MOD b, signed. The quotient is rounded towards zero, and the remainder has the sign of a.
-- Raises BoundsCheck if b is 0, and Overflow for 80000000H / -1.
.proc Divide
a = LOCAL 0
b = LOCAL 1
quotient = LOCAL 2
remainder = LOCAL 3
        ALS -1
        LRn a
        JLE CONSTANT 0, a, second
        RVSUB Top, CONSTANT 0, Top
second: LRn b
        JLE CONSTANT 0, b, divide
        RVSUB Top, CONSTANT 0, Top
divide: CALL DivideUnsigned
        RXOR Push, a, b
        RVSUB quotient, CONSTANT 0, quotient
        JGT CONSTANT 0, PopTop, signed
        RSUB quotient, CONSTANT 0, quotient
signed: JLE CONSTANT 0, a, done
        RVSUB remainder, CONSTANT 0, remainder
done:   SRn b
        SRn a
        RET 1
.endproc
`;
