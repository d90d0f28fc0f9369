/** Quick fixes, besides "did you mean". */
import type { Diagnostic, Fix } from "../../source/diagnostics";
import { textOf, touches, type Span } from "../../source/source-file";
import { partDefining } from "../hints";
import type { Command } from "../parser";
import { isName } from "../tokens";
import type { Context } from "./context";

export function fixesIn(context: Context, { file, start, end }: Span): Fix[] {
  const touched = context.diagnostics.filter(
    ({ span }) => span.file.path === file.path && span.start <= end && start <= span.end,
  );
  return touched.flatMap((diagnostic) => fixesFor(diagnostic, context));
}

function fixesFor({ code, span }: Diagnostic, context: Context): Fix[] {
  const { file } = span;
  const name = textOf(span);
  const insertion = (title: string, offset: number, text: string): Fix => ({
    title,
    edits: [{ span: file.span(offset, offset), text }],
  });
  const command = context.statements
    .map(({ statement }) => statement)
    .find((each): each is Command => each.kind === "command" && touches(each.span, span.start));
  const top = Math.max(file.text.search(/^(?!--|$)/m), 0);
  const part = code === "undefined-name" || code === "unknown-instruction" ? partDefining(name) : undefined;
  if (part !== undefined) return [insertion(`Include "${part}"`, top, `        .include "${part}"\n`)];
  if (code === "undefined-name" && isName(name) && !name.includes("."))
    return [insertion(`Define '${name}'`, top, `${name} = 0\n`)];
  if (code === "unknown-instruction" && command?.operands.length === 0)
    return [insertion(`Make '${name}' a label`, span.end, ":")];
  if (code === "unaligned-word")
    return [insertion("Align it to a word", startWithLabels(span), "        .align 4\n")];
  const wider =
    code === "out-of-range" && command && command.operands.at(-1)?.span === span
      ? widerForm(command.name.text)
      : undefined;
  return command && wider
    ? [{ title: `Change to '${wider}'`, edits: [{ span: command.name.span, text: wider }] }]
    : [];
}

/** The start of its line, or of the lines of labels just above. */
function startWithLabels({ file, start }: Span): number {
  let { line } = file.placeAt(start);
  while (line > 1 && /^\s*\S+:\s*(--.*)?$/.test(textOf(file.lineSpan(line - 1)))) line--;
  return file.lineSpan(line).start;
}

const widerForms: readonly (readonly [RegExp, string])[] = [
  [/^LID?B$/i, "LC"],
  [/^ADDD?B$/i, "ADDI"],
  [/^SUBD?B$/i, "SUBI"],
  [/^JD?B$/i, "J"],
  [/^LFC$/i, "CALL"],
  [/^R?JEB+J?$/i, "JEQ"],
  [/^R?JNEB+J?$/i, "JNE"],
  [/^RJLBJ?$/i, "JLT"],
  [/^RJLEBJ?$/i, "JLE"],
  [/^RJGBJ?$/i, "JGT"],
  [/^RJGEBJ?$/i, "JGE"],
];

function widerForm(mnemonic: string): string | undefined {
  return widerForms.find(([narrow]) => narrow.test(mnemonic))?.[1];
}
