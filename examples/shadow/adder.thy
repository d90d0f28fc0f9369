-- The Dragon's adder, as a ripple of 32 full adders. The circuit is ours: only what it computes is the Dragon's.
!full-adder

circuit = {
  a{31:0}, b{31:0}, sum{31:0}, c{32:0}: node;
  bit{0:31}: FullAdder[a{0:31}, b{0:31}, c{0:31}, sum{0:31}, c{1:32}];
};
