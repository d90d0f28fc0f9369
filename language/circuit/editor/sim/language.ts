import { commentFolds } from "../comments";
import { isShownInDetail } from "../detail";
import { fileCompletions } from "../file-names";
import { NodeFacts } from "../node-facts";
import { brokenRules, presentRules } from "../review";
import { Includes } from "../../reader/includes";
import { lineBefore } from "../../reader/line-before";
import { NetlistNames } from "../../netlist/names";
import type { Netlist } from "../../netlist/netlist";
import { readContextFor, spanAt } from "../project";
import type { ReadContext } from "../../reader/reader";
import { supplyNamed } from "../../netlist/supplies";
import type { Diagnostic } from "../../../source/diagnostics";
import { resemblesOurs } from "../../../source/resemblance";
import type { Word } from "../../../source/scanner";
import { type SourceFile, touches } from "../../../source/source-file";
import { exposureUnderStimulus } from "../exposure";
import type * as Editor from "../../../editor/language";
import { readSim } from "../../sim/read";
import {
  defaultDialect,
  type Dialect,
  dialectOf,
  kindOf,
  recordAt,
  recordKinds,
  recordsOf,
  type SimRecord,
} from "../../sim/records";

/** A comment, a record's letter and its fields, or a word, three nodes and a size. Simula's `n := 1;` is none. */
const recordLike = /^(\||[A-Za-z=@]\s+[^\s:=]|\w+(\s+\S+){3}\s+[\d.]+\s+[\d.]+)/;

export const sim: Editor.Language = {
  id: "sim",
  endings: [".sim"],
  isCheckedIfNamed: true,
  recognizes: ({ text }) => resemblesOurs(text, (line) => recordLike.test(line)),
  analyze: (file, project) => new SimAnalysis(file, project),
  spell: (name) => (/^[^\s|]\S*$/.test(name) ? name : undefined),
};

class SimAnalysis implements Editor.Analysis {
  private readonly dialect: Dialect;
  private knownReading: { netlist: Netlist; context: ReadContext } | undefined;
  private knownDefinitions: Map<string, Editor.Definition> | undefined;
  private knownFacts: { facts: NodeFacts; names: NetlistNames } | undefined;

  constructor(
    private readonly file: SourceFile,
    private readonly project: Editor.Project,
  ) {
    this.dialect = dialectOf(file, defaultDialect);
  }

  diagnostics(): readonly Diagnostic[] {
    const { file, project } = this;
    const { netlist, context } = this.reading;
    const found = context.diagnostics.hasErrors
      ? []
      : brokenRules(netlist, exposureUnderStimulus(netlist, file, project), project, context.parameters);
    for (const rule of presentRules(found, "|", project)) context.diagnostics.add(rule);
    return context.diagnostics.all;
  }

  /** Each node at its first mention, but for those that Magic had to name. */
  symbols(): Editor.OutlineSymbol[] {
    const firsts = new Map<string, Word>();
    for (const word of this.nodeWords()) {
      if (!word.text.endsWith("#") && !firsts.has(word.text.toLowerCase()))
        firsts.set(word.text.toLowerCase(), word);
    }
    return [...firsts.values()].map(({ text, span }) => ({
      name: text,
      kind: "variable",
      span,
      nameSpan: span,
    }));
  }

  occurrences(): Editor.Occurrence[] {
    return [...this.nodeWords()].flatMap(({ text, span }) => {
      const definition = this.definitions.get(text.toLowerCase());
      return definition ? [{ span, definition }] : [];
    });
  }

  completions(offset: number): Editor.Completion[] {
    const { record, field } = this.fieldAt(offset);
    const typed = /\S*$/.exec(lineBefore(this.file, offset))?.[0] ?? "";
    const replaces = this.file.span(offset - typed.length, offset);
    if (/(^|\s)\|/.test(lineBefore(this.file, offset))) return [];
    if (!record || field < 0)
      return [...recordKinds].map(([name, { description }]) => ({
        name,
        kind: "keyword",
        detail: description,
      }));
    if (record.letter === "@") return fileCompletions(replaces, [".sim", ".al"], this.project);
    const kind = record.letter === "C" ? recordKinds.get("C") : kindOf(record, this.dialect);
    if (field >= (kind?.nodes.length ?? 0)) return [];
    const others = [...this.definitions.values()].filter(({ span }) => span?.start !== replaces.start);
    return others.map(({ name, kind }) => ({ name, kind, replaces }));
  }

