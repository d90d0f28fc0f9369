// Random well-typed Mesa programs, each with the output that it must give.
import { checked, copied, declarations, defaults, Fault, fixed, Values } from "./random-values";

const types = Object.keys(defaults);

/** Any transfer of control: it is thrown, and caught by whatever has its target. */
class Jump extends Error {
  constructor(target, unwindsTo) {
    super();
    Object.assign(this, { target, unwindsTo });
  }
}

function catching(target, work) {
  try {
    work();
    return false;
  } catch (error) {
    if (error.target !== target) throw error;
    return true;
  }
}

/** `fuel` bounds the calls of the whole program, so that every one ends. */
const prologue = `${declarations} Ask: SIGNAL [n: INT] RETURNS [INT] = CODE; fuel: INT ← 60;`;

class Generator extends Values {
  procedures = [];
  /** The ways out of the statement at hand: a text, and the target of its jump. */
  exits = [];
  count = 0;
  output = "";
  fuel = 60;
  /** The catch phrases in force, the innermost last. */
  phrases = [];

  name = (stem) => `${stem}${++this.count}`;

  within(changes, generate) {
    const { variables, procedures, exits } = this;
    Object.assign(this, changes);
    const result = generate();
    Object.assign(this, { variables, procedures, exits });
    return result;
  }

  /** A target is made anew each time its construct runs, and is found through the environment. */
  exit(text, key) {
    return {
      text,
      run: (env) => {
        throw new Jump(env[key]);
      },
    };
  }

  block(depth, variableCount = this.below(4)) {
    return this.within({}, () => {
      const declared = Array.from({ length: variableCount }, () => this.variable());
      if (depth > 1 && this.oneIn(3)) declared.push(this.procedure(depth - 1));
      const parts = [...declared, ...Array.from({ length: 1 + this.below(4) }, () => this.statement(depth))];
      const run = (outer) => {
        const env = Object.create(outer);
        for (const part of parts) part.run(env);
      };
      return { text: `{${parts.map(({ text }) => text).join(";\n")}}`, run };
    });
  }

  variable(type = this.pick(this.oneIn(2) ? types : ["INT"]), isInitialized = !this.oneIn(5)) {
    const [name, value] = [this.name("v"), isInitialized ? this.tame(type, 2) : undefined];
    this.variables = [...this.variables, { name, type }];
    const run = (env) => (env[name] = { value: copied(type, value ? value.run(env) : defaults[type]) });
    return { text: `${name}: ${type}${value ? ` ← ${value.text}` : ""}`, run };
  }

  procedure(depth) {
    const list = (count) =>
      Array.from({ length: count }, () => ({
        name: this.name("p"),
        type: this.pick(this.oneIn(2) ? types : ["INT"]),
      }));
    const [name, parameters, results] = [
      this.name("Proc"),
      list(this.below(this.oneIn(6) ? 12 : 4)),
      list(this.below(3)),
    ];
    this.procedures = [...this.procedures, { name, parameters, results }];
    const exits = [this.exit("RETURN", "return")];
    const body = this.within({ variables: [...this.variables, ...parameters, ...results], exits }, () =>
      this.block(depth, this.below(this.oneIn(6) ? 20 : 4)),
    );
    const invoke = (outer, values) => {
      const env = Object.assign(Object.create(outer), { return: {} });
      parameters.forEach((parameter, index) => (env[parameter.name] = { value: values[index] }));
      for (const result of results) env[result.name] = { value: copied(result.type, defaults[result.type]) };
      if (--this.fuel > 0) catching(env.return, () => body.run(env));
      return results.map((result) => env[result.name].value);
    };
    const fields = (items) => items.map((item) => `${item.name}: ${item.type}`).join(", ");
    const text = `${name}: PROC [${fields(parameters)}] RETURNS [${fields(results)}] = {IF (fuel ← fuel - 1) > 0 THEN ${body.text}}`;
    return { text, run: (env) => (env[name] = (values) => invoke(env, values)) };
  }

