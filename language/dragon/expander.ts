/** Follows includes and expands macros, to turn a program's files into one list of labels and commands. */
import { dirname } from "node:path";
import { grouped } from "../base/counting";
import type { Diagnostics } from "../source/diagnostics";
import { isBuiltIn, type Loader } from "../source/loader";
import { placeOf, type SourceFile, type Span } from "../source/source-file";
import { closest, didYouMean } from "../source/suggest";
import { messageOf } from "../base/user-error";
import { SourceError, reporting } from "../source/source-error";
import { libraryFiles } from "./library";
import { isMnemonic } from "./mnemonics";
import { parse, TokenAllowance, type Block, type Command, type Statement } from "./parser";
import { Scope, type Definition, type Equate, type Label } from "./scope";
import type { Token } from "./tokens";

export interface CommandItem {
  readonly kind: "command";
  readonly command: Command;
  readonly scope: Scope;
  /** The statement that a person sees for it: itself, or the outermost use of a macro that it came from. */
  readonly origin: Span;
  /** The innermost use of a macro, or `.include`, in the program's own text that it came through. */
  readonly through?: Span;
  /** The scope of the `.proc` that it stands in, even by way of a macro. */
  readonly procedure?: Scope;
}

export type Item = Label | CommandItem;

export interface Program {
  readonly items: Item[];
  readonly equates: Equate[];
  readonly scope: Scope;
  readonly macros: Map<string, Block>;
  readonly files: Map<SourceFile, readonly Statement[]>;
  /** The file that each `.include` found. */
  readonly includes: Map<Command, SourceFile>;
}

export const nestingLimit = 64;
const statementLimit = 1_000_000;
const characterLimit = 32_000_000;

export function expand(main: SourceFile, loader: Loader, diagnostics: Diagnostics): Program {
  const expander = new Expander(loader, diagnostics);
  expander.read(main);
  expander.statements(expander.program.files.get(main) ?? [], { scope: expander.program.scope, depth: 0 });
  return expander.program;
}

interface Context {
  readonly scope: Scope;
  readonly depth: number;
  readonly origin?: Span;
  readonly through?: Span;
  readonly procedure?: Scope;
}

class Expander {
  readonly program: Program = {
    items: [],
    equates: [],
    scope: new Scope("program"),
    macros: new Map(),
    files: new Map(),
    includes: new Map(),
  };
  private readonly reading = new Set<SourceFile>();
  private readonly expanding = new Set<Block>();
  private readonly libraryInUse = new Set<SourceFile>();
  private readonly allowance = new TokenAllowance();
  private statementCount = 0;
  private characterCount = 0;

