-- The Dragon's field unit: a funnel shifter, two mask generators, and a merge. The circuit is ours.
--
-- The shifter moves left:right to the left, and keeps the top 32 bits. Of those, the low `mask` bits are the result.
-- To insert, the low `shift` bits are left out of the mask too, and all that is outside it comes from `right`.
!gates

-- Sets the low `count` bits of its output. Each row of gates doubles the row before.
LowOnes: circuit[count{5:0}, ones{31:0}] = {
  of4x{2:0}, of8x{6:0}, of16x{14:0}, of32x{30:0}: node;
  low4x0: Or[count1, count0, of4x0];
  middle4: Or[count1, Gnd, of4x1];
  high4x2: And[count1, count0, of4x2];
  low8x{0:2}: Or[count2, of4x{0:2}, of8x{0:2}];
  middle8: Or[count2, Gnd, of8x3];
  high8x{4:6}: And[count2, of4x{0:2}, of8x{4:6}];
  low16x{0:6}: Or[count3, of8x{0:6}, of16x{0:6}];
  middle16: Or[count3, Gnd, of16x7];
  high16x{8:14}: And[count3, of8x{0:6}, of16x{8:14}];
  low32x{0:14}: Or[count4, of16x{0:14}, of32x{0:14}];
  middle32: Or[count4, Gnd, of32x15];
  high32x{16:30}: And[count4, of16x{0:14}, of32x{16:30}];
  all{0:30}: Or[count5, of32x{0:30}, ones{0:30}];
  top: Or[count5, Gnd, ones31];
};

-- Each stage shifts by a power of two or not at all, and keeps only the bits that can still reach the top 32.
Funnel: circuit[left{31:0}, right{31:0}, by{5:0}, out{31:0}] = {
  notBy{5:0}, p{63:1}, q{63:17}, r{63:25}, s{63:29}, t{63:31}: node;
  invert{0:5}: Inverter[by{0:5}, notBy{0:5}];
  by32x{32:63}: Choose[by5, notBy5, left{0:31}, right{0:31}, p{32:63}];
  by32x{1:31}: Choose[by5, notBy5, right{1:31}, Gnd, p{1:31}];
  by16x{17:63}: Choose[by4, notBy4, p{17:63}, p{1:47}, q{17:63}];
  by8x{25:63}: Choose[by3, notBy3, q{25:63}, q{17:55}, r{25:63}];
  by4x{29:63}: Choose[by2, notBy2, r{29:63}, r{25:59}, s{29:63}];
  by2x{31:63}: Choose[by1, notBy1, s{31:63}, s{29:61}, t{31:63}];
  by1x{32:63}: Choose[by0, notBy0, t{32:63}, t{31:62}, out{0:31}];
};

Merge: circuit[shifted, right, inMask, belowShift, insert, result] = {
  notCut, keep, notKeep, background: node;
  cut: Nand[insert, belowShift, notCut];
  decide: Nand[inMask, notCut, notKeep];
  invert: Inverter[notKeep, keep];
  behind: And[insert, right, background];
  choose: Choose[keep, notKeep, background, shifted, result];
};

circuit = {
  left{31:0}, right{31:0}, shift{5:0}, mask{5:0}, insert, result{31:0}: node;
  shifted{31:0}, inMask{31:0}, belowShift{31:0}: node;
  funnel: Funnel[left{31:0}, right{31:0}, shift{5:0}, shifted{31:0}];
  masker: LowOnes[mask{5:0}, inMask{31:0}];
  cutter: LowOnes[shift{5:0}, belowShift{31:0}];
  bit{0:31}: Merge[shifted{0:31}, right{0:31}, inMask{0:31}, belowShift{0:31}, insert, result{0:31}];
};
