/** The first pass over a file: it follows the includes, and enters every declared name in its scope. */
import { basename } from "node:path";
import { getOrMake } from "../../base/remember";
import { Includes } from "../reader/includes";
import type { ReadContext } from "../reader/reader";
import { reporting, SourceError } from "../../source/source-error";
import { counted } from "../../base/counting";
import type { Word } from "../../source/scanner";
import { placeOf, type SourceFile, type Span } from "../../source/source-file";
import {
  type Circuit,
  declarationOf,
  describe,
  type Entity,
  type Include,
  type NodeEntity,
  type Part,
} from "./design";
import { evaluate } from "./evaluate";
import { cellNames, generatorNames, isBuiltInInclude, librarySource, transistorNames } from "./library";
import { membersOf, type Name, spell, widthOf } from "./names";
import { parseThyme } from "./parse";
import {
  type Assignment,
  type BranchSyntax,
  type ControlSyntax,
  type DefinitionSyntax,
  type InstanceSyntax,
  nestingLimit,
  type ParsedFile,
  type Statement,
} from "./syntax";

/** The most names that a design may declare and use, counting each name of a range. */
const nameLimit = 5_000_000;

function tooManyNames(span: Span): SourceError {
  const limit = counted(nameLimit, "name");
  return new SourceError(
    span,
    "limit",
    `with its ranges written out, this design passes the limit of ${limit}`,
  );
}

export class Declarer {
  readonly circuits: Circuit[] = [];
  readonly controls: ControlSyntax[] = [];
  readonly sources = new Map<string, ParsedFile>();
  readonly links: Include[] = [];
  root: Circuit | undefined;
  /** Whether a file is missing, which might have declared anything. */
  lacksInclude = false;
  private readonly includes: Includes;
  private readonly included = new Map<Circuit, Set<string>>();
  private readonly anonymousCounts = new Map<Circuit, number>();
  private nameCount = 0;

  /** With no `library`, the file is itself the library. */
  constructor(
    private readonly main: ParsedFile,
    private readonly context: ReadContext,
    private readonly library?: Circuit,
  ) {
    this.includes = new Includes(main.file, context, ".thy");
  }

  /** Returns the scope of the file's top level. */
  declareAll(): Circuit {
    const scope = this.newCircuit(this.library);
    this.declareFile(this.main, scope);
    return scope;
  }

  /** A library leaves `Vdd` to whoever includes it, but is checked on its own too. */
  lendPower(scope: Circuit): void {
    if (!scope.entities.has("Vdd"))
      this.declareNodes({ text: "Vdd", span: librarySource.span(0, 0) }, scope, false);
  }

  /** The names that a name or range stands for. */
  expand(name: Name): string[] {
    this.spend(widthOf(name), name.span);
    return membersOf(name);
  }

  spend(names: number, span: Span): void {
    this.nameCount += names;
    if (this.nameCount > nameLimit) throw tooManyNames(span);
  }

  private declareFile(parsed: ParsedFile, scope: Circuit): void {
    this.sources.set(parsed.file.path, parsed);
    for (const diagnostic of parsed.diagnostics) this.context.diagnostics.add(diagnostic);
    this.foresee(parsed.statements, this.nameCount);
    for (const statement of parsed.statements) this.declare(statement, scope);
  }

  /** Counting is far quicker than making the names, so a file that declares too many is refused before any is made. */
  private foresee(statements: readonly Statement[], before: number): number {
    let count = before;
    for (const statement of statements) {
      for (const name of namesDeclaredBy(statement)) {
        count += widthOf(name);
        if (count > nameLimit) throw tooManyNames(name.span);
      }
      if (statement.kind === "definition") count = this.foresee(statement.statements, count);
    }
    return count;
  }

  private declare(syntax: Statement, owner: Circuit): void {
    this.spend(1, syntax.span);
    switch (syntax.kind) {
      case "include":
        this.lacksInclude ||= syntax.isBroken === true;
        return syntax.files.forEach((name) => this.include(name, owner));
      case "nodes":
        return syntax.names.forEach((name) => this.declareNodes(name, owner, false));
      case "definition":
        return this.declareCircuit(syntax, owner);
      case "model":
        owner.models.push({ kind: "model", name: syntax.name.text, declaration: syntax.name, owner, syntax });
        return void this.enter(owner.models[owner.models.length - 1], owner, syntax.name);
      case "control":
        if (!owner.syntax) return void this.controls.push(syntax);
        return this.error(
          syntax.span,
          "misplaced",
          `'${syntax.keyword}' belongs at the top level, outside every circuit`,
        );
      default:
        return this.declareParts(syntax, owner);
    }
  }

