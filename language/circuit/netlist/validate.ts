import * as v from "valibot";
import { layouts, type TableName } from "./columns";
import { countOf, Level, type Netlist, topInstance, TransistorType } from "./netlist";
import { duration, integer, parsed, type Schema, corrupt, whole } from "../../base/schemas";
import type { Column } from "./table";

/**
 * Checks a netlist from a stream, which a stranger may have written. In one that passes, every index is in range,
 * every quantity makes sense, and every path leads to the top.
 */
export function parseNetlist(data: unknown): Netlist {
  const tables = parsed("netlist", tablesSchema, withModels(data)) as Pick<Netlist, TableName | "texts">;
  const netlist = { ...tables, ...parsed("netlist", listsSchema(tables), data) };
  checkIndexes(netlist);
  checkQuantities(netlist);
  return netlist;
}

/** Streams of release 0.2.0 name no transistor's model. */
function withModels(data: unknown): unknown {
  if (!v.is(v.looseObject({ transistors: v.looseObject({ type: v.instance(Uint8Array) }) }), data))
    return data;
  const { transistors } = data;
  return { ...data, transistors: { model: new Uint32Array(transistors.type.length), ...transistors } };
}

function ensure(holds: boolean, part: string): void {
  if (!holds) throw corrupt("netlist", part);
}

function tableSchema(layout: Record<string, new (length: number) => Column>): v.GenericSchema {
  const columns = Object.entries(layout).map(([name, type]) => [name, v.instance(type)] as const);
  return v.pipe(
    v.object(Object.fromEntries(columns)),
    v.check((table) => new Set(Object.values(table).map((column) => column.length)).size === 1),
  );
}

const tablesSchema: v.GenericSchema = v.object({
  ...Object.fromEntries(Object.entries(layouts).map(([name, layout]) => [name, tableSchema(layout)])),
  texts: v.array(v.string()),
});

function listsSchema(tables: Pick<Netlist, TableName>): Schema<Omit<Netlist, TableName | "texts">> {
  const below = (count: number): v.GenericSchema<number> => v.pipe(whole, v.maxValue(count - 1));
  const node = below(countOf(tables.nodes));
  const place = below(tables.places.line.length);
  const finite = v.pipe(v.number(), v.finite());
  const level = v.enum(Level);
  const element = { name: v.string(), instance: below(countOf(tables.instances)), place };
  const voltage = v.object({ volts: finite, level });
  const nodeLists = v.array(v.object({ name: v.string(), nodes: v.array(node) }));
  const generator = v.object({
    ...element,
    node,
    on: voltage,
    off: voltage,
    onFs: v.optional(integer),
    offFs: v.optional(integer),
    periodFs: v.optional(duration),
    steps: v.optional(v.array(v.object({ atFs: whole, volts: finite, level }))),
    repeat: v.optional(v.object({ fromFs: whole, periodFs: duration })),
  });
  const cell = v.object({
    ...element,
    behaviour: v.string(),
    pins: nodeLists,
    parameters: v.record(v.string(), finite),
    attributes: v.record(v.string(), v.string()),
    contents: v.optional(v.array(v.object({ address: below(2 ** 32), words: v.instance(Uint32Array) }))),
  });
  const output = v.object({
    kind: v.picklist(["plot", "print"]),
    title: v.string(),
    timeUnitFs: duration,
    probes: nodeLists,
    place,
  });
  const measurement = v.object({
    name: v.string(),
    kind: v.picklist(["level", "lowest", "highest"]),
    node,
    fromFs: whole,
    toFs: v.optional(whole),
  });
  return v.object({
    title: v.string(),
    ignoresCase: v.boolean(),
    supplyVolts: finite,
    fixed: v.array(v.object({ node, volts: finite, level })),
    generators: v.array(generator),
    cells: v.array(cell),
    controls: v.object({
      runs: v.array(v.object({ startFs: integer, endFs: integer, place })),
      initialLevels: v.array(v.object({ node, level, place, isHeld: v.optional(v.boolean()) })),
      outputs: v.array(output),
      dumps: v.array(place),
      measurements: v.optional(v.array(measurement)),
    }),
  });
}

/** A column's name tells what it points to. */
function checkIndexes(netlist: Netlist): void {
  const nodeColumns = ["node", "gate", "source", "drain", "positive", "negative"];
  const bounds = new Map([
    ...["name", "file", "circuit", "model", "value"].map((column) => [column, netlist.texts.length] as const),
    ...nodeColumns.map((column) => [column, countOf(netlist.nodes)] as const),
    ["instance", countOf(netlist.instances)],
    ["place", netlist.places.line.length],
    ["type", Object.keys(TransistorType).length],
    ["nodeAttributes.owner", countOf(netlist.nodes)],
    ["transistorAttributes.owner", countOf(netlist.transistors)],
  ]);
  for (const table of Object.keys(layouts) as TableName[]) {
    for (const [name, column] of Object.entries<Column>({ ...netlist[table] })) {
      const bound = bounds.get(name) ?? bounds.get(`${table}.${name}`);
      ensure(bound === undefined || column.every((index) => index < bound), `${table}.${name}`);
    }
  }
  const { instances, buses, busMembers } = netlist;
  const followsParent = (parent: number, row: number): boolean => parent < row || parent === topInstance;
  ensure(countOf(instances) > 0 && instances.instance.every(followsParent), "instances.instance");
  ensure(
    buses.firstMember.every((first, bus) => first + buses.width[bus] <= busMembers.node.length),
    "buses",
  );
}

function checkQuantities({ transistors, resistors, capacitors, fixed, generators, controls }: Netlist): void {
  const isAmount = (value: number): boolean => value >= 0 && value < Infinity;
  const isSize = (value: number): boolean => value > 0 && value < Infinity;
  ensure(transistors.length.every(isSize) && transistors.width.every(isSize), "transistors");
  ensure(resistors.ohms.every(isAmount), "resistors.ohms");
  ensure(capacitors.femtofarads.every(isAmount), "capacitors.femtofarads");
  ensure(
    controls.runs.every(({ startFs, endFs }) => startFs < endFs),
    "controls.runs",
  );
  const driven = [...fixed, ...generators].map(({ node }) => node);
  ensure(new Set(driven).size === driven.length, "fixed");
  for (const { onFs, offFs, periodFs, steps = [], repeat } of generators) {
    const endFs = (index: number): number =>
      steps.at(index + 1)?.atFs ?? (repeat ? repeat.fromFs + repeat.periodFs : Infinity);
    ensure(
      steps.every(({ atFs }, index) => atFs < endFs(index)),
      "generators",
    );
    const isOnce = onFs !== undefined && offFs !== undefined && onFs < offFs;
    ensure(isOnce ? offFs < onFs + (periodFs ?? Infinity) : (offFs ?? periodFs) === undefined, "generators");
  }
}
