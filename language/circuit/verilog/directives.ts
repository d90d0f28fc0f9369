/** Verilog's preprocessor: includes, conditions and macros without arguments. */
import { grouped } from "../../base/counting";
import type { SourceFile } from "../../source/source-file";
import { isWithinTokenLimit } from "../../source/token-limit";
import { includeDepthLimit, Includes } from "../reader/includes";
import type { ReadContext } from "../reader/reader";
import { Lexer, type Token } from "./lexer";

const tokenLimit = 40_000_000;
/** Macros and files that each use the last one twice pass this at once. */
const expansionLimit = 1_000_000;
const includeLimit = 10_000;

/** They bear on a simulator of Verilog, but not on what is connected to what. */
const withoutArguments =
  /^`(celldefine|endcelldefine|resetall|end_keywords|nounconnected_drive|delay_mode_\w+)$/;
const withArguments = /^`(default_nettype|begin_keywords|line|pragma|default_\w+)$/;

const timeUnits = ["fs", "ps", "ns", "us", "ms", "s"];

interface Condition {
  readonly opening: Token;
  isMet: boolean;
  /** Whether an earlier branch was taken, or the whole lies in a branch that was not. */
  isSettled: boolean;
}

export class Preprocessor {
  /** What a delay of 1 means. Without `timescale, simulators differ. */
  timeUnitFs = 1e6;
  private readonly lexers: Lexer[] = [];
  private readonly conditions: Condition[] = [];
  /** One that takes arguments has no tokens, and can only be tested for. */
  private readonly macros = new Map<string, readonly Token[] | undefined>();
  /** What macros have put in, the next one last. */
  private pending: Token[] = [];
  private readonly includes: Includes;
  private expanded = 0;
  private included = 0;

  constructor(
    private readonly file: SourceFile,
    private readonly context: ReadContext,
  ) {
    this.includes = new Includes(file, context);
    this.enter(file);
  }

  next(): Token {
    for (;;) {
      const token = this.raw();
      if (token.kind === "end") return this.finish(token);
      if (token.kind === "directive") this.obey(token);
      else if (this.isActive) return token;
    }
  }

  private get isActive(): boolean {
    return this.conditions.at(-1)?.isMet ?? true;
  }

  private raw(): Token {
    let token = this.pending.pop() ?? this.lexers.at(-1)?.next();
    while (token?.kind === "end" && this.lexers.pop()) token = this.lexers.at(-1)?.next();
    if (token) return token;
    const end = this.file.text.trimEnd().length;
    return { kind: "end", text: "", span: this.file.span(end, end) };
  }

  private finish(end: Token): Token {
    for (const { opening } of this.conditions.splice(0))
      this.error(opening, "this is never closed by `endif");
    return end;
  }

  private obey(directive: Token): void {
    const { text } = directive;
    if (/^`(ifdef|ifndef|elsif|else|endif)$/.test(text)) return this.branch(directive);
    if (!this.isActive || withoutArguments.test(text)) return;
    if (withArguments.test(text)) this.restOfLine();
    else if (text === "`timescale") this.setTimeUnit(this.restOfLine());
    else if (text === "`define") this.define(directive);
    else if (text === "`undef") this.macros.delete(this.raw().text);
    else if (text === "`include") this.include(this.raw());
    else this.expand(directive);
  }

  private branch(directive: Token): void {
    const { text } = directive;
    if (text.startsWith("`if"))
      this.conditions.push({ opening: directive, isMet: false, isSettled: !this.isActive });
    const condition = text === "`endif" ? this.conditions.pop() : this.conditions.at(-1);
    if (!condition) return this.error(directive, "there is no `ifdef before this");
    if (text === "`endif") return;
    const holds = text === "`else" || this.macros.has(this.raw().text) !== (text === "`ifndef");
    condition.isMet = holds && !condition.isSettled;
    condition.isSettled ||= holds;
  }

  // `timescale 10 ns / 1 ps
  private setTimeUnit([count, unit]: readonly Token[]): void {
    const power = timeUnits.indexOf(unit?.text ?? "");
    if (power >= 0) this.timeUnitFs = Number(count.text) * 1000 ** power;
  }

  private define(directive: Token): void {
    const [name, ...body] = this.restOfLine();
    if (!name) return this.error(directive, "`define needs a name");
    const hasArguments = body.at(0)?.text === "(" && body[0].span.start === name.span.end;
    this.macros.set(name.text, hasArguments ? undefined : body.reverse());
  }

  private expand(use: Token): void {
    const name = use.text.slice(1);
    const body = this.macros.get(name);
    if (!body && this.macros.has(name)) return this.error(use, "a macro with arguments is not supported");
    if (!body) return this.error(use, `there is no macro or directive '${name}'`);
    this.expanded += body.length;
    if (this.expanded <= expansionLimit) for (const token of body) this.pending.push(token);
    else this.giveUp(use, `macros make more than the limit of ${grouped(expansionLimit)} tokens`);
  }

  /** A file may include itself behind a guard, so only the limits tell of a cycle. */
  private include(token: Token): void {
    if (token.kind !== "string") return this.error(token, "expected the name of a file, in quotes");
    const name = { text: token.text.slice(1, -1), span: token.span };
    const file = this.includes.find(name);
    if (!file) this.includes.reportMissing(name);
    else if (this.lexers.length <= includeDepthLimit && ++this.included <= includeLimit) this.enter(file);
    else
      this.giveUp(
        token,
        `includes pass the limit of ${includeDepthLimit} deep or ${grouped(includeLimit)} in all`,
      );
  }

  private enter(file: SourceFile): void {
    const { diagnostics } = this.context;
    if (isWithinTokenLimit(file, tokenLimit, diagnostics)) this.lexers.push(new Lexer(file, diagnostics));
  }

  private restOfLine(): Token[] {
    return this.lexers.at(-1)?.restOfLine() ?? [];
  }

  private giveUp({ span }: Token, message: string): void {
    this.context.diagnostics.error(span, "limit", message);
    this.pending = [];
    this.lexers.length = this.conditions.length = 0;
  }

  private error({ span }: Token, message: string): void {
    this.context.diagnostics.error(span, "syntax", message);
  }
}
