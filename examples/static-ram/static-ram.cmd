| Tests static-ram.thy. Each `c` is one cycle: precharge, then access.
stepsize 10
vector a a{1:0}
vector in in{3:0}
vector out out{3:0}
clock clock 0 1
w write a in out

| Write three of the four words.
h write
set a 00
set in 1010
c
set a 01
set in 0110
c
set a 10
set in 1111
c

| Read them back.
l write
set a 00
c
assert out 1010
set a 01
c
assert out 0110
set a 10
c
assert out 1111

| The word that was never written is unknown, and reading it harms no other.
set a 11
c
assert out XXXX
set a 00
c
assert out 1010

| Flip every bit of one word. Its neighbour stays as it was.
h write
set in 0101
c
l write
set a 01
c
assert out 0110
set a 00
c
assert out 0101
