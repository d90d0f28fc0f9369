-- adder.thy with one wire in the wrong place: bit 13 takes the carry that is meant for bit 12.
!full-adder

circuit = {
  a{31:0}, b{31:0}, sum{31:0}, c{32:0}: node;
  bit{0:12}: FullAdder[a{0:12}, b{0:12}, c{0:12}, sum{0:12}, c{1:13}];
  bit13: FullAdder[a13, b13, c12, sum13, c14];
  bit{14:31}: FullAdder[a{14:31}, b{14:31}, c{14:31}, sum{14:31}, c{15:32}];
};
