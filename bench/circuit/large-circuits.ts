/** Thyme hierarchies of any size, each with a script whose steps switch as much whatever that size. */

export interface LargeCircuit {
  readonly netlist: string;
  /** Its first step brings the whole circuit out of X. Every answer after that is checked. */
  readonly script: string;
}

const gates = `
  Vdd: node;
  Inverter: circuit[in, out] = { up: CTran[in, Vdd, out | W ← 12]; down: ETran[in, out, Gnd]; };
  Nand: circuit[a, b, out] = {
    between: node;
    upA: CTran[a, Vdd, out | W ← 12];         upB: CTran[b, Vdd, out | W ← 12];
    downA: ETran[a, out, between | W ← 8];    downB: ETran[b, between, Gnd | W ← 8];
  };
  And: circuit[a, b, out] = { notOut: node; nand: Nand[a, b, notOut]; restore: Inverter[notOut, out]; };`;

const binary = (value: number, width: number): string => value.toString(2).padStart(width, "0");
/** Spreads the numbers 0, 1, 2, ... over 32 bits, as good as at random. */
const scrambled = (index: number): number =>
  Math.imul(Math.imul(index + 1, 0x9e3779b1) >>> 7, 0x85ebca6b) >>> 0;

/** Words of 32 six-transistor cells, in banks of 10. Each bit line runs past every word. */
export function ram(transistors: number, rounds: number): LargeCircuit {
  const banks = Math.round(transistors / (10 * (32 * 6 + 6)));
  const netlist = `${gates}
    Cell: circuit[word, bit, notBit] = {
      q, notQ: node;
      up: CTran[notQ, Vdd, q | W ← 2];        down: ETran[notQ, q, Gnd | W ← 8];
      notUp: CTran[q, Vdd, notQ | W ← 2];     notDown: ETran[q, notQ, Gnd | W ← 8];
      pass: ETran[word, bit, q | W ← 4];      notPass: ETran[word, notBit, notQ | W ← 4];
    };
    Word: circuit[bank, row, bit{0:31}, notBit{0:31}] = {
      word: node;
      decode: And[bank, row, word];
      cell{0:31}: Cell[word, bit{0:31}, notBit{0:31}];
    };
    Bank: circuit[bank, anyRow{0:9}, bit{0:31}, notBit{0:31}] = {
      ${Array.from({ length: 10 }, (_, row) => `word${row}: Word[bank, anyRow${row}, bit{0:31}, notBit{0:31}];`).join("\n")}
    };
    BitLine: circuit[line, notPrecharge, discharge] = {
      wire: capacitor[line, Gnd] = 2pF;
      precharge: CTran[notPrecharge, Vdd, line | W ← 12];
      pull: ETran[discharge, line, Gnd | W ← 32];
    };
    circuit = {
      bank{0:${banks - 1}}, row{0:9}, bit{0:31}, notBit{0:31}, zero{0:31}, one{0:31}, ready: node;
      ${Array.from({ length: banks }, (_, bank) => `memory${bank}: Bank[bank${bank}, row{0:9}, bit{0:31}, notBit{0:31}];`).join("\n")}
      left{0:31}: BitLine[bit{0:31}, ready, zero{0:31}];
      right{0:31}: BitLine[notBit{0:31}, ready, one{0:31}];
    };`;
  const access = (index: number): string[] => {
    const [select, word] = [`bank${scrambled(index) % banks}`, scrambled(index + rounds)];
    const write = [
      `set one ${binary(word, 32)}`,
      `set zero ${binary(~word >>> 0, 32)}`,
      `h ready ${select}`,
      "s",
    ];
    const precharge = [`l ${select}`, "s", "l ready one zero", "s"];
    return [...write, ...precharge, `h ready ${select}`, "s", `assert bit ${binary(word, 32)}`, ...precharge];
  };
  const vectors = ["bit", "zero", "one"].map((name) => `vector ${name} ${name}{31:0}`);
  const start = [...vectors, `l bank{0:${banks - 1}} row{1:9} ready zero one`, "h row0", "s"];
  return {
    netlist,
    script: [...start, ...Array.from({ length: rounds }, (_, index) => access(index)).flat()].join("\n"),
  };
}

/** Array multipliers of 8 bits by 8. The script works the first, and the others share operands that stand still. */
export function multipliers(transistors: number, rounds: number): LargeCircuit {
  const count = Math.round(transistors / (64 * 42));
  const rows = Array.from({ length: 8 }, (_, row) => {
    const above = row === 0 ? Array(8).fill("Gnd").join(", ") : `sum${row - 1}x{1:8}`;
    return `sum${row}x{1:8}: node; row${row}: Row[a{0:7}, b${row}, ${above}, p${row}, sum${row}x{1:8}];`;
  });
  const netlist = `${gates}
    Adder: circuit[a, b, c, sum, carry] = {
      n{1:7}: node;
      g1: Nand[a, b, n1];   g2: Nand[a, n1, n2];  g3: Nand[b, n1, n3];  g4: Nand[n2, n3, n4];
      g5: Nand[n4, c, n5];  g6: Nand[n4, n5, n6]; g7: Nand[c, n5, n7];  g8: Nand[n6, n7, sum];
      g9: Nand[n1, n5, carry];
    };
    Row: circuit[a{0:7}, b, above{0:7}, sum{0:8}] = {
      term{0:7}, carry{1:7}: node;
      and{0:7}: And[a{0:7}, b, term{0:7}];
      add0: Adder[term0, above0, Gnd, sum0, carry1];
      add{1:6}: Adder[term{1:6}, above{1:6}, carry{1:6}, sum{1:6}, carry{2:7}];
      add7: Adder[term7, above7, carry7, sum7, sum8];
    };
    Multiplier: circuit[a{0:7}, b{0:7}, p{0:15}] = {
      ${rows.join("\n").replace("sum7x{1:8}: node;", "").replace("sum7x{1:8}", "p{8:15}")}
    };
    Idle: circuit[a{0:7}] = { p{0:15}: node; unit: Multiplier[a{0:7}, a{0:7}, p{0:15}]; };
    circuit = {
      a{0:7}, b{0:7}, p{0:15}, idle{0:7}: node;
      busy: Multiplier[a{0:7}, b{0:7}, p{0:15}];
      ${Array.from({ length: count - 1 }, (_, unit) => `unit${unit}: Idle[idle{0:7}];`).join("\n")}
    };`;
  const multiply = (index: number): string[] => {
    const [a, b] = [scrambled(index) >>> 24, scrambled(index + rounds) >>> 24];
    return [`set a ${binary(a, 8)}`, `set b ${binary(b, 8)}`, "s", `assert p ${binary(a * b, 16)}`];
  };
  const start = ["vector a a{7:0}", "vector b b{7:0}", "vector p p{15:0}", "h a b idle{0:7}", "s"];
  return {
    netlist,
    script: [...start, ...Array.from({ length: rounds }, (_, index) => multiply(index)).flat()].join("\n"),
  };
}
