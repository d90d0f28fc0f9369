/** What only assembling shows: the bytes of a line and the value of a name. And names for bare operands. */
import { Diagnostics } from "../../source/diagnostics";
import { textOf, touches, type Span } from "../../source/source-file";
import type { Hover, InlayHint } from "../../editor/language";
import { hex, hexBytes } from "../architecture";
import { partsOf, type Expression } from "../expressions";
import { instructionsByName } from "../instructions";
import { rowsOf, textIn } from "../listing";
import { formsOf } from "../mnemonics";
import type { Command, Statement } from "../parser";
import { reporting } from "../../source/source-error";
import type { Scope } from "../scope";
import { SourceMap } from "../source-map";
import type { Context } from "./context";

const rowsShown = 12;

export function hoverAt(context: Context, offset: number): Hover | undefined {
  for (const { statement, scope } of context.statements) {
    const { text, span } = statement.name;
    if (touches(span, offset))
      return statement.kind === "command" ? bytesOf(statement, context) : valueOf(text, span, scope, context);
    const part = expressionsOf(statement)
      .filter(({ span }) => touches(span, offset))
      .flatMap(partsOf)
      .findLast(({ span }) => touches(span, offset));
    if (part?.kind === "name") return valueOf(part.name, part.span, scope, context);
    if (part?.kind === "number") return { span: part.span, paragraphs: [inEachBase(part.value)] };
  }
  return undefined;
}

function expressionsOf(statement: Statement): readonly Expression[] {
  if (statement.kind === "equate") return [statement.value];
  return statement.kind === "command" ? statement.operands : [];
}

function bytesOf({ name, span }: Command, { assembly }: Context): Hover {
  const sourceMap = new SourceMap(assembly.image);
  const rows = assembly.pieces
    .filter(({ origin }) => origin === span)
    .slice(0, rowsShown)
    .flatMap(rowsOf)
    .slice(0, rowsShown);
  return {
    span: name.span,
    paragraphs: rows.map((row) =>
      `${hex(row.address)}: ${hexBytes(row.bytes)}  ${textIn(row, sourceMap)}`.trimEnd(),
    ),
  };
}

function valueOf(name: string, span: Span, scope: Scope, { assembly }: Context): Hover | undefined {
  const definition = scope.find(name);
  if (!definition || definition.owner.isInMacro) return undefined;
  const value = reporting(new Diagnostics(), () => assembly.layout.evaluator.valueOf(definition));
  if (value?.kind !== "number") return undefined;
  const address = Number(value.value);
  const asWord = address % 4 === 0 ? `, word address ${hex(address / 4)}` : "";
  return {
    span,
    paragraphs: [value.labels === 1 ? `Byte address ${hex(address)}${asWord}` : inEachBase(value.value)],
  };
}

function inEachBase(value: bigint): string {
  const word = value < 0n ? BigInt.asUintN(32, value) : value;
  return `${value} = 0x${word.toString(16).toUpperCase()} = ${word.toString(8)}B`;
}

/** For the three numbers of a field descriptor, and for the operands of a macro that has several. */
export function hintsOf({ statements, assembly }: Context): InlayHint[] {
  return statements.flatMap(({ statement }) => {
    if (statement.kind !== "command" || statement.operands.length < 2) return [];
    const type = instructionsByName.get(statement.name.text.toUpperCase());
    const macro = assembly.program.macros.get(statement.name.text);
    const names = type?.literal === "field" ? formsOf(type)[0] : macro?.parameters.map(({ text }) => text);
    if (names?.length !== statement.operands.length) return [];
    return statement.operands.flatMap(({ span }, index) =>
      textOf(span) === names[index] ? [] : [{ offset: span.start, label: `${names[index]}:` }],
    );
  });
}