  statement(depth) {
    const simple = [
      this.assignment,
      this.assignment,
      this.assignment,
      this.print,
      this.print,
      this.call,
      this.call,
      this.signal,
      this.store,
      this.assigningTest,
      this.leave,
    ];
    const compound = [
      this.conditional,
      this.conditional,
      this.counted,
      this.stepped,
      this.selection,
      this.labelled,
      this.enabled,
      this.block,
    ];
    return this.pick(depth > 0 && this.oneIn(2) ? compound : simple).call(this, depth - 1);
  }

  assignment() {
    const type = this.pick(this.oneIn(2) ? types : ["INT"]);
    const [place, value] = [this.place(type, 2, true), this.tame(type, 3)];
    const run = (env) => {
      const [result, [object, key]] = [copied(type, value.run(env)), place.get(env)];
      object[key] = result;
    };
    return { text: `${place.text} ← ${value.text}`, run };
  }

  /** Through a reference, into a packed array, or into an element whose index has just been tested. */
  store() {
    const [ref, nibbles, row, i] = [
      this.place("REF Pair"),
      this.place("Nibbles"),
      this.place("Row"),
      this.place("INT"),
    ];
    const [value, index, nibble] = [this.tame("INT", 2), this.index(0, 10, 1), this.index(0, 15, 1)];
    return this.pick([
      {
        text: `IF ${ref.text} # NIL THEN ${ref.text}.a ← ${value.text}`,
        run: (env) => ref.run(env) && (ref.run(env).a = value.run(env)),
      },
      {
        text: `${nibbles.text}[${index.text}] ← ${nibble.text}`,
        run: (env) => (nibbles.run(env)[checked(index.run(env), 0, 10)] = checked(nibble.run(env), 0, 15)),
      },
      {
        text: `IF ${i.text} IN [2..12) THEN ${row.text}[${i.text}] ← ${value.text}`,
        run: (env) => i.run(env) >= 2 && i.run(env) < 12 && (row.run(env)[i.run(env) - 2] = value.run(env)),
      },
    ]);
  }

  /** An assignment as an operand, on either side of a comparison and of a difference. */
  assigningTest() {
    const [place, other, value] = [
      this.place("INT", 0, true),
      this.of("INT", this.below(2)),
      this.tame("INT", 1),
    ];
    const assignment = {
      text: `(${place.text} ← ${value.text})`,
      run: (env) => (place.get(env)[0].value = value.run(env)),
    };
    const [a, b] = this.oneIn(2) ? [assignment, this.pick([other, fixed(0), fixed(7)])] : [other, assignment];
    if (this.oneIn(2))
      return { text: `B[${a.text} > ${b.text}]`, run: (env) => this.say(a.run(env) > b.run(env)) };
    return { text: `P[${a.text} - ${b.text}]`, run: (env) => this.say(checked(a.run(env) - b.run(env))) };
  }

  print() {
    const type = this.pick(["INT", "INT", "CARD", "BOOL"]);
    const value = this.of(type, 3);
    const text = {
      INT: `P[${value.text}]`,
      CARD: `{Console.PutCard[${value.text}]; S[""]}`,
      BOOL: `B[${value.text}]`,
    }[type];
    return { text, run: (env) => this.say(value.run(env)) };
  }

  say(value) {
    this.output += `${value === true ? "yes" : value === false ? "no" : value} `;
  }

