import assert from "node:assert/strict";
import fc from "fast-check";
import { holds } from "../../../language/test/support/property";
import * as wasm from "../../wasm";

const { i32, i64, ModuleBuilder } = wasm;

function compile(params, result, body, module = new ModuleBuilder()) {
  module.define({ name: "main", params, result, exported: true }, body);
  return module.instantiate().main;
}

/** What each binary instruction means, on numbers of any width. */
function meanings(bits) {
  const unsigned = (value) => BigInt.asUintN(bits, value);
  const count = (value) => unsigned(value) % BigInt(bits);
  const rotl = (a, b) => (unsigned(a) << count(b)) | (unsigned(a) >> (BigInt(bits) - count(b)));
  const signedAndUnsigned = (name, meaning) => ({
    [`${name}S`]: meaning,
    [`${name}U`]: (a, b) => meaning(unsigned(a), unsigned(b)),
  });
  return {
    eq: (a, b) => a === b,
    ne: (a, b) => a !== b,
    add: (a, b) => a + b,
    sub: (a, b) => a - b,
    mul: (a, b) => a * b,
    and: (a, b) => a & b,
    or: (a, b) => a | b,
    xor: (a, b) => a ^ b,
    shl: (a, b) => a << count(b),
    rotl,
    rotr: (a, b) => rotl(a, -b),
    ...signedAndUnsigned("lt", (a, b) => a < b),
    ...signedAndUnsigned("gt", (a, b) => a > b),
    ...signedAndUnsigned("le", (a, b) => a <= b),
    ...signedAndUnsigned("ge", (a, b) => a >= b),
    ...signedAndUnsigned("div", (a, b) => a / b),
    ...signedAndUnsigned("rem", (a, b) => a % b),
    ...signedAndUnsigned("shr", (a, b) => a >> count(b)),
  };
}

suite("the WebAssembly emitter", () => {
  for (const [set, bits, literal] of [
    [i32, 32, Number],
    [i64, 64, BigInt],
  ]) {
    test(`every binary i${bits} instruction, on constants of every length`, () => {
      const largest = 2n ** BigInt(bits - 1) - 1n;
      const number = fc.bigInt(-largest, largest).filter((value) => value !== 0n);
      const property = fc.property(number, number, (a, b) => {
        for (const [name, meaning] of Object.entries(meanings(bits))) {
          const code = set[name](literal(a), literal(b));
          assert.equal(
            BigInt(compile([], code.type, () => [code])()),
            BigInt.asIntN(bits, BigInt(meaning(a, b))),
            name,
          );
        }
      });
      holds(property, 25);
    });
  }

  test("unary instructions and conversions", () => {
    const cases = [
      [i32.eqz(0), 1],
      [i32.clz(8), 28],
      [i32.ctz(8), 3],
      [i32.popcnt(7), 3],
      [i32.const(0xffffffff), -1],
      [i32.extend8S(0x80), -128],
      [i32.extend16S(0x8000), -32768],
      [i32.wrapI64(0x500000007n), 7],
      [i64.eqz(1n), 0],
      [i64.clz(8n), 60n],
      [i64.ctz(8n), 3n],
      [i64.popcnt(7n), 3n],
      [i64.extendI32S(-1), -1n],
      [i64.extendI32U(-1), 0xffffffffn],
      [i64.extend8S(0x80n), -128n],
      [i64.extend16S(0x8000n), -32768n],
      [i64.extend32S(0xffffffffn), -1n],
      [wasm.select(1, 5, 6), 5],
      [wasm.choose(0, 5n, 6n), 6n],
    ];
    for (const [code, expected] of cases) assert.equal(compile([], code.type, () => [code])(), expected);
  });

  test("loads and stores of every width", () => {
    for (const [set, allOnes, widths] of [
      [i32, -1, [8, 16]],
      [i64, -1n, [8, 16, 32]],
    ]) {
      const stored = (store, load) => {
        const module = new ModuleBuilder();
        module.importMemory(new WebAssembly.Memory({ initial: 1 }));
        const body = () => [set[store](4, allOnes, 300), set[load](296, 8)];
        return Number(compile([], set.load(0).type, body, module)());
      };
      assert.equal(stored("store", "load"), -1);
      for (const width of widths) {
        assert.equal(stored(`store${width}`, "load"), 2 ** width - 1);
        assert.equal(stored("store", `load${width}U`), 2 ** width - 1);
        assert.equal(stored(`store${width}`, `load${width}S`), -1);
      }
    }
  });

  test("loops, locals and globals", () => {
    const module = new ModuleBuilder();
    const total = module.global("i32");
    const body = ([count]) => [
      wasm.whileLoop(count, total.set(i32.add(total, count)), count.set(i32.sub(count, 1))),
      total,
    ];
    const addUpTo = compile(["i32"], "i32", body, module);
    assert.deepEqual([addUpTo(0), addUpTo(4), addUpTo(100)], [0, 10, 5060]);
  });

  test("sections fall through until one branches out", () => {
    const pick = compile(["i32"], "i32", ([index], local) => {
      const sum = local("i32");
      const add = (amount) => sum.set(i32.add(sum, amount));
      const cases = [
        ["one", add(1)],
        ["ten", [add(10), wasm.br("done")]],
        ["other", add(100)],
        ["done", []],
      ];
      const head = [wasm.brIf("ten", i32.eq(index, 1)), wasm.brIf("other", index)];
      return [wasm.sections(head, cases), sum];
    });
    assert.deepEqual([0, 1, 2].map(pick), [11, 10, 100]);
  });

  test("calls go to the host, to a later function, and through a table", () => {
    const module = new ModuleBuilder();
    const signature = { params: ["i32"], result: "i32" };
    const table = module.importTable(new WebAssembly.Table({ element: "anyfunc", initial: 4 }));
    const finish = module.importFunction({ name: "finish", ...signature }, (value) => value + 42);
    const even = module.define({ name: "even", ...signature }, ([count]) => [
      wasm.ifElse(count, wasm.ret(odd.call(i32.sub(count, 1))), wasm.ret(finish.call(count))),
      wasm.unreachable,
    ]);
    const odd = module.define({ name: "odd", ...signature }, ([count]) => [table.call(signature, 3, count)]);
    table.fill(3, [even]);
    assert.equal(compile([], "i32", () => [table.call(signature, 3, 10)], module)(), 42);
  });

  test("a branch to a label that is not open is refused", () => {
    assert.throws(() => compile([], "void", () => [wasm.block("here"), wasm.br("here")]), /label 'here'/);
  });
});