  signature(offset: number): Editor.Signature | undefined {
    const { record, field } = this.fieldAt(offset);
    const kind =
      record &&
      (record.fields.length < 3 && /c/i.test(record.letter)
        ? recordKinds.get("C")
        : kindOf(record, this.dialect));
    if (!record || !kind || field < 0) return undefined;
    const parameters = [...kind.nodes, ...kind.values].map((name) => name.replace(" ", "-"));
    const active = Math.min(field, parameters.length - 1);
    return {
      label: `${record.letter} ${parameters.join(" ")}`,
      parameters,
      active,
      documentation: kind.description,
    };
  }

  hover(offset: number): Editor.Hover | undefined {
    const record = recordAt(this.file, offset);
    const kind = record && kindOf(record, this.dialect);
    if (!record || !kind) return undefined;
    if (touches(record.head.span, offset)) {
      return {
        span: record.head.span,
        code: [record.letter, ...kind.nodes, ...kind.values].join(" "),
        paragraphs: [`This is ${kind.description}.`],
      };
    }
    const word = record.fields.slice(0, kind.nodes.length).find(({ span }) => touches(span, offset));
    const { netlist } = this.reading;
    const { facts, names } = (this.knownFacts ??= {
      facts: new NodeFacts(netlist, this.reading.context.parameters),
      names: new NetlistNames(netlist),
    });
    const node = word && names.findNode(word.text);
    return word && node !== undefined
      ? { span: word.span, code: word.text, paragraphs: facts.about(node) }
      : undefined;
  }

  /** Only transistors need them: their order of fields differs from SPICE's, and length comes before width. */
  inlayHints(): Editor.InlayHint[] {
    return [...this.records()].flatMap((record) => {
      const kind = kindOf(record, this.dialect);
      const sizes = record.letter === "x" ? [] : ["length", "width"];
      const labels = kind && kind.nodes.includes("drain") ? [...kind.nodes, ...sizes] : [];
      const fields = record.fields
        .slice(0, labels.length)
        .filter(({ text }, index) => index < 3 || !text.includes("="));
      return fields.map(({ span }, index) => ({ offset: span.start, label: `${labels[index]}:` }));
    });
  }

  folds(): Editor.Fold[] {
    return commentFolds(this.file, /^\s*\|/);
  }

  links(): Editor.Link[] {
    const includes = new Includes(this.file, readContextFor(this.file, this.project), ".sim");
    return [...this.records()]
      .filter(({ letter }) => letter === "@")
      .flatMap(({ fields }) => {
        const found = fields.length > 0 ? includes.find(fields[0]) : undefined;
        return found ? [{ span: fields[0].span, path: found.path }] : [];
      });
  }

  /** `field` counts from 0, and is -1 in the record's letter. */
  private fieldAt(offset: number): { record?: SimRecord; field: number } {
    return {
      record: recordAt(this.file, offset),
      field: (lineBefore(this.file, offset).match(/\S\s/g)?.length ?? 0) - 1,
    };
  }

  private records(): Iterable<SimRecord> {
    return isShownInDetail(this.file) ? recordsOf(this.file) : [];
  }

  private *nodeWords(): Iterable<Word> {
    for (const record of this.records())
      yield* record.fields.slice(0, kindOf(record, this.dialect)?.nodes.length ?? 0);
  }

  private get reading(): { netlist: Netlist; context: ReadContext } {
    if (this.knownReading) return this.knownReading;
    const context = readContextFor(this.file, this.project);
    return (this.knownReading = { netlist: readSim(this.file, context), context });
  }

  /** By name in lower case. An alias is a name of its own, so that renaming it leaves the others. */
  private get definitions(): Map<string, Editor.Definition> {
    if (this.knownDefinitions) return this.knownDefinitions;
    const { netlist } = this.reading;
    const definitions = new Map<string, Editor.Definition>();
    for (const table of [netlist.nodes, netlist.aliases]) {
      for (const [row, text] of table.name.entries()) {
        const name = netlist.texts[text];
        const span = spanAt(netlist, table.place[row], this.project);
        const whyFixed = supplyNamed(name) && "a supply is known by its name";
        definitions.set(name.toLowerCase(), { name, kind: "variable", span, whyFixed });
      }
    }
    return (this.knownDefinitions = definitions);
  }
}
