| Tests shift-register.thy. The two phases of the clock are never high together.
stepsize 10
vector q q{0:3}
clock phi1 1 0 0 0
clock phi2 0 0 1 0
w in q

| There is no reset: the unknown bits are pushed out at the far end.
h in
c
assert q 1XXX
l in
c
assert q 01XX
h in
c 2
assert q 1101
l in
c
assert q 0110

| With both phases low nothing drives the stored nodes, and their charge is all that remembers.
h in
s
assert q 0110

| With both phases high every latch is open, and the input races through all four stages.
h phi1 phi2
s
assert q 1111
