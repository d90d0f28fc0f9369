import { isShownInDetail } from "../detail";
import { lineBefore } from "../../reader/line-before";
import type { Diagnostic } from "../../../source/diagnostics";
import type { Word } from "../../../source/scanner";
import { type SourceFile, spanning, textOf, touches } from "../../../source/source-file";
import type {
  Analysis,
  Completion,
  Fold,
  Hover,
  InlayHint,
  Occurrence,
  OutlineSymbol,
  Project,
  Signature,
} from "../../../editor/language";
import { readOracle } from "../../stimulus/oracle";
import { headings, isHeading, type Item, itemsOf, oracleLinesOf } from "../../stimulus/oracle-lines";
import { Meanings } from "./meanings";
import { readingOf } from "./reading";
import { sectionFolds } from "./sections";

const purposes: Readonly<Record<string, string>> = {
  "in:": "The columns left of the bar. A value drives them; X or U drives X, and Z nothing.",
  "out:": "The columns right of the bar. X is not checked, and U must be X.",
  "clock:":
    "A node that is made high and then low after each vector's inputs are set, before its outputs are checked.",
};

/** A value of a vector, under the name of its column. */
interface Entry {
  readonly item: Item;
  readonly column: string;
}

export class OracleAnalysis implements Analysis {
  private readonly lines: Word[][];
  private readonly sides: readonly [inputs: string[], outputs: string[]];
  private knownMeanings: Meanings | undefined;

  constructor(
    private readonly file: SourceFile,
    private readonly project: Project,
  ) {
    this.lines = isShownInDetail(file) ? [...oracleLinesOf(file)] : [];
    this.sides = [this.columnsUnder("in:"), this.columnsUnder("out:")];
  }

  diagnostics(): readonly Diagnostic[] {
    return this.meanings.reading.diagnostics;
  }

  symbols(): OutlineSymbol[] {
    return this.lines
      .filter(([first]) => isHeading(first))
      .map(([heading, ...words]) => ({
        name: heading.text.slice(0, -1),
        kind: "label",
        span: spanning(heading.span, (words.at(-1) ?? heading).span),
        nameSpan: heading.span,
        children: itemsOf(words).items.map((item) => {
          const { label, span } = item;
          return {
            name: nameOf(item),
            kind: label ? "field" : "variable",
            span,
            nameSpan: label?.span ?? span,
          };
        }),
      }));
  }

  occurrences(): Occurrence[] {
    return this.meanings.occurrences();
  }

  completions(offset: number): Completion[] {
    const before = lineBefore(this.file, offset);
    const typed = this.file.span(offset - (/(?<![^\s()=])[^\s()=]*$/.exec(before)?.[0].length ?? 0), offset);
    if (before.includes("--")) return [];
    if (/^\s*[a-z]+:/i.test(before))
      return this.meanings.completions(typed).filter(({ kind }) => kind !== "field");
    const mayBeHeading =
      /^\s*[a-z]*$/i.test(before) && this.vectors.every(([first]) => first.span.end >= offset);
    return mayBeHeading
      ? headings.map((name) => ({ name, kind: "keyword", documentation: purposes[name], replaces: typed }))
      : [];
  }

  signature(offset: number): Signature | undefined {
    const before = lineBefore(this.file, offset);
    const [inputs, outputs] = this.sides;
    if (/^\s*[a-z]+:|--/i.test(before) || inputs.length + outputs.length === 0) return undefined;
    const side = before.slice(before.indexOf("|") + 1).replace(/\([^)]*\)?/g, "0");
    const active = (side.match(/\S\s/g)?.length ?? 0) + (before.includes("|") ? inputs.length : 0);
    return {
      label: `${inputs.join(" ")} | ${outputs.join(" ")}`,
      parameters: [...inputs, ...outputs],
      active,
    };
  }

  hover(offset: number): Hover | undefined {
    const words = this.lines.find((line) =>
      touches(spanning(line[0].span, line[line.length - 1].span), offset),
    );
    if (!words) return undefined;
    const [{ text, span }] = words;
    if (isHeading(words[0])) {
      const purpose =
        headings.includes(text.toLowerCase()) && touches(span, offset) && purposes[text.toLowerCase()];
      return purpose ? { span, paragraphs: [purpose] } : this.meanings.hover(offset);
    }
    const entry = this.entriesOf(words).find(({ item }) => touches(item.span, offset));
    return entry && { span: entry.item.span, code: `${entry.column} = ${textOf(entry.item.span)}` };
  }

  inlayHints(): InlayHint[] {
    return this.vectors
      .flatMap((words) => this.entriesOf(words))
      .map(({ item, column }) => ({ offset: item.span.start, label: `${column}:` }));
  }

  folds(): Fold[] {
    return sectionFolds(this.file, /^\s*--/);
  }

  private get meanings(): Meanings {
    const { file, project } = this;
    return (this.knownMeanings ??= new Meanings(file, readingOf(file, project, readOracle), project));
  }

  private get vectors(): Word[][] {
    return this.lines.filter(([first]) => !isHeading(first));
  }

  private columnsUnder(heading: string): string[] {
    return this.lines
      .filter(([first]) => first.text.toLowerCase() === heading)
      .flatMap((words) => itemsOf(words.slice(1)).items.map(nameOf));
  }

  private entriesOf(words: readonly Word[]): Entry[] {
    const bar = words.findIndex(({ text }) => text === "|");
    const halves = bar < 0 ? [words] : [words.slice(0, bar), words.slice(bar + 1)];
    return halves.flatMap((half, side) => {
      const columns = this.sides[side];
      return itemsOf(half)
        .items.slice(0, columns.length)
        .map((item, index) => ({ item, column: columns[index] }));
    });
  }
}

function nameOf({ label, span }: Item): string {
  return label?.text ?? textOf(span);
}