  private include(name: Word, scope: Circuit): void {
    const baseName = name.text.replace(/^.*[>\]/]/, "").replace(/!\w*$/, "");
    const file = this.includes.find(name) ?? this.includes.find({ ...name, text: baseName });
    if (file) return this.includeFile(name, file, scope);
    if (isBuiltInInclude(baseName)) return;
    this.includes.reportMissing(name);
    this.lacksInclude = true;
  }

  private includeFile(name: Word, file: SourceFile, scope: Circuit): void {
    this.links.push({ span: name.span, path: file.path, scope });
    const included = getOrMake(this.included, scope, () => new Set<string>());
    if (included.has(file.path)) return;
    const read = (): void => this.declareFile(this.sources.get(file.path) ?? parseThyme(file), scope);
    if (this.includes.enter(name, file, read)) included.add(file.path);
    else this.lacksInclude = true;
  }

  private declareCircuit(syntax: DefinitionSyntax, owner: Circuit): void {
    if (owner.depth > nestingLimit + 1) {
      return this.error(syntax.keyword, "limit", `this is nested deeper than the limit of ${nestingLimit}`);
    }
    const circuit = this.newCircuit(owner, syntax);
    if (syntax.name) this.enter(circuit, owner, syntax.name);
    else if (!owner.syntax && !this.root) this.root = circuit;
    else {
      const cause = owner.syntax ? "only the root, at the top level, has no name" : "there is a root already";
      this.error(syntax.keyword, "misplaced", `this circuit needs a name, as in 'Name: circuit': ${cause}`);
    }
    for (const name of syntax.terminals) this.declareNodes(name, circuit, true);
    for (const parameter of syntax.parameters) this.declareParameter(parameter, circuit);
    for (const statement of syntax.statements) this.declare(statement, circuit);
  }

  private newCircuit(owner: Circuit | undefined, syntax?: DefinitionSyntax): Circuit {
    const name = syntax?.name?.text ?? "";
    const isBuiltIn = !this.library;
    const circuit: Circuit = {
      kind: "circuit",
      name,
      syntax,
      owner,
      depth: owner ? owner.depth + 1 : -1,
      primitive: primitiveOf(name, isBuiltIn),
      isBuiltIn,
      entities: new Map(),
      terminals: [],
      parameters: [],
      nodes: [],
      buses: [],
      parts: [],
      models: [],
      assertions: [],
      slotCount: 0,
    };
    this.circuits.push(circuit);
    return circuit;
  }

  private declareNodes(declaration: Name, owner: Circuit, isTerminal: boolean): void {
    const nodes = this.expand(declaration).map((name): NodeEntity => ({
      kind: "node",
      name,
      declaration,
      owner,
      slot: owner.slotCount++,
      isTerminal,
    }));
    const entered = this.enterAll(nodes, owner, declaration);
    for (const node of isTerminal ? nodes : entered) (isTerminal ? owner.terminals : owner.nodes).push(node);
    if (declaration.range && entered.length === nodes.length) owner.buses.push({ name: declaration, nodes });
  }

  private declareParameter({ name: declaration, value }: Assignment, owner: Circuit): void {
    // After an error any number will do, to keep each instance from repeating it.
    const fallback = value
      ? (reporting(this.context.diagnostics, () => evaluate(value, refuseName)) ?? 1)
      : NaN;
    const slot = owner.slotCount++;
    const parameter = {
      kind: "parameter",
      name: declaration.text,
      declaration,
      owner,
      slot,
      fallback,
    } as const;
    if (this.enter(parameter, owner, declaration)) owner.parameters.push(parameter);
  }

  private declareParts(syntax: InstanceSyntax | BranchSyntax, owner: Circuit): void {
    const declaration = syntax.label;
    const parts = (declaration ? this.expand(declaration) : [this.anonymousName(owner)]).map(
      (name): Part => ({
        kind: "part",
        name,
        declaration,
        flatName: declaration ? spell(name) : name,
        owner,
        syntax,
      }),
    );
    if (declaration) this.enterAll(parts, owner, declaration);
    for (const part of parts) owner.parts.push(part);
  }

  private anonymousName(owner: Circuit): string {
    const count = (this.anonymousCounts.get(owner) ?? 0) + 1;
    this.anonymousCounts.set(owner, count);
    return `?${count}`;
  }

  /** Returns those that were new. Of a range, only the first clash is reported. */
  private enterAll<Member extends Entity>(members: Member[], scope: Circuit, declaration: Name): Member[] {
    const clash = members.find(({ name }) => scope.entities.has(name));
    if (clash) this.enter(clash, scope, declaration);
    const fresh = members.filter(({ name }) => !scope.entities.has(name));
    for (const member of fresh) scope.entities.set(member.name, member);
    return fresh;
  }

  private enter(entity: Entity, scope: Circuit, declaration: Name): boolean {
    const earlier = scope.entities.get(entity.name);
    if (!earlier) scope.entities.set(entity.name, entity);
    else
      this.error(
        declaration.span,
        "duplicate-name",
        `'${entity.name}' is already ${whatAndWhere(earlier, declaration.span)}`,
      );
    return !earlier;
  }

  private error(span: Span, code: string, message: string): void {
    this.context.diagnostics.error(span, code, message);
  }
}

function namesDeclaredBy(statement: Statement): readonly Name[] {
  if (statement.kind === "nodes") return statement.names;
  if (statement.kind === "definition") return statement.terminals;
  return "label" in statement && statement.label ? [statement.label] : [];
}

/** `a node, declared on line 3`, for a message that stands at `from`. */
export function whatAndWhere(entity: Entity, from: Span): string {
  const { file, line } = placeOf(declarationOf(entity)?.span ?? from);
  return `${describe(entity)}, declared on line ${line}${file === from.file.path ? "" : ` of ${basename(file)}`}`;
}

/** A process library's own `ETran` is still a transistor, but its own `Stray` or `Ram` is a circuit like any other. */
function primitiveOf(name: string, isBuiltIn: boolean): Circuit["primitive"] {
  if (transistorNames.includes(name)) return "transistor";
  if (generatorNames.includes(name)) return "generator";
  if (isBuiltIn && name === "Stray") return "stray";
  return isBuiltIn && cellNames.includes(name) ? "cell" : undefined;
}

function refuseName({ text, span }: Name): never {
  throw new SourceError(span, "bad-value", `a default is a constant, so it cannot use '${text}'`);
}
