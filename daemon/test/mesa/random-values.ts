// Random well-typed expressions. Each comes with its meaning, as a function: together those are an evaluator that
// shares nothing with the compiler.

/** Bounds, NIL, overflow or division by zero. */
export class Fault extends Error {}

export function checked(value, low = -(2 ** 31), high = 2 ** 31 - 1) {
  if (!(value >= low && value <= high)) throw new Fault();
  return value + 0;
}

export const declarations = `
  Small: TYPE = [-3..12]; Color: TYPE = {red, green, blue};
  Pair: TYPE = RECORD [a: INT ← 5, b: Small, c: CARD];
  Row: TYPE = ARRAY [2..11] OF INT; Nibbles: TYPE = PACKED ARRAY [0..11) OF [0..16);`;

const colors = ["red", "green", "blue"];

export const defaults = {
  INT: 0,
  CARD: 0,
  Small: 0,
  BOOL: false,
  Color: 0,
  Pair: { a: 5, b: 0, c: 0 },
  Row: Array(10).fill(0),
  Nibbles: Array(11).fill(0),
  "REF Pair": null,
  "LIST OF INT": null,
};

/** Records and arrays are values, and references are not. */
export const copied = (type, value) =>
  type === "Pair" ? { ...value } : Array.isArray(value) ? [...value] : value;

