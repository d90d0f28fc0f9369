/** Which terminal each connection goes to: as signature help while typing, and as inlay hints after. */
import type { InlayHint, Signature } from "../../../editor/language";
import type { BoundDesign } from "../../thyme/bind";
import { type Circuit, lookUp } from "../../thyme/design";
import { keywordOf, type Token } from "../../thyme/lexer";
import { labelOf, nameOf, spell, widthOf } from "../../thyme/names";
import { branchKinds, type InstanceSyntax } from "../../thyme/syntax";
import { sharesOf } from "../../thyme/wiring";
import { type Cursor, nameIn } from "./cursor";
import { definitionOf, formalOf, headerOf } from "./definitions";

export function signatureAt({ bracket, scope, word }: Cursor): Signature | undefined {
  if (!bracket?.hasLabel || bracket.section === "attributes") return undefined;
  const { head, section, items } = bracket;
  if (branchKinds.some((kind) => kind === keywordOf(head))) {
    return {
      label: `${head.text}[positive, negative]`,
      parameters: ["positive", "negative"],
      active: items.length - 1,
    };
  }
  const circuit = lookUp(scope, nameIn(head));
  if (circuit?.kind !== "circuit" || !circuit.syntax) return undefined;
  const { terminals, parameters } = circuit.syntax;
  const named = items[items.length - 1].at(0) ?? word;
  const formal = parameters.findIndex(({ name }) => named && name.text === nameIn(named));
  return {
    label: spell(circuit.name) + headerOf(circuit.syntax),
    parameters: [...terminals.map(labelOf), ...parameters.map(formalOf)],
    active:
      section === "nodes"
        ? terminalAfter(items.slice(0, -1), circuit)
        : terminals.length + Math.max(formal, 0),
    documentation: definitionOf(circuit).documentation,
  };
}

/** A range among the terminals takes one range, or as many single names as it is wide. */
function terminalAfter(items: readonly (readonly Token[])[], { syntax }: Circuit): number {
  let terminal = 0;
  let filled = 0;
  for (const [token] of items.filter((tokens) => tokens.length > 0)) {
    const name = nameOf(token);
    const formal = syntax?.terminals.at(terminal);
    filled += typeof name === "string" ? 1 : widthOf(name);
    if (filled >= (formal ? widthOf(formal) : 1)) [terminal, filled] = [terminal + 1, 0];
  }
  return Math.min(terminal, Math.max((syntax?.terminals.length ?? 0) - 1, 0));
}

export function inlayHintsIn({ circuits }: BoundDesign, path: string): InlayHint[] {
  const statements = new Map<InstanceSyntax, Circuit>();
  for (const { syntax, circuit } of circuits.flatMap(({ parts }) => parts)) {
    if (syntax.kind === "instance" && circuit && syntax.span.file.path === path)
      statements.set(syntax, circuit);
  }
  return [...statements].flatMap(([syntax, circuit]) => {
    const labels = terminalLabels(syntax, circuit);
    // A hint that repeats the name beside it is only noise.
    return syntax.connections.flatMap((name, index) =>
      labels[index] && labels[index].replace(/\{.*/, "") !== spell(name.text)
        ? [{ offset: name.span.start, label: `${labels[index]}:` }]
        : [],
    );
  });
}

function terminalLabels(syntax: InstanceSyntax, circuit: Circuit): string[] {
  const formals = circuit.syntax?.terminals ?? [];
  if (circuit.primitive === "cell")
    return formals.length === syntax.connections.length ? formals.map(labelOf) : [];
  const shares = sharesOf(syntax, circuit, syntax.label ? widthOf(syntax.label) : 1);
  let next = 0;
  return (typeof shares === "string" ? syntax.connections.map(() => 1) : shares).map((share) => {
    const first = circuit.terminals.at(next);
    const last = circuit.terminals.at((next += share) - 1);
    if (!first || !last) return "";
    if (share === 1) return spell(first.name);
    const isWhole = first.declaration === last.declaration && widthOf(first.declaration) === share;
    return isWhole ? labelOf(first.declaration) : `${spell(first.name)}…${spell(last.name)}`;
  });
}
