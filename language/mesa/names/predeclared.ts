import { builtInField } from "./members";
import { Entity, plain, type RecordShape, type Shape } from "./model";

// prettier-ignore
const plainTypes = [
  "ATOM", "BIT", "BYTE", "CARD", "CARD16", "CARD32", "CARD64", "CARDINAL", "CHAR", "CHARACTER",
  "DCARD", "DINT", "DREAL", "DWORD", "INT", "INT16", "INT32", "INT64", "INTEGER", "MDSZone", "MONITORLOCK", "NAT",
  "NAT15", "NAT31", "NATURAL", "REAL", "REAL32", "REAL64", "UNIT", "UNSPEC16", "UNSPEC32", "UNSPECIFIED", "WORD",
  "WORD8", "WORD16", "WORD32", "WORD64",
];

function textRecord(limitName: string): RecordShape {
  const tail = builtInField("text", () => ({ kind: "array", index: () => plain, element: () => plain }));
  return { kind: "record", fields: [builtInField("length"), builtInField(limitName), tail], tail };
}

const stringBody = textRecord("maxlength");

const type = (name: string, denoted: Shape): Entity =>
  new Entity(name, "type", () => ({ kind: "type", denoted }));

const truths = ["FALSE", "TRUE"].map((name) => new Entity(name, "constant", () => boolean));
const boolean: Shape = {
  kind: "enumeration",
  values: new Map(truths.map((truth) => [truth.name, truth])),
  declared: truths,
};

const entities = [
  ...truths,
  type("BOOL", boolean),
  type("BOOLEAN", boolean),
  ...plainTypes.map((name) => type(name, plain)),
  type("TEXT", textRecord("maxLength")),
  type("StringBody", stringBody),
  type("STRING", { kind: "reference", target: () => stringBody }),
  type("CONDITION", { kind: "record", fields: [builtInField("timeout")] }),
  ...["ABORTED", "UNCAUGHT", "UNWIND"].map((name) => new Entity(name, "event", () => plain)),
  ...["LOCK", "STATE"].map((name) => new Entity(name, "variable", () => plain)),
];

export const predeclared: ReadonlyMap<string, Entity> = new Map(
  entities.map((entity) => [entity.name, entity]),
);
