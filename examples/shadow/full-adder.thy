-- One bit of an adder.
!gates

FullAdder: circuit[a, b, carryIn, sum, carryOut] = {
  differ, notGenerated, notPropagated: node;
  half: Xor[a, b, differ, notGenerated];
  whole: Xor[differ, carryIn, sum, notPropagated];
  carry: Nand[notGenerated, notPropagated, carryOut];
};
