import { Diagnostics } from "../../../source/diagnostics";
import type { Word } from "../../../source/scanner";
import { type SourceFile, type Span, spanning } from "../../../source/source-file";
import type { NameKind, OutlineSymbol } from "../../../editor/language";
import { type Card, cardsOf } from "../../spice/cards";

/** Subcircuits, with their instances, models and parameters. Transistors are too many to be of help. */
export function outlineOf(file: SourceFile): OutlineSymbol[] {
  const outermost: OutlineSymbol[] = [];
  let open: (OutlineSymbol & { span: Span; children: OutlineSymbol[] }) | undefined;
  for (const card of cardsOf(file, true, new Diagnostics())) {
    const { keyword, fields, span, isCommand } = card;
    if (isCommand) continue;
    if (open && keyword !== ".subckt") open.span = spanning(open.span, span);
    if (keyword === ".ends") open = undefined;
    else if (keyword === ".subckt" && fields.length > 0) {
      const ports = fields.slice(1).map(({ text }) => text);
      open = { ...symbolOf(fields[0], "class", span), detail: ports.join(" "), children: [] };
      outermost.push(open);
    } else for (const symbol of membersOn(card)) (open?.children ?? outermost).push(symbol);
  }
  return outermost;
}

function membersOn({ keyword, head, fields, assignments, span }: Card): OutlineSymbol[] {
  if (keyword === "x") return [{ ...symbolOf(head, "object", span), detail: fields.at(-1)?.text }];
  if (keyword === ".model") return fields.slice(0, 1).map((name) => symbolOf(name, "type", span));
  return keyword === ".param" ? assignments.map(({ name }) => symbolOf(name, "parameter", name.span)) : [];
}

function symbolOf(name: Word, kind: NameKind, span: Span): OutlineSymbol {
  return { name: name.text, kind, span, nameSpan: name.span };
}
