| Tests charge-sharing.thy. As domino logic requires, the inputs are low while the gate precharges.
stepsize 10
w clock a b held between out

| 0 and 1 is 0.
l clock a b
s
h clock b
s
assert out 0

| 1 and 1 is 1.
l clock a b
s
h clock a b
s
assert out 1

| 1 and 0 should be 0. No path leads to ground, and yet this fails.
l clock a b
s
h clock a
s
assert out 0