  call() {
    if (this.procedures.length === 0) return this.print();
    const { name, parameters, results } = this.pick(this.procedures);
    const [values, targets] = [
      parameters.map(({ type }) => this.tame(type, 2)),
      results.map(({ type }) => this.place(type, 0, true)),
    ];
    const texts = values.map(({ text }) => text);
    const list = this.oneIn(2)
      ? texts
      : texts.map((text, index) => `${parameters[index].name}: ${text}`).reverse();
    const phrase = this.oneIn(3) ? this.phrase() : undefined;
    const run = (env) => {
      const given = values.map((value, index) => copied(parameters[index].type, value.run(env)));
      const work = () =>
        env[name](given).forEach((value, index) => (targets[index].get(env)[0].value = value));
      return phrase ? phrase.around(env, work) : work();
    };
    const extractor = results.length > 0 ? `[${targets.map(({ text }) => text).join(", ")}] ← ` : "";
    return { text: `${extractor}${name}[${list.join(", ")}${phrase ? ` ! ${phrase.text}` : ""}]`, run };
  }

  signal() {
    const [value, place] = [this.tame("INT", 2), this.place("INT", 0, true)];
    const run = (env) => {
      const n = value.run(env);
      for (const phrase of this.phrases.toReversed()) {
        const answer = phrase.offer(n);
        if (answer !== undefined) return (place.get(env)[0].value = answer);
      }
      throw new Fault();
    };
    return { text: `${place.text} ← SIGNAL Ask[${value.text}]`, run };
  }

  /** It does something, and then resumes, rejects, continues or leaves. It reports when it is unwound. */
  phrase() {
    const [work, answer, mark] = [this.assignment(), this.tame("INT", 1), this.below(100)];
    const ending = this.pick([
      fixed(undefined, "REJECT"),
      { ...answer, text: `RESUME[${answer.text}]` },
      this.exit("CONTINUE", "continue"),
      ...this.exits.slice(-2),
    ]);
    const around = (outer, body) => {
      const env = Object.assign(Object.create(outer), { continue: {} });
      const offer = (n) => {
        this.say(n);
        work.run(env);
        try {
          return ending.run(env);
        } catch (error) {
          throw error instanceof Jump ? new Jump(error.target, phrase) : error;
        }
      };
      const phrase = { offer };
      catching(env.continue, () => this.under(phrase, mark, body));
    };
    return { text: `Ask => {P[n]; ${work.text}; ${ending.text}}; UNWIND => P[${mark}]`, around };
  }

  under(phrase, mark, body) {
    this.phrases.push(phrase);
    try {
      body();
    } catch (error) {
      if (error.unwindsTo === phrase) error.unwindsTo = undefined;
      else if (error.unwindsTo) this.say(mark);
      throw error;
    } finally {
      this.phrases.pop();
    }
  }

  enabled(depth) {
    const [phrase, body] = [this.phrase(), this.block(depth)];
    return {
      text: `{ENABLE {${phrase.text}};\n${body.text}}`,
      run: (env) => phrase.around(env, () => body.run(env)),
    };
  }

  leave() {
    if (this.exits.length === 0) return this.print();
    const [test, exit] = [this.of("BOOL", 2), this.pick(this.exits)];
    return { text: `IF ${test.text} THEN ${exit.text}`, run: (env) => test.run(env) && exit.run(env) };
  }

  conditional(depth) {
    const [test, yes, no] = [this.of("BOOL", 3), this.block(depth), this.block(depth)];
    return {
      text: `IF ${test.text}\nTHEN ${yes.text}\nELSE ${no.text}`,
      run: (env) => (test.run(env) ? yes : no).run(env),
    };
  }

  selection(depth) {
    const [value, arms] = [this.of("INT", 2), [0, 1, 2].map(() => this.statement(depth))];
    const run = (env) => {
      const x = value.run(env);
      arms[x === 0 || x > 100 ? 0 : x >= -5 && x < 5 ? 1 : 2].run(env);
    };
    return {
      text: `SELECT ${value.text} FROM\n0, > 100 => {${arms[0].text}};\nIN [-5..5) => {${arms[1].text}};\nENDCASE => {${arms[2].text}}`,
      run,
    };
  }

