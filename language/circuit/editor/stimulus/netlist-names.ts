// The names of a netlist, as definitions equal to those that its own language gives.
import { type NetlistNames, unquoted } from "../../netlist/names";
import { topInstance } from "../../netlist/netlist";
import { spanAt } from "../project";
import { textOf } from "../../../source/source-file";
import type { Completion, Definition, Occurrence, Project } from "../../../editor/language";
import type { Word } from "../../../source/scanner";
import { expandRanges } from "../../stimulus/ranges";
import type { Vector } from "../../stimulus/stimulus";

/** Of the names that one range or wildcard stands for, only so many are followed. */
const memberLimit = 128;

interface Entry {
  readonly name: string;
  readonly place: number;
  /** Its own row, if it is an instance. */
  readonly instance?: number;
}

/** One part of a path such as `adder/carry`. */
interface Part {
  readonly definition: Definition;
  /** All that one range declares share a definition, which goes by their stem. */
  readonly isOfRange: boolean;
}

export class NetlistDefinitions {
  private readonly entries = new Map<number, Map<string, Entry>>();
  private readonly parts = new Map<Entry, Part>();

  constructor(
    private readonly names: NetlistNames,
    private readonly project: Project,
  ) {}

  /** What a word stands for: a name, a range, or a pattern that was found to match `matches`. */
  occurrencesOf(word: Word, matches: readonly Vector[] = []): Occurrence[] {
    const { text } = word;
    const exact = this.partsOf(text);
    if (exact.length > 0) return occurrencesAlong(word, exact);
    const members = text.includes("*") ? matches.map(({ name }) => name) : (expandRanges(text) ?? []);
    const all = members.slice(0, memberLimit).flatMap((name) => occurrencesAlong(word, this.partsOf(name)));
    return [
      ...new Map(
        all.map((it) => [`${it.span.start} ${it.definition.name} ${it.definition.span?.start}`, it]),
      ).values(),
    ];
  }

  /** The instances along a path, then its node or bus. Empty if there is none. */
  private partsOf(path: string, instance = topInstance): Part[] {
    const entries = this.entriesIn(instance);
    const whole = entries.get(this.names.keyOf(path));
    if (whole) return [this.partOf(whole)];
    const slash = path.indexOf("/");
    const first = slash < 0 ? undefined : entries.get(this.names.keyOf(path.slice(0, slash)));
    const rest = first?.instance === undefined ? [] : this.partsOf(path.slice(slash + 1), first.instance);
    return first && rest.length > 0 ? [this.partOf(first), ...rest] : [];
  }

  /** What could follow `path`, which is empty or an instance's. Undefined if it is neither. */
  completionsAfter(path: string): Completion[] | undefined {
    const instance = path === "" ? topInstance : this.names.findInstance(path);
    if (instance === undefined) return undefined;
    return Array.from(new Set(this.entriesIn(instance).values()), ({ name, instance }) =>
      instance === undefined ? { name, kind: "variable" } : { name, kind: "object", text: `${name}/` },
    );
  }

  private partOf(entry: Entry): Part {
    const known = this.parts.get(entry);
    if (known) return known;
    const kind = entry.instance === undefined ? "variable" : "object";
    const place = spanAt(this.names.netlist, entry.place, this.project);
    // The place of an instance is its whole statement, which begins with its name.
    const [, stem, range] = (place && /^(\$[^$]+\$|[^\s{:]+)(\{\d+:)?/.exec(textOf(place))) ?? [];
    const isCut = stem !== undefined && (range !== undefined || kind === "object");
    const span = place && isCut ? { ...place, end: place.start + stem.length } : place;
    const isOfRange = range !== undefined;
    const part = {
      definition: { name: unquoted(isOfRange ? stem : entry.name.replace(/\{\d+:\d+\}$/, "")), kind, span },
      isOfRange,
    } as const;
    this.parts.set(entry, part);
    return part;
  }

  private entriesIn(instance: number): Map<string, Entry> {
    const known = this.entries.get(instance);
    if (known) return known;
    const { netlist } = this.names;
    const entries = new Map<string, Entry>();
    for (const table of ["instances", "buses", "nodes", "aliases"] as const) {
      for (const row of this.names.rowsIn(table, instance)) {
        const name = netlist.texts[netlist[table].name[row]];
        const entry = {
          name,
          place: netlist[table].place[row],
          ...(table === "instances" && { instance: row }),
        };
        entries.set(this.names.keyOf(name), entry);
        if (table === "buses") entries.set(this.names.keyOf(name.replace(/\{.*/, "")), entry);
      }
    }
    this.entries.set(instance, entries);
    return entries;
  }
}

/** Each part of a path stands for its own instance or node. Of a range's name only the stem is the name. */
function occurrencesAlong({ text, span }: Word, parts: readonly Part[]): Occurrence[] {
  const pieces = parts.length === 1 ? [text] : text.split("/");
  // Under Tcl, a name may be written with backslashes, or be put together.
  if (pieces.length !== parts.length || textOf(span) !== text)
    return parts.slice(-1).map(({ definition }) => ({ span, definition, isImplicit: true }));
  let start = span.start;
  return parts.map(({ definition, isOfRange }, index) => {
    const piece = pieces[index];
    const spelled = isOfRange && piece.startsWith(definition.name) ? definition.name : piece;
    const isImplicit = unquoted(spelled).toLowerCase() !== definition.name.toLowerCase();
    const occurrence = { span: span.file.span(start, start + spelled.length), definition, isImplicit };
    start += piece.length + 1;
    return occurrence;
  });
}
