import { counted } from "../../base/counting";
import { noSuchParameter, requireNumber } from "../reader/top-values";
import { SourceError } from "../../source/source-error";
import type { Word } from "../../source/scanner";
import { closest, didYouMean } from "../../source/suggest";
import { type Assignment, type Card, keyOf } from "./cards";
import type { Subcircuit } from "./deck";
import { evaluate, isName, numberOf, type Scope, tokensOf } from "./expression";
import type { Definition } from "./functions";

/** How many parameters may wait on each other's values. */
const chainLimit = 100;
const callDepthLimit = 12;
/** How many calls one call may lead to. */
const callLimit = 10_000;

/** What is under way, among all the instances of one flattening. */
interface Work {
  readonly waiting: Set<Assignment>;
  callDepth: number;
  calls: number;
}

/**
 * The parameters of one instance. Each is worked out when it is first read, since a process library holds thousands
 * that mean nothing here. A name that a subcircuit lacks is sought in its caller, as ngspice does.
 */
export class Parameters {
  private readonly values = new Map<string, number>();
  private readonly work: Work;

  constructor(
    private readonly subcircuit: Subcircuit,
    private readonly caller?: Parameters,
    private readonly call?: Card,
  ) {
    this.work = caller?.work ?? { waiting: new Set(), callDepth: 0, calls: 0 };
  }

  /** Throws a `SourceError`, as the other methods do. */
  evaluate(words: readonly Word[], scopeOf: (name: Word) => Parameters = () => this): number {
    const read = (name: Word): number => scopeOf(name).read(name);
    // Reading them first keeps the depth of one expression from adding to that of the next.
    const names = words.length === 1 && /^[\w.]+$/.test(words[0].text) ? [] : namesIn(words);
    for (const name of names) if (scopeOf(name).has(name)) read(name);
    return evaluate(words, this.scopeWith(read));
  }

  valueOf({ name, value }: Assignment, scopeOf?: (name: Word) => Parameters): number {
    if (value.length === 0)
      throw new SourceError(name.span, "missing-value", `'${name.text}' needs a value after its '='`);
    return this.evaluate(value, scopeOf);
  }

  /** Overrules a parameter of the top circuit, before any is read. Throws a `UserError`. */
  set(name: string, text: string): void {
    const key = name.toLowerCase();
    const owner = this.ownerOf(key);
    if (!owner) throw noSuchParameter(name, this.names());
    owner.values.set(key, requireNumber(name, text, numberOf(text)));
  }

  has(name: Word): boolean {
    return this.ownerOf(keyOf(name)) !== undefined;
  }

  read(name: Word): number {
    const key = keyOf(name);
    const owner = this.ownerOf(key);
    if (owner) return owner.compute(key, name);
    const near = closest(name.text, this.names());
    const message = `there is no parameter '${name.text}'${didYouMean(near)}`;
    throw new SourceError(name.span, "unknown-parameter", message);
  }

  private names(): string[] {
    const own = Array.from(this.subcircuit.parameters.values(), ({ name }) => name.text);
    return [...own, ...(this.caller?.names() ?? [])];
  }

  private ownerOf(key: string): Parameters | undefined {
    return this.assignmentOf(key) ? this : this.caller?.ownerOf(key);
  }

  private assignmentOf(key: string): Assignment | undefined {
    return this.argumentFor(key) ?? this.subcircuit.parameters.get(key);
  }

  private argumentFor(key: string): Assignment | undefined {
    return this.call?.assignments.findLast(({ name }) => keyOf(name) === key);
  }

  private compute(key: string, use: Word): number {
    const known = this.values.get(key);
    if (known !== undefined) return known;
    const { waiting } = this.work;
    const assignment = this.assignmentOf(key);
    if (!assignment || waiting.has(assignment))
      throw new SourceError(use.span, "bad-value", `'${use.text}' depends on itself`);
    if (waiting.size === chainLimit) {
      const message = `parameters depend on each other deeper than the limit of ${chainLimit}`;
      throw new SourceError(use.span, "limit", message);
    }
    waiting.add(assignment);
    try {
      const value = this.valueOf(assignment, (name) => this.scopeWithin(key, name));
      this.values.set(key, value);
      return value;
    } finally {
      waiting.delete(assignment);
    }
  }

  /**
   * Whose parameter a name is, in the value of `key`. As in ngspice, even an argument sees the instance's own first,
   * unless that would be a circle, as in `w={2*w}`. An argument in CDL sees only its caller's.
   */
  private scopeWithin(key: string, name: Word): Parameters {
    const { caller } = this;
    if (!caller?.has(name)) return this;
    if (!this.argumentFor(key)) return keyOf(name) === key ? caller : this;
    return /\.cdl$/i.test(name.span.file.path) || this.leadsTo(keyOf(name), key) ? caller : this;
  }

  private leadsTo(start: string, goal: string): boolean {
    const reached = new Set([start]);
    for (const key of reached)
      for (const name of namesIn(this.assignmentOf(key)?.value ?? [])) reached.add(keyOf(name));
    return reached.has(goal);
  }

  private scopeWith(valueOf: Scope["valueOf"]): Scope {
    return {
      valueOf,
      functionOf: (name) => {
        const definition = this.definitionOf(keyOf(name));
        return definition && ((...values) => this.apply(definition, name, values, valueOf));
      },
    };
  }

  private definitionOf(key: string): Definition | undefined {
    return this.subcircuit.functions.get(key) ?? this.caller?.definitionOf(key);
  }

  /** A function is a macro: any other name in its body means what it means at the call. */
  private apply({ formals, body }: Definition, use: Word, values: number[], outer: Scope["valueOf"]): number {
    const { work } = this;
    if (values.length !== formals.length) {
      const message = `'${use.text}' takes ${counted(formals.length, "value")}, but is given ${values.length}`;
      throw new SourceError(use.span, "bad-value", message);
    }
    work.calls = work.callDepth === 0 ? 0 : work.calls + 1;
    if (work.callDepth === callDepthLimit || work.calls === callLimit) {
      const message = `functions call each other beyond the limit of ${callDepthLimit} deep, or ${counted(callLimit, "call")}`;
      throw new SourceError(use.span, "limit", message);
    }
    work.callDepth++;
    try {
      return evaluate(
        body,
        this.scopeWith((name) => values[formals.indexOf(keyOf(name))] ?? outer(name)),
      );
    } finally {
      work.callDepth--;
    }
  }
}

function namesIn(words: readonly Word[]): Word[] {
  return tokensOf(words).filter(isName);
}