  constructor(
    private readonly loader: Loader,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** Parses a file and all that it includes, and notes their macros, so that one may be used above its definition. */
  read(file: SourceFile): void {
    if (this.program.files.has(file)) return;
    const statements = parse(file, this.diagnostics, this.allowance);
    this.program.files.set(file, statements);
    this.reading.add(file);
    this.collectDefinitions(statements);
    this.reading.delete(file);
  }

  statements(statements: readonly Statement[], context: Context): void {
    for (const statement of statements) {
      if (this.isTooLarge || this.diagnostics.isOverwhelmed) return;
      reporting(this.diagnostics, () => this.statement(statement, context));
    }
  }

  private get isTooLarge(): boolean {
    return this.statementCount > statementLimit || this.characterCount > characterLimit;
  }

  private collectDefinitions(statements: readonly Statement[]): void {
    for (const statement of statements) {
      if (this.allowance.left < 0 || this.diagnostics.isOverwhelmed) return;
      if (statement.kind === "macro") reporting(this.diagnostics, () => this.defineMacro(statement));
      if ("body" in statement) this.collectDefinitions(statement.body);
      else if (isInclude(statement)) reporting(this.diagnostics, () => this.readIncluded(statement));
    }
  }

  private readIncluded(command: Command): void {
    const [name] = command.operands;
    if (command.operands.length !== 1 || name.kind !== "string") {
      throw new SourceError(
        command.span,
        "operands",
        '.include takes a file\'s name in quotes: .include "runtime"',
      );
    }
    const file = this.findFile(name.text, name.span);
    if (this.reading.has(file))
      throw new SourceError(name.span, "include-cycle", `'${name.text}' includes itself`);
    checkDepth(this.reading.size, name.span);
    this.read(file);
    this.program.includes.set(command, file);
  }

  /** A file beside the one that names it comes before a part of the library. */
  private findFile(name: string, span: Span): SourceFile {
    const own = isBuiltIn(span.file) ? undefined : this.ownFile(this.loader.pathFrom(span.file, name), span);
    if (own) return own;
    const part = name.replace(/\.dragon$/, "");
    const text = libraryFiles.get(part);
    if (text !== undefined) return this.loader.builtIn(`${part}.dragon`, text);
    const suggestion = closest(name, [...libraryFiles.keys(), ...this.loader.list(dirname(span.file.path))]);
    const message = `there is no file '${name}' beside this one or in the library${didYouMean(suggestion)}`;
    throw new SourceError(span, "missing-include", message);
  }

  private ownFile(path: string, span: Span): SourceFile | undefined {
    try {
      return this.loader.findInAnyCase(path);
    } catch (error) {
      throw new SourceError(span, "missing-include", messageOf(error));
    }
  }

  private defineMacro(macro: Block): void {
    const { text, span } = macro.name;
    if (isMnemonic(text))
      throw new SourceError(span, "duplicate-name", `'${text}' is already an instruction`);
    const earlier = this.program.macros.get(text);
    if (earlier) throw duplicate(macro.name, earlier.name.span);
    this.program.macros.set(text, macro);
  }

  private statement(statement: Statement, context: Context): void {
    const { scope } = context;
    const { start, end } = textToWorkOn(statement);
    this.statementCount++;
    this.characterCount += end - start;
    if (this.isTooLarge) {
      // Nothing more is done with it, so that the refusal is quick.
      this.program.items.length = this.program.equates.length = 0;
      const message = `the program expands to more than ${grouped(statementLimit)} statements or ${grouped(characterLimit)} characters`;
      throw new SourceError(context.origin ?? statement.name.span, "limit", message);
    }
    if (statement.kind === "label") this.label(statement.name, scope);
    else if (statement.kind === "equate") this.equate(statement.name, scope, statement.value, scope);
    else if (statement.kind === "proc") this.procedure(statement, context);
    else if (statement.kind === "command") this.command(statement, context);
  }

  private label({ text, span }: Token, owner: Scope): Label {
    const label: Label = { kind: "label", name: text, span, owner };
    define(label);
    this.program.items.push(label);
    return label;
  }

  private equate({ text, span }: Token, owner: Scope, value: Equate["value"], valueScope: Scope): void {
    const equate: Equate = { kind: "equate", name: text, span, owner, value, valueScope };
    define(equate);
    this.program.equates.push(equate);
  }

  private procedure({ name, body }: Block, context: Context): void {
    const scope = new Scope("proc", `${name.text}.`, context.scope);
    reporting(this.diagnostics, () => (this.label(name, context.scope).inner = scope));
    this.statements(body, { ...context, scope, procedure: scope });
  }

  private command(command: Command, context: Context): void {
    const macro = this.program.macros.get(command.name.text);
    const origin = context.origin ?? command.span;
    const through = isBuiltIn(command.span.file) ? context.through : command.span;
    if (macro) this.useMacro(macro, command, { ...context, origin, through });
    else if (isInclude(command)) this.include(command, { ...context, through });
    else
      this.program.items.push({
        kind: "command",
        command,
        scope: context.scope,
        origin,
        through: context.through,
        procedure: context.procedure,
      });
  }

  private include(command: Command, context: Context): void {
    const file = this.program.includes.get(command);
    if (!file || this.libraryInUse.has(file)) return;
    if (isBuiltIn(file)) this.libraryInUse.add(file);
    checkDepth(context.depth, command.span);
    this.statements(this.program.files.get(file) ?? [], { ...context, depth: context.depth + 1 });
  }

  private useMacro(macro: Block, { name, operands, span }: Command, context: Context): void {
    if (operands.length !== macro.parameters.length) {
      const wanted = macro.parameters.map((parameter) => parameter.text).join(", ") || "no operands";
      throw new SourceError(span, "operands", `${name.text} takes ${wanted}`);
    }
    if (this.expanding.has(macro))
      throw new SourceError(name.span, "macro-cycle", `'${name.text}' uses itself`);
    checkDepth(context.depth, span);
    const scope = new Scope("macro", "", this.program.scope);
    macro.parameters.forEach((parameter, index) =>
      this.equate(parameter, scope, operands[index], context.scope),
    );
    this.expanding.add(macro);
    this.statements(macro.body, { ...context, scope, depth: context.depth + 1 });
    this.expanding.delete(macro);
  }
}

/** The body of a block is counted statement by statement. */
function textToWorkOn(statement: Statement): Span {
  if (statement.kind === "equate") return statement.value.span;
  return statement.kind === "command" ? statement.span : statement.name.span;
}

function isInclude(statement: Statement): statement is Command & { name: { kind: "directive" } } {
  return statement.kind === "command" && statement.name.text.toLowerCase() === ".include";
}

function checkDepth(depth: number, span: Span): void {
  if (depth < nestingLimit) return;
  throw new SourceError(span, "limit", `includes and macros may nest at most ${nestingLimit} deep`);
}

function define(definition: Definition): void {
  const { name, span, owner } = definition;
  const earlier = owner.definitions.get(name);
  if (!earlier) owner.definitions.set(name, definition);
  // Nobody can mend the library, so a clash with it is reported in the program.
  else if (isBuiltIn(span.file)) throw duplicate({ text: name, span: earlier.span }, span);
  else throw duplicate({ text: name, span }, earlier.span);
}

function duplicate({ text, span }: Pick<Token, "text" | "span">, other: Span): SourceError {
  const { file, line } = placeOf(other);
  const where = other.file === span.file ? `line ${line}` : `${file}:${line}`;
  return new SourceError(span, "duplicate-name", `'${text}' is also defined at ${where}`);
}
