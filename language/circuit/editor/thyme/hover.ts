/** What only flattening can tell of a name. Its declaration and comment come from its definition. */
import { nodeName } from "../../netlist/names";
import { tidy } from "../../netlist/numbers";
import { counted } from "../../../base/counting";
import type { BoundDesign } from "../../thyme/bind";
import type { Circuit, Entity, NodeEntity, Parameter } from "../../thyme/design";
import { spell } from "../../thyme/names";
import type { Instantiations } from "./instantiations";

/** `entities` are those that one name or range stands for. */
export function factsAbout(
  entities: readonly Entity[],
  design: BoundDesign,
  instantiations: Instantiations,
): string[] {
  const [entity] = entities;
  switch (entity.kind) {
    case "circuit":
      return entity.primitive ? [] : [`${transistorsIn(entity, 1, design)}.`];
    case "part":
      return entity.circuit && !entity.circuit.primitive
        ? [`${transistorsIn(entity.circuit, entities.length, design)}.`]
        : [];
    case "parameter":
      return aboutParameter(entity, instantiations);
    case "node":
      return aboutNode(entity, instantiations, entities.length);
    case "model":
      return [];
  }
}

export function transistorsIn(circuit: Circuit, copies: number, { hierarchy }: BoundDesign): string {
  const { transistors } = hierarchy.extentOf(circuit);
  const total = counted(transistors * copies, "transistor");
  return copies === 1 ? total : `${counted(copies, "instance")}, with ${total} in all`;
}

function aboutParameter(parameter: Parameter, instantiations: Instantiations): string[] {
  const values = instantiations.valuesOf(parameter).map((value) => tidy(value));
  if (values.length <= 1) return values.map((value) => `Its value is ${value}.`);
  return [`Its values in the instances include ${values.join(", ")}.`];
}

function aboutNode(entity: NodeEntity, instantiations: Instantiations, width: number): string[] {
  const found = instantiations.nodeOf(entity);
  if (!found) return [];
  const flat = nodeName(found.facts.netlist, found.node);
  const which =
    width > 1 ? `The first of its ${width} nodes is ${flat}.` : `In the first instance it is ${flat}.`;
  return [...(width === 1 && flat === spell(entity.name) ? [] : [which]), ...found.facts.about(found.node)];
}
