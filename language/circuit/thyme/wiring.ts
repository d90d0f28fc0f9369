/** Joins each instance and branch to its nodes, and each actual parameter to its formal one. */
import { counted } from "../../base/counting";
import { changeTo, closest, didYouMean } from "../../source/suggest";
import type { Circuit, NodeEntity, Parameter, Part, Wiring } from "./design";
import { labelOf, type Name, spell, widthOf } from "./names";
import type { Resolver } from "./resolver";
import type { Assignment, BranchSyntax, InstanceSyntax } from "./syntax";

/** `parts` are those that one statement makes. */
export function wire(parts: readonly Part[], resolver: Resolver): void {
  const [{ syntax, owner }] = parts;
  const groups = syntax.connections.map((name) => resolver.resolve(name, owner, "node"));
  const circuit =
    syntax.kind === "instance" ? resolver.resolve(syntax.circuit, owner, "circuit")?.[0] : undefined;
  for (const part of parts) part.circuit = circuit;
  const values =
    syntax.kind === "branch"
      ? branchValue(syntax, owner, resolver)
      : actualsOf(syntax, owner, circuit, resolver);
  if (syntax.isBroken || circuit?.syntax?.isBroken || (syntax.kind === "instance" && !circuit)) return;
  const shares = sharesOf(syntax, circuit, parts.length);
  if (typeof shares === "string") {
    const { span } = syntax.kind === "instance" ? syntax.circuit : syntax;
    return resolver.diagnostics.error(span, "terminal-count", shares);
  }
  if (!values || !groups.every((group) => group !== undefined)) return;
  resolver.declarer.spend((parts.length - 1) * shares.reduce((sum, share) => sum + share, 0), syntax.span);
  parts.forEach((part, index) => {
    part.wiring = {
      ...values,
      nodes: groups.flatMap((nodes, place) => shareOf(nodes, shares[place], index)),
    };
  });
}

function shareOf(nodes: NodeEntity[], share: number, index: number): NodeEntity[] {
  return nodes.length === share ? nodes : nodes.slice(index * share, (index + 1) * share);
}

/**
 * How many names of each connection go to each of `count` parts, or what is wrong.
 *
 * In a row of parts the k-th takes the k-th name of each range. Where that gives the wrong count and the circuit's
 * own terminals are ranges, each of those takes a whole bus, or the k-th slice of one that is `count` times as wide.
 */
export function sharesOf(
  syntax: InstanceSyntax | BranchSyntax,
  circuit: Circuit | undefined,
  count: number,
): number[] | string {
  const widths = syntax.connections.map(widthOf);
  const divides = (share: number, place: number): boolean => [share, share * count].includes(widths[place]);
  const plain = count === 1 ? widths : widths.map(() => 1);
  const total = plain.reduce((sum, share) => sum + share, 0);
  const wanted = circuit?.primitive === "cell" ? total : (circuit?.terminals.length ?? 2);
  if (circuit?.primitive === "cell" && count > 1) return widths.map((width) => (width === count ? 1 : width));
  if (total === wanted && plain.every(divides)) return plain;
  const formals = circuit?.syntax?.terminals ?? [];
  const bussed = formals.map(widthOf);
  if (circuit && bussed.length === widths.length && bussed.every(divides)) return bussed;
  const misfit = (bussed.length === widths.length ? bussed : plain).findIndex(
    (share, place) => !divides(share, place),
  );
  if (count > 1 && misfit >= 0) {
    const names = counted(widths[misfit], "name");
    return `'${labelOf(syntax.connections[misfit])}' has ${names}, which cannot be dealt out to ${count} elements`;
  }
  const takes = circuit ? `'${circuit.name}' has ${counted(wanted, "terminal")}` : "a branch has 2 ends";
  const listed = formals.length > 0 ? ` (${formals.map(labelOf).join(", ")})` : "";
  return `${takes}${listed}, but is given ${counted(total, "node")}`;
}

type Values = Omit<Wiring, "nodes">;

function branchValue(
  { value, controller }: BranchSyntax,
  scope: Circuit,
  resolver: Resolver,
): Values | undefined {
  if (controller) resolver.call(controller, scope);
  const formula = value && resolver.formula(value, scope);
  return value && !formula ? undefined : { actuals: [], value: formula };
}

function actualsOf(
  syntax: InstanceSyntax,
  scope: Circuit,
  circuit: Circuit | undefined,
  resolver: Resolver,
): Values | undefined {
  const actuals: Wiring["actuals"][number][] = [];
  const named = new Set<Parameter>();
  let isValid = true;
  for (const actual of syntax.actuals) {
    const value = actual.value && resolver.formula(actual.value, scope);
    const parameter = circuit && formalOf(actual.name, circuit, resolver);
    if (parameter && !syntax.isBroken) checkActual(actual, named.has(parameter), resolver);
    if (parameter) named.add(parameter);
    if (parameter && value) actuals.push({ parameter, value });
    if ((actual.value && !value) || (!parameter && !circuit?.isBuiltIn)) isValid = false;
  }
  if (circuit && !circuit.isBuiltIn && isValid && !syntax.isBroken)
    warnOfUnset(syntax, circuit, named, resolver);
  return isValid ? { actuals } : undefined;
}

/** Our built-ins stand in for libraries whose spelling we never saw, so they take a name in any case. */
function formalOf(name: Name, circuit: Circuit, resolver: Resolver): Parameter | undefined {
  const exact = circuit.entities.get(name.text);
  const alike = (other: Parameter): boolean =>
    circuit.isBuiltIn && other.name.toLowerCase() === name.text.toLowerCase();
  const parameter = exact?.kind === "parameter" ? exact : circuit.parameters.find(alike);
  if (parameter) resolver.note(name, [parameter], circuit);
  if (parameter || circuit.syntax?.isBroken) return parameter;
  const known = circuit.parameters.map((other) => spell(other.name));
  const suggestion = closest(name.text, known);
  resolver.diagnostics.add({
    span: name.span,
    severity: circuit.isBuiltIn ? "warning" : "error",
    code: "unknown-parameter",
    message: `'${circuit.name}' has no parameter '${name.text}'${didYouMean(suggestion)}`,
    fixes: changeTo(name.span, suggestion),
  });
  return undefined;
}

function checkActual({ name, value }: Assignment, isRepeated: boolean, { diagnostics }: Resolver): void {
  if (isRepeated)
    diagnostics.error(name.span, "duplicate-name", `the parameter '${name.text}' is given twice`);
  else if (!value)
    diagnostics.warning(
      name.span,
      "missing-value",
      `'${name.text}' has no '←' and value, so it counts as not given`,
    );
}

function warnOfUnset(
  syntax: InstanceSyntax,
  circuit: Circuit,
  named: Set<Parameter>,
  resolver: Resolver,
): void {
  for (const parameter of circuit.parameters) {
    if (!Number.isNaN(parameter.fallback) || named.has(parameter)) continue;
    const message = `the parameter '${parameter.name}' of '${circuit.name}' has no default, and is given no value`;
    resolver.diagnostics.warning(syntax.circuit.span, "missing-value", message);
  }
}
