import { lineBefore } from "../reader/line-before";
import type { Diagnostics, Fix } from "../../source/diagnostics";
import { changeTo, closest, didYouMean } from "../../source/suggest";
import { type Declarer, whatAndWhere } from "./declare";
import {
  type Circuit,
  describe,
  type Entity,
  type Formula,
  lookUp,
  type Parameter,
  titleOf,
  type Use,
  visibleIn,
} from "./design";
import { functions, partsOf } from "./evaluate";
import { labelOf, type Name, spell } from "./names";
import type { Call, Expression } from "./syntax";

type EntityOf<Kind> = Extract<Entity, { kind: Kind }>;

/** Looking for a near miss costs a pass over the scope, which a flood of unknown names must not repeat. */
const suggestionLimit = 50;

/** Finds what names stand for, remembers that for the editor, and explains those that stand for nothing. */
export class Resolver {
  readonly uses: Use[] = [];
  /** The names that were not found, whether or not that was reported. */
  readonly unknown: Name[] = [];
  private readonly doubtful: Set<string>;
  private readonly hasSyntaxErrors: boolean;

  constructor(
    readonly declarer: Declarer,
    readonly diagnostics: Diagnostics,
  ) {
    const sources = [...declarer.sources.values()];
    this.doubtful = new Set(sources.flatMap(({ doubtfulNames }) => doubtfulNames.map(({ text }) => text)));
    this.hasSyntaxErrors = sources.some((source) => source.diagnostics.some(({ code }) => code === "syntax"));
  }

  /** One entity for each name of a range, or undefined after saying what is wrong. */
  resolve<Kind extends Entity["kind"]>(name: Name, scope: Circuit, kind: Kind): EntityOf<Kind>[] | undefined {
    const entities: Entity[] = [];
    for (const member of this.declarer.expand(name)) {
      const entity = lookUp(scope, member);
      if (!entity) return this.reportUnknown(name, member, scope, kind);
      entities.push(entity);
    }
    this.note(name, entities, scope);
    const misfit = entities.find((entity) => entity.kind !== kind);
    if (!misfit) return entities as EntityOf<Kind>[];
    const what = misfit.owner?.isBuiltIn ? describe(misfit) : whatAndWhere(misfit, name.span);
    this.diagnostics.error(name.span, "wrong-kind", `expected a ${kind}, but '${misfit.name}' is ${what}`);
    return undefined;
  }

  note(name: Name, entities: readonly Entity[], scope: Circuit): void {
    this.uses.push({ name, entities, scope });
  }

  formula(expression: Expression, scope: Circuit): Formula | undefined {
    const parameters = new Map<string, Parameter>();
    let isValid = true;
    for (const part of partsOf(expression)) {
      if (part.kind === "call" && !this.checkCall(part.name, part.operands.length)) isValid = false;
      if (part.kind !== "name") continue;
      const [parameter] = this.resolve(part.name, scope, "parameter") ?? [];
      if (parameter) parameters.set(parameter.name, parameter);
      else isValid = false;
    }
    return isValid ? { expression, parameters } : undefined;
  }

  /** The arguments of a model or a controller may name anything. */
  call({ name, arguments: operands }: Call, scope: Circuit): void {
    const model = lookUp(scope, name.text);
    if (model) this.note(name, [model], scope);
    for (const part of operands.flatMap(partsOf)) {
      if (part.kind === "name") this.resolve(part.name, scope, lookUp(scope, part.name.text)?.kind ?? "node");
    }
  }

  /** Whether a mistake that has been reported already may be why this name is not declared. */
  mayBeLost(name: Name, member: string): boolean {
    if (this.declarer.lacksInclude || this.doubtful.has(name.text)) return true;
    if (this.doubtful.has(member.replace(/\d+$/, ""))) return true;
    return this.hasSyntaxErrors && this.declarer.circuits.some(({ entities }) => entities.has(member));
  }