  labelled(depth) {
    const [label, arm] = [this.name("out"), this.statement(0)];
    const body = this.within({ exits: [...this.exits, this.exit(`GOTO ${label}`, label)] }, () =>
      this.block(depth),
    );
    const run = (outer) => {
      const env = Object.assign(Object.create(outer), { [label]: {} });
      if (catching(env[label], () => body.run(env))) arm.run(outer);
    };
    return { text: `{${body.text};\nEXITS ${label} => ${arm.text}}`, run };
  }

  counted(depth) {
    const [low, high] = [this.index(-2, 3, 1), this.index(-1, 5, 1)].map((bound) => ({
      text: `(${bound.text}) MOD 9`,
      run: (env) => bound.run(env) % 9,
    }));
    const [opener, closer, isDecreasing] = [this.pick(["[", "("]), this.pick(["]", ")"]), this.oneIn(3)];
    const values = (env) => {
      const [first, last] = [low.run(env) + Number(opener === "("), high.run(env) - Number(closer === ")")];
      const all = Array.from({ length: last - first + 1 }, (_, index) => first + index);
      return isDecreasing ? all.reverse() : all;
    };
    return this.loop(
      depth,
      (name) =>
        `FOR ${name}: INT ${isDecreasing ? "DECREASING " : ""}IN ${opener}${low.text}..${high.text}${closer}`,
      values,
    );
  }

  stepped(depth) {
    const first = this.below(14);
    const values = () => [0, 1, 2, 3].map((n) => first + 4 * n).filter((value) => value < 13);
    return this.loop(depth, (name) => `FOR ${name}: INT ← ${first}, ${name} + 4 WHILE ${name} < 13`, values);
  }

  loop(depth, heading, values) {
    const [name, finished] = [this.name("i"), this.print()];
    const exits = [
      ...this.exits.filter(({ text }) => !/^(EXIT|LOOP)/.test(text)),
      this.exit("EXIT", "exit"),
      this.exit("LOOP", "loop"),
    ];
    const body = this.within(
      { variables: [...this.variables, { name, type: "INT", isFixed: true }], exits },
      () => this.block(depth),
    );
    const run = (outer) => {
      const env = Object.assign(Object.create(outer), { exit: {}, loop: {} });
      const round = (value) => catching(env.loop, () => body.run(Object.assign(env, { [name]: { value } })));
      if (!catching(env.exit, () => values(outer).forEach(round))) finished.run(outer);
    };
    return { text: `${heading(name)} DO\n${body.text};\nREPEAT FINISHED => ${finished.text} ENDLOOP`, run };
  }
}

/** The body of a main program, what it prints, and whether it ends in a fault. */
export function randomProgram(seed) {
  let state = (Math.imul(seed, 2654435761) | 1) >>> 0;
  const generator = new Generator((count) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % count;
  });
  const globals = [
    ...types.map((type) => generator.variable(type, false)),
    ...types.map((type) => generator.variable(type, true)),
  ];
  const starts = [777, -41, 4000000007].map((value, index) => {
    const { name } = generator.variables[index < 2 ? 10 * index : 1];
    return { text: `${name} ← ${value}`, run: (env) => (env[name].value = value) };
  });
  const procedures = [0, 1, 2].map(() => generator.procedure(3));
  const calls = [0, 1, 2, 3, 4, 5].map((n) => (n % 2 === 0 ? generator.call() : generator.statement(2)));
  const env = {};
  generator.phrases.push({ offer: (n) => n % 10 });
  let isFault = false;
  try {
    for (const part of [...globals, ...procedures, ...starts, ...calls]) part.run(env);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    isFault = true;
  }
  const texts = (parts) => parts.map(({ text }) => text).join(";\n");
  const text = `${prologue}\n${texts([...globals, ...procedures, ...starts])};\n{ENABLE Ask => RESUME[n MOD 10];\n${texts(calls)}};`;
  return { text, output: generator.output, isFault };
}
