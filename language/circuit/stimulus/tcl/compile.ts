import { placeOf, type Span } from "../../../source/source-file";
import { takes, usageOf } from "../forms";
import { tclCommands } from "./commands";
import { controlRules } from "./control";
import { compileExpression } from "./expressions";
import type { Emitter, Instruction, Label, Language, Operation } from "./instructions";
import {
  type Command,
  literalOf,
  type NameTest,
  nestingLimit,
  Parser,
  type Part,
  type TclWord,
  textOfWord,
} from "./parser";
import { TclError } from "./tcl-error";

/** The instructions leave one text, the result. This never throws: what is malformed becomes a `fail`. */
export function compile(span: Span, language: Language, isName: NameTest): Instruction[] {
  const compiler = new Compiler(isName);
  compiler[language]({ span, parts: [], isVerbatim: true });
  return compiler.instructions;
}

class Compiler implements Emitter {
  readonly instructions: Instruction[] = [];
  private isConditional = false;
  private depth = 0;
  private lastLine = 0;

  constructor(private readonly isName: NameTest) {}

  emit(span: Span, operation: Operation): void {
    this.instructions.push(Object.assign(operation, { span }));
  }

  place(label: Label): void {
    label.index = this.instructions.length;
  }

  conditionally(compile: () => void): void {
    const before = this.isConditional;
    this.isConditional = true;
    compile();
    this.isConditional = before;
  }

  nested(parser: Parser, compile: () => void): void {
    if (++this.depth > nestingLimit) throw parser.error(`this is nested more than ${nestingLimit} deep`);
    compile();
    this.depth--;
  }

  parts(parts: readonly Part[], span: Span): void {
    for (const part of parts) this.part(part, span);
    if (parts.length !== 1) this.emit(span, { op: "join", count: parts.length, separator: "" });
  }

  script(word: TclWord): void {
    this.code(word, "script", (parser) => this.sequence(parser.commands(), word.span, true));
  }

  clause(word: TclWord): void {
    this.code(word, "script", (parser) => this.sequence(parser.commands(), word.span, false));
  }

  expression(word: TclWord): void {
    this.code(word, "expression", (parser) =>
      this.wholeOrFailing(word.span, () => compileExpression(parser, this)),
    );
  }

  private code(
    { span, parts, isVerbatim }: TclWord,
    language: Language,
    read: (parser: Parser) => void,
  ): void {
    const parser = new Parser(span, this.isName);
    if (isVerbatim) return this.nested(parser, () => read(parser));
    this.parts(parts, span);
    this.emit(span, { op: "run", language });
  }

  private part(part: Part, span: Span): void {
    if (typeof part === "string") return this.emit(span, { op: "push", text: part });
    this.depth++;
    if ("commands" in part) this.sequence(part.commands, span, false);
    else {
      if (part.index) this.parts(part.index, part.span);
      this.emit(part.span, { op: "load", name: part.variable, hasIndex: part.index !== undefined });
    }
    this.depth--;
  }

  /** As in Tcl, the commands before a malformed one still run. */
  private sequence(commands: Iterable<Command>, span: Span, hasStatements: boolean): void {
    let count = 0;
    try {
      for (const command of commands) {
        if (count++ > 0) this.emit(command.span, { op: "pop" });
        if (hasStatements) this.statement(command.span);
        this.wholeOrFailing(command.span, () => this.command(command));
      }
    } catch (error) {
      if (hasStatements) this.statement(span);
      this.fail(error, span);
    }
    if (count === 0) this.emit(span, { op: "push", text: "" });
  }

  private statement(span: Span): void {
    const { line } = placeOf(span);
    this.emit(span, { op: "statement", beginsLine: line !== this.lastLine });
    this.lastLine = line;
  }

  private command(command: Command): void {
    const { span, words } = command;
    const name = literalOf(words[0])?.text ?? "";
    const rule = controlRules.get(name);
    const form = tclCommands.get(name);
    if (rule && form) {
      if (words.some(({ isExpanded }) => isExpanded))
        throw new TclError(`'${name}' cannot take {*}; use 'eval'`);
      if (!takes(form, words.length - 1)) throw new TclError(`expected '${usageOf(name, form)}'`);
      return rule(this, words.slice(1), span);
    }
    for (const word of words) if (textOfWord(word) === undefined) this.parts(word.parts, word.span);
    this.emit(span, { op: "call", command, isConditional: this.isConditional });
  }

  private wholeOrFailing(span: Span, compile: () => void): void {
    const { length } = this.instructions;
    const { depth, isConditional } = this;
    try {
      compile();
    } catch (error) {
      [this.instructions.length, this.depth, this.isConditional] = [length, depth, isConditional];
      this.fail(error, span);
    }
  }

  private fail(error: unknown, span: Span): void {
    if (!(error instanceof TclError)) throw error;
    this.emit(error.span ?? span, { op: "fail", message: error.message, isConditional: this.isConditional });
  }
}