  private checkCall({ text, span }: Name, operandCount: number): boolean {
    const called = functions.get(text.toLowerCase());
    if (called && (called.takesMany || operandCount === 1)) return true;
    const known = [...functions.keys()];
    if (called) this.diagnostics.error(span, "bad-value", `'${text}' takes one value`);
    else {
      const message = `there is no function '${text}'; there are ${known.join(", ")}`;
      this.diagnostics.error(span, "unknown-name", message, changeTo(span, closest(text, known)));
    }
    return false;
  }

  private reportUnknown(name: Name, member: string, scope: Circuit, kind: Entity["kind"]): undefined {
    this.unknown.push(name);
    // A process library's transistors tie their bulk to `Vdd`, but their bodies are never expanded.
    if (this.mayBeLost(name, member) || (member === "Vdd" && scope.primitive)) return;
    if (scope.syntax?.isBroken && kind !== "circuit") return;
    const advice =
      this.unknown.length <= suggestionLimit ? this.adviceOn(name, member, scope, kind) : undefined;
    const message = `there is no ${kind} '${member}'${advice?.words ?? ""}`;
    this.diagnostics.error(name.span, `unknown-${kind}`, message, advice?.fixes);
  }

  private adviceOn(
    name: Name,
    member: string,
    scope: Circuit,
    kind: Entity["kind"],
  ): { words: string; fixes: Fix[] } {
    const fixes = kind === "node" ? declareNode(name, member, scope) : [];
    const candidates = visibleIn(scope).filter((entity) => entity.kind === kind);
    const bus = candidates.find((entity) => entity.kind === "node" && entity.declaration.text === name.text);
    if (bus?.kind === "node" && bus.declaration.range) {
      const label = labelOf(bus.declaration);
      return { words: `; the range is declared as '${label}'`, fixes: changeTo(name.span, label) };
    }
    if (member === "Vdd" && kind === "node" && !candidates.some(({ name }) => /^vdd$/i.test(name))) {
      const here = this.declarer.circuits.some(({ entities }) => entities.has(member)) ? " here" : "";
      return {
        words: `${here}; only 'Gnd' is built in, so write 'Vdd: node;' at the file's top level`,
        fixes,
      };
    }
    const home = this.declarer.circuits.find(({ entities }) => entities.get(member)?.kind === kind);
    const near = name.range
      ? undefined
      : closest(
          member,
          candidates.map((entity) => entity.name),
        );
    if (home && (!near || home === this.declarer.root)) {
      return { words: ` here; the one in ${titleOf(home)} cannot be seen from outside it`, fixes };
    }
    if (kind === "circuit" && /^[np](mos|fet|tran|ch)?$/i.test(member)) {
      const builtIn = /^n/i.test(member) ? "ETran" : "CTran";
      return { words: `; that transistor is called '${builtIn}'`, fixes: changeTo(name.span, builtIn) };
    }
    const suggestion = near && spell(near);
    return { words: didYouMean(suggestion), fixes: [...changeTo(name.span, suggestion), ...fixes] };
  }
}

/** A declaration in the line above the statement that holds the name. `Vdd` is wanted by all, so it goes on top. */
function declareNode(name: Name, member: string, scope: Circuit): Fix[] {
  const { file, start } = name.span;
  const holds = ({ syntax: { span } }: Circuit["parts"][number]): boolean =>
    span.file.path === file.path && span.start <= start && start < span.end;
  let statement = scope.parts.find(holds)?.syntax.span;
  for (
    let outer = scope;
    member === "Vdd" && outer.syntax?.span.file === file;
    outer = outer.owner ?? outer
  ) {
    statement = outer.syntax.span;
  }
  if (!statement) return [];
  const before = lineBefore(file, statement.start);
  const text = `${labelOf(name)}: node;${before.trim() === "" ? `\n${before}` : " "}`;
  const span = file.span(statement.start, statement.start);
  return [{ title: `Declare the node '${labelOf(name)}'`, edits: [{ span, text }] }];
}
