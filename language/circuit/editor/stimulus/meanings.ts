// What the names in one stimulus file mean. Scripts and test vectors share all of this.
import { NodeFacts } from "../node-facts";
import { nodeName } from "../../netlist/names";
import { counted } from "../../../base/counting";
import type { Word } from "../../../source/scanner";
import { type SourceFile, type Span, textOf, touches } from "../../../source/source-file";
import type { Completion, Definition, Hover, Occurrence, Project } from "../../../editor/language";
import type { Vector } from "../../stimulus/stimulus";
import { NetlistDefinitions } from "./netlist-names";
import type { Reading, Use } from "./reading";

/** Of the names that one range or wildcard stands for, only so many are shown. */
const shownLimit = 16;

export class Meanings {
  private readonly netlist: NetlistDefinitions | undefined;
  private readonly vectors: Map<Vector, Definition>;
  /** A script that is called twice is read twice, and its first reading counts. */
  private readonly uses: Use[];
  private facts: NodeFacts | undefined;

  constructor(
    private readonly file: SourceFile,
    readonly reading: Reading,
    project: Project,
  ) {
    const { names, definitions, uses } = reading;
    const own = uses.filter(({ word }) => word.span.file.path === file.path);
    this.uses = [...new Map(own.reverse().map((use) => [use.word.span.start, use])).values()];
    this.netlist = names && new NetlistDefinitions(names, project);
    this.vectors = new Map(
      Array.from(definitions, ([vector, word]) => [vector, vectorDefinition(vector, word)]),
    );
  }

  occurrences(): Occurrence[] {
    const declared = new Map(
      Array.from(this.reading.definitions)
        .filter(([, { span }]) => span.file.path === this.file.path)
        .map(([vector, word]) => [word.span.start, { word, vectors: [vector] }]),
    );
    return [...declared.values(), ...this.uses].flatMap((use) => this.occurrencesOf(use));
  }

  hover(offset: number): Hover | undefined {
    const { names, definitions } = this.reading;
    const declared = [...definitions].find(
      ([, { span }]) => span.file.path === this.file.path && touches(span, offset),
    );
    const use = declared
      ? { word: declared[1], vectors: [declared[0]] }
      : this.uses.find(({ word }) => touches(word.span, offset));
    const nodes = use?.vectors.flatMap(({ nodes }) => nodes).filter((node) => node >= 0) ?? [];
    if (!use || !names || nodes.length === 0) return undefined;
    const { span } = use.word;
    const shown = nodes.slice(0, shownLimit).map((node) => nodeName(names.netlist, node));
    if (nodes.length > 1)
      return {
        span,
        paragraphs: [
          `${counted(nodes.length, "node")}: ${shown.join(" ")}${nodes.length > shownLimit ? " …" : ""}`,
        ],
      };
    return {
      span,
      code: shown[0],
      paragraphs: (this.facts ??= new NodeFacts(names.netlist)).about(nodes[0]),
    };
  }

  /** `typed` is the part of a name that stands before the cursor. */
  completions(typed: Span): Completion[] {
    const text = textOf(typed);
    const path = text.slice(0, Math.max(text.lastIndexOf("/"), 0));
    const inner = path === "" ? undefined : this.netlist?.completionsAfter(path);
    if (inner)
      return inner.map((it) => ({
        ...it,
        replaces: typed.file.span(typed.start + path.length + 1, typed.end),
      }));
    const isKnownHere = ({ span }: Definition): boolean =>
      span?.file.path !== this.file.path || span.end < typed.start;
    const vectors = new Map(
      [...this.vectors.values()].filter(isKnownHere).map((vector) => [vector.name, vector]),
    );
    return [...vectors.values(), ...(this.netlist?.completionsAfter("") ?? [])].map((it) => ({
      ...it,
      replaces: typed,
    }));
  }

  private occurrencesOf({ word, vectors }: Use): Occurrence[] {
    const { span } = word;
    const vector = vectors.length === 1 ? this.vectors.get(vectors[0]) : undefined;
    if (vector)
      return [
        { span, definition: vector, isImplicit: textOf(span).toLowerCase() !== vector.name.toLowerCase() },
      ];
    return this.netlist?.occurrencesOf(word, vectors) ?? [];
  }
}

function vectorDefinition({ nodes }: Vector, { text, span }: Word): Definition {
  return { name: text, kind: "field", span, detail: `vector ${text} (${counted(nodes.length, "bit")})` };
}
