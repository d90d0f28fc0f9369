import { grouped } from "../base/counting";
import type { Diagnostics } from "../source/diagnostics";
import { spanning, type SourceFile, type Span } from "../source/source-file";
import { LineParser, type Expression } from "./expressions";
import { SourceError, reporting } from "../source/source-error";
import { isMnemonic } from "./mnemonics";
import { tokensByLine, type Token } from "./tokens";

/** An instruction, a directive or the use of a macro. */
export interface Command {
  readonly kind: "command";
  readonly name: Token;
  readonly operands: readonly Expression[];
  readonly span: Span;
}

/** From `.proc` to `.endproc`, or from `.macro` to `.endmacro`. */
export interface Block {
  readonly kind: "proc" | "macro";
  readonly name: Token;
  readonly parameters: readonly Token[];
  readonly body: Statement[];
  span: Span;
}

export type Statement =
  | { readonly kind: "label"; readonly name: Token }
  | { readonly kind: "equate"; readonly name: Token; readonly value: Expression }
  | Command
  | Block;

const closers = new Map<string, Block["kind"]>([
  [".endproc", "proc"],
  [".endmacro", "macro"],
  [".endm", "macro"],
]);

const tokenLimit = 6_000_000;

/** What is left for the files of one program to spend. */
export class TokenAllowance {
  left = tokenLimit;
}

/** A line with a mistake is reported and left out, and the lines after it are read as usual. */
export function parse(
  file: SourceFile,
  diagnostics: Diagnostics,
  allowance = new TokenAllowance(),
): Statement[] {
  const parser = new FileParser(diagnostics);
  for (const tokens of tokensByLine(file)) {
    allowance.left -= tokens.length;
    if (allowance.left < 0) {
      diagnostics.error(tokens[0].span, "limit", `a program may have at most ${grouped(tokenLimit)} tokens`);
      return [];
    }
    reporting(diagnostics, () => parser.line(new LineParser(tokens, diagnostics)));
    if (diagnostics.isOverwhelmed) return [];
  }
  return parser.finish(file);
}

class FileParser {
  private readonly statements: Statement[] = [];
  private readonly open: Block[] = [];

  constructor(private readonly diagnostics: Diagnostics) {}

  line(line: LineParser): void {
    while (line.peek().kind === "name" && line.peek(1).text === ":") this.label(line);
    if (line.atEnd) return;
    const { kind, text } = line.peek();
    const word = text.toLowerCase();
    if (kind === "name" && line.peek(1).text === "=") this.equate(line);
    else if (word === ".proc") this.block(line, "proc");
    else if (word === ".macro") this.block(line, "macro");
    else if (closers.has(word)) this.close(line.advance());
    else if (kind === "name" || kind === "directive") return this.command(line);
    else line.fail("a label, an instruction or a directive");
    if (!line.atEnd) line.fail("the end of the line");
  }

  finish(file: SourceFile): Statement[] {
    while (this.open.length > 0) this.abandon(file.span(file.text.length, file.text.length));
    return this.statements;
  }

  private add(statement: Statement): void {
    (this.open.at(-1)?.body ?? this.statements).push(statement);
  }

  // loop:
  private label(line: LineParser): void {
    this.add({ kind: "label", name: line.advance() });
    line.expect(":");
  }

  // size = end - table
  private equate(line: LineParser): void {
    const name = line.advance();
    line.expect("=");
    // A name with half a value is still defined, so that its uses are not reported too.
    const value = reporting(this.diagnostics, () => line.expression());
    this.add({ kind: "equate", name, value: value ?? { kind: "number", value: 0n, span: name.span } });
  }

  // RADD Top, Top, LOCAL 1
  private command(line: LineParser): void {
    const name = line.advance();
    const operands = listOf(line, () => line.expression());
    if (!line.atEnd) line.fail("',' or the end of the line", hintOnRunTogether(name, operands));
    this.add({ kind: "command", name, operands, span: spanning(name.span, (operands.at(-1) ?? name).span) });
  }

  // .macro Swap first, second
  private block(line: LineParser, kind: Block["kind"]): void {
    const keyword = line.advance();
    const nextName = (): Token => (line.peek().kind === "name" ? line.advance() : line.fail("a name"));
    const name = nextName();
    const parameters =
      kind === "macro" ? (reporting(this.diagnostics, () => listOf(line, nextName)) ?? []) : [];
    // Only a procedure within a macro nests, so anything else that is open was left open by mistake.
    const nests = (): boolean => kind === "proc" && this.open.at(-1)?.kind === "macro";
    while (this.open.length > 0 && !nests()) this.abandon(keyword.span);
    const block: Block = { kind, name, parameters, body: [], span: keyword.span };
    this.add(block);
    this.open.push(block);
  }

  private close({ text, span }: Token): void {
    const kind = closers.get(text.toLowerCase());
    const block = this.open.findLast((candidate) => candidate.kind === kind);
    if (!block) throw new SourceError(span, "syntax", `there is no .${kind} for this ${text} to close`);
    while (this.open.at(-1) !== block) this.abandon(span);
    block.span = spanning(block.span, span);
    this.open.pop();
  }

  private abandon(before: Span): void {
    const [block] = this.open.splice(-1);
    block.span = before.file.span(block.span.start, before.start);
    this.diagnostics.error(block.name.span, "syntax", `'${block.name.text}' has no .end${block.kind}`);
  }
}

/** For a line on which a word follows an operand with nothing between. */
function hintOnRunTogether({ text }: Token, [first, ...others]: readonly Expression[]): string | undefined {
  if (isMnemonic(text) || first.kind !== "name" || others.length > 0) return undefined;
  if (/^equ$/i.test(first.name)) return `write ${text} = value`;
  return isMnemonic(first.name) ? `a label needs a colon, as in '${text}:'` : undefined;
}

function listOf<Item>(line: LineParser, item: () => Item): Item[] {
  if (line.atEnd) return [];
  const items = [item()];
  while (line.accept(",")) items.push(item());
  return items;
}
