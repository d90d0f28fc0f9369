| Tests counter.thy. Each `c` is one cycle of the clock: low, then high.
stepsize 10
vector q q{3:0}
clock clock 0 1
w reset enable q overflow

| At power-up nobody knows what the latches hold.
l reset enable
c
assert q XXXX

| One clock with reset high clears them.
h reset
c
assert q 0000

| Count.
l reset
h enable
c
assert q 0001
c
assert q 0010
c
assert q 0011
c 2
assert q 0101

| Without enable it holds its count.
l enable
c 2
assert q 0101

| At 15 the carry ripples through every stage, and the count wraps round.
h enable
c 10
assert q 1111
assert overflow 1
c
assert q 0000
assert overflow 0
