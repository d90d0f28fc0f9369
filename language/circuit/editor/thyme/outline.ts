import type { OutlineSymbol } from "../../../editor/language";
import { labelOf, type Name } from "../../thyme/names";
import type { Statement } from "../../thyme/syntax";
import { headerOf } from "./definitions";

/** Anonymous elements have no name to list. */
export function outlineOf(statements: readonly Statement[]): OutlineSymbol[] {
  return statements.flatMap((statement): OutlineSymbol[] => {
    const { span } = statement;
    const named = (name: Name): Pick<OutlineSymbol, "name" | "nameSpan" | "span"> => ({
      name: name.range ? labelOf(name) : name.text,
      nameSpan: name.span,
      span,
    });
    switch (statement.kind) {
      case "definition": {
        const head = statement.name
          ? named(statement.name)
          : { name: "circuit", nameSpan: statement.keyword, span };
        const detail = statement.name ? headerOf(statement) : "the root";
        return [{ ...head, kind: "class", detail, children: outlineOf(statement.statements) }];
      }
      case "nodes":
        return statement.names.map((name) => ({ ...named(name), span: name.span, kind: "variable" }));
      case "model":
        return [{ ...named(statement.name), kind: "function", detail: "model" }];
      case "instance":
      case "branch": {
        const detail = statement.kind === "branch" ? statement.branchKind : statement.circuit.text;
        return statement.label ? [{ ...named(statement.label), kind: "object", detail }] : [];
      }
      case "control":
        return [{ name: statement.keyword, kind: "event", span, nameSpan: span }];
      case "include":
        return [];
    }
  });
}
