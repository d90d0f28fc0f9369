/**
 * A small WebAssembly emitter. Code is a tree of typed expressions, named as in WebAssembly's text format, so the
 * type checker catches most of what the validator would. A plain number is an i32 constant, and a bigint an i64.
 *
 *     const module = new ModuleBuilder();
 *     module.define({ name: "sum", params: ["i32"], result: "i32", exported: true }, ([count], local) => {
 *       const total = local("i32");
 *       return [
 *         whileLoop(count, total.set(i32.add(total, count)), count.set(i32.sub(count, 1))),
 *         total,
 *       ];
 *     });
 *     const { sum } = module.instantiate<{ sum(count: number): number }>();
 *
 * An expression is code, not a value: one that is used twice is computed twice.
 */
export {
  type Code,
  type I32,
  type I64,
  type Operand,
  type Statement,
  type V128,
  type ValueType,
} from "./code";
export * from "./control";
export { type Func, type Locals, ModuleBuilder, pageBytes, type Signature, type Table } from "./module";
export { i32, i64 } from "./numbers";
export { type Variable } from "./variable";
export { i32x4, v128 } from "./vectors";