const signed = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => Math.trunc(a / b),
  MOD: (a, b) => a % b,
};
const unsigned = { ...signed, "*": Math.imul };
const bitwise = { BITAND: (a, b) => a & b, BITOR: (a, b) => a | b, BITXOR: (a, b) => a ^ b };
const relations = {
  "=": (a, b) => a === b,
  "#": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

export const fixed = (value, text = value < 0 ? `(${value})` : `${value}`) => ({ text, run: () => value });

/** The operands are worked out from left to right. */
export const made = (text, meaning, ...operands) => ({
  text,
  run: (env) => meaning(...operands.map((operand) => operand.run(env))),
});

export class Values {
  /** The variables in scope. An environment has a cell `{ value }` under each one's name. */
  variables = [];

  constructor(below) {
    this.below = below;
  }

  pick = (items) => items[this.below(items.length)];
  oneIn = (count) => this.below(count) === 0;

  /** `get` gives the object and the key of a place. Without `depth`, it is a plain variable. */
  place(type, depth = 0, isWritten = false) {
    const part = (whole, text, key) => ({
      text: whole.text + text,
      run: (env) => whole.run(env)[key(env)],
      get: (env) => [whole.run(env), key(env)],
    });
    const field = { INT: "a", Small: "b", CARD: "c" }[type];
    if (depth > 0 && field && this.oneIn(4))
      return part(this.place("Pair", depth - 1), `.${field}`, () => field);
    if (depth > 0 && type === "INT" && this.oneIn(4)) {
      const index = this.index(2, 11, depth - 1);
      return part(this.place("Row"), `[${index.text}]`, (env) => checked(index.run(env), 2, 11) - 2);
    }
    const variable = this.pick(
      this.variables.filter((each) => each.type === type && !(isWritten && each.isFixed)),
    );
    return {
      text: variable.name,
      run: (env) => env[variable.name].value,
      get: (env) => [env[variable.name], "value"],
    };
  }

  /** Nearly always in range, so that most programs get a long way. */
  index(low, high, depth) {
    const value = this.of("INT", depth);
    if (this.oneIn(150)) return value;
    if (this.oneIn(3)) return fixed(low + this.below(high - low + 1));
    const count = high - low + 1;
    return made(
      `(ABS[${value.text} MOD ${count}] + ${fixed(low).text})`,
      (a) => Math.abs(a % count) + low,
      value,
    );
  }

  of(type, depth) {
    if (depth <= 0 || this.oneIn(6)) return this.place(type, depth);
    if (this.oneIn(9)) {
      const [test, yes, no] = [
        this.of("BOOL", depth - 1),
        this.of(type, depth - 1),
        this.of(type, depth - 1),
      ];
      return {
        text: `(IF ${test.text} THEN ${yes.text} ELSE ${no.text})`,
        run: (env) => (test.run(env) ? yes : no).run(env),
      };
    }
    return this[type](depth - 1);
  }

  /** A value to store. It is kept small, or else products would soon overflow. */
  tame(type, depth) {
    const value = this.of(type, depth);
    return type === "INT" && !this.oneIn(12)
      ? made(`${value.text} MOD 1000`, (a) => (a % 1000) + 0, value)
      : value;
  }

  INT(depth) {
    const [a, b] = [
      this.of(this.oneIn(5) ? "Small" : "INT", depth),
      this.oneIn(2)
        ? this.of("INT", depth)
        : fixed(this.pick([1, 2, 3, 4, 7, 8, 10, 255, 256, 300, -1, -2, -5])),
    ];
    const left = made(`(${this.place("Small").text} * 0 + ${a.text})`, (value) => value, a);
    const first = /^[a-z]/.test(a.text) ? a : left;
    switch (this.below(12)) {
      case 0:
        return made(`ABS[${first.text}]`, (x) => checked(Math.abs(x)), first);
      case 1:
        return made(`(-(${first.text}))`, (x) => checked(-x), first);
      case 2:
        return this.oneIn(2)
          ? made(`MIN[${first.text}, ${b.text}]`, Math.min, first, b)
          : made(`MAX[${b.text}, ${first.text}]`, Math.max, b, first);
      case 3: {
        const [card, color] = [this.of("CARD", depth), this.place("Color")];
        return made(`(INT[${card.text} MOD 77] - ORD[${color.text}])`, (x, y) => (x % 77) - y, card, color);
      }
      case 4: {
        const [nibbles, index, list, ref] = [
          this.place("Nibbles"),
          this.index(0, 10, depth),
          this.place("LIST OF INT"),
          this.place("REF Pair"),
        ];
        if (this.oneIn(3))
          return made(`(IF ${list.text} = NIL THEN 0 ELSE ${list.text}.first)`, (x) => x?.first ?? 0, list);
        if (this.oneIn(2))
          return made(`(IF ${ref.text} # NIL THEN ${ref.text}.a ELSE -1)`, (x) => x?.a ?? -1, ref);
        return made(`${nibbles.text}[${index.text}]`, (x, i) => x[checked(i, 0, 10)], nibbles, index);
      }
      case 5: {
        const arm = (x) => (x === 0 || x === 3 ? b : x < -1 ? first : fixed(9));
        return {
          text: `(SELECT ${first.text} MOD 4 FROM 0, 3 => ${b.text}, < -1 => ${first.text}, ENDCASE => 9)`,
          run: (env) => arm(first.run(env) % 4).run(env),
        };
      }
      default: {
        const operator = this.pick(["+", "-", "+", "-", "*", "/", "MOD"]);
        const isDivision = operator === "/" || operator === "MOD";
        const right =
          isDivision && !this.oneIn(40)
            ? made(`(IF ${b.text} = 0 THEN 3 ELSE ${b.text})`, (y) => y || 3, b)
            : b;
        return made(
          `(${first.text} ${operator} ${right.text})`,
          (x, y) => checked(signed[operator](x, y)),
          first,
          right,
        );
      }
    }
  }

  CARD(depth) {
    const [a, b] = [
      this.of("CARD", depth),
      this.oneIn(2)
        ? this.of("CARD", depth)
        : fixed(this.pick([1, 2, 5, 16, 255, 1000, 65537, 2 ** 31, 2654435761])),
    ];
    const choice = this.below(6);
    if (choice === 0) {
      const value = this.INT(depth);
      return made(`LOOPHOLE[${value.text}, CARD]`, (x) => x >>> 0, value);
    }
    if (choice === 1) {
      const count = this.index(-34, 34, depth);
      const shift = (x, n) => (Math.abs(n) > 31 ? 0 : n < 0 ? x >>> -n : (x << n) >>> 0);
      return made(`Basics.BITSHIFT[${a.text}, ${count.text}]`, shift, a, count);
    }
    const name = this.pick(Object.keys(choice === 2 ? bitwise : unsigned));
    if (choice === 2)
      return made(`Basics.${name}[${a.text}, ${b.text}]`, (x, y) => bitwise[name](x, y) >>> 0, a, b);
    const right = name === "/" || name === "MOD" ? made(`MAX[${b.text}, 1]`, (y) => Math.max(y, 1), b) : b;
    return made(`(${a.text} ${name} ${right.text})`, (x, y) => unsigned[name](x, y) >>> 0, a, right);
  }

  Small(depth) {
    const value = this.index(-3, 12, depth);
    return made(`Small[${value.text}]`, (x) => checked(x, -3, 12), value);
  }

  BOOL(depth) {
    const relation = this.pick(Object.keys(relations));
    const [a, b] = [this.of("BOOL", depth), this.of("BOOL", depth)];
    switch (this.below(8)) {
      case 0:
        return { text: `(${a.text} AND ${b.text})`, run: (env) => a.run(env) && b.run(env) };
      case 1:
        return { text: `(NOT ${a.text} OR ${b.text})`, run: (env) => !a.run(env) || b.run(env) };
      case 2: {
        const [value, low] = [this.of("INT", depth), this.below(20) - 10];
        return made(`(${value.text} IN (${low}..${low + 9}])`, (x) => x > low && x <= low + 9, value);
      }
      case 3: {
        const type = this.pick(["Pair", "Row", "Nibbles"]);
        const [x, y] = [this.place(type), this.of(type, depth)];
        return made(`(${x.text} = ${y.text})`, (p, q) => JSON.stringify(p) === JSON.stringify(q), x, y);
      }
      default: {
        const types = this.oneIn(5)
          ? ["Color", "Color"]
          : [0, 1].map(() => this.pick(["INT", "INT", "CARD", "Small"]));
        const [x, y] = [
          this.of(types[0], depth),
          types[1] === "INT" && this.oneIn(2) ? fixed(this.below(6) - 2) : this.of(types[1], depth),
        ];
        return made(`(${x.text} ${relation} ${y.text})`, relations[relation], x, y);
      }
    }
  }

  Color(depth) {
    const [ordinal, index] = [this.below(3), this.index(0, 2, depth)];
    return this.oneIn(2)
      ? fixed(ordinal, `Color.${colors[ordinal]}`)
      : made(`Color[VAL[${index.text}]]`, (x) => checked(x, 0, 2), index);
  }

  Pair(depth) {
    const [a, b, c] = [this.tame("INT", depth), this.of("Small", depth), this.of("CARD", depth)];
    if (this.oneIn(3))
      return made(`Pair[c: ${c.text}, b: ${b.text}]`, (y, z) => ({ a: 5, b: y, c: z }), b, c);
    return made(`Pair[${a.text}, ${b.text}, ${c.text}]`, (x, y, z) => ({ a: x, b: y, c: z }), a, b, c);
  }

  Row(depth) {
    const items = Array.from({ length: 10 }, () =>
      this.oneIn(4) ? this.tame("INT", depth) : fixed(this.below(9)),
    );
    return made(`Row[${items.map(({ text }) => text).join(", ")}]`, (...values) => values, ...items);
  }

  Nibbles(depth) {
    const items = Array.from({ length: 11 }, () =>
      this.oneIn(4) ? this.index(0, 15, depth) : fixed(this.below(16)),
    );
    return made(
      `Nibbles[${items.map(({ text }) => text).join(", ")}]`,
      (...values) => values.map((x) => checked(x, 0, 15)),
      ...items,
    );
  }

  "REF Pair"(depth) {
    const pair = this.of("Pair", depth);
    return made(`NEW[Pair ← ${pair.text}]`, (value) => ({ ...value }), pair);
  }

  "LIST OF INT"(depth) {
    const [first, rest] = [this.tame("INT", depth), this.place("LIST OF INT")];
    if (this.oneIn(3))
      return made(
        `(IF ${rest.text} = NIL THEN NIL ELSE ${rest.text}.rest)`,
        (list) => list?.rest ?? null,
        rest,
      );
    return made(`CONS[${first.text}, ${rest.text}]`, (x, list) => ({ first: x, rest: list }), first, rest);
  }
}
