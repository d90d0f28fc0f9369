// Editor support for workloads.
import { Diagnostics } from "../source/diagnostics";
import { beginsLike, resemblesOurs } from "../source/resemblance";
import type { Word } from "../source/scanner";
import { type SourceFile, type Span, spanning, textOf, touches } from "../source/source-file";
import type {
  Analysis,
  Completion,
  Definition,
  Hover,
  Language,
  Occurrence,
  OutlineSymbol,
  Signature,
} from "../editor/language";
import { checkLines, type Lifetime } from "./check";
import { type Form, forms, isSlot, safeguardMeanings } from "./forms";
import { abbreviationOf, type LockMode, lockModeNamed, lockModes, modesSharedWith } from "./lock-modes";
import { isName } from "./operands";
import { formsBeginning, type Line, parseLines, wordFor } from "./parse";
import { safeguards } from "./workload";

const keywords = forms.map(({ words }) => words[0]);

export const alpine: Language = {
  id: "alpine",
  endings: [".alpine"],
  isCheckedIfNamed: true,
  recognizes: ({ text }) =>
    resemblesOurs(text, (line) => /^--(?!-)/.test(line) || beginsLike(line, keywords)),
  spell: (name) => (isName(name) ? name : undefined),
  analyze: (file) => new WorkloadAnalysis(file),
};

const spanOf = ({ words }: Line): Span => spanning(words[0].span, words[words.length - 1].span);

class WorkloadAnalysis implements Analysis {
  private readonly found = new Diagnostics();
  private readonly lines: readonly Line[];
  private readonly lifetimes: readonly Lifetime[];
  /** Each is declared by the first statement that creates it. */
  private readonly files = new Map<string, Definition>();

  constructor(private readonly file: SourceFile) {
    this.lines = parseLines(file, this.found);
    this.lifetimes = checkLines(this.lines, this.found);
    for (const line of this.lines) {
      const name = line.form?.kind === "create" ? wordFor(line, "FILE") : undefined;
      if (!name || this.files.has(name.text)) continue;
      this.files.set(name.text, {
        name: name.text,
        kind: "variable",
        span: name.span,
        detail: textOf(spanOf(line)),
      });
    }
  }

  diagnostics(): Diagnostics["all"] {
    return this.found.all;
  }

  symbols(): OutlineSymbol[] {
    return this.lifetimes.map(({ name, lines, phase }) => ({
      name: name.text,
      kind: "object",
      detail: phase,
      span: spanning(spanOf(lines[0]), spanOf(lines[lines.length - 1])),
      nameSpan: name.span,
      children: lines.flatMap((line) => this.fileDeclaredBy(line) ?? []),
    }));
  }

  occurrences(): Occurrence[] {
    const ofTransactions = this.lifetimes.flatMap((lifetime) => {
      const definition = definitionOf(lifetime);
      return lifetime.lines.flatMap((line) => occurrenceOf(wordFor(line, "T"), definition));
    });
    const ofFiles = this.lines.flatMap((line) => {
      const name = wordFor(line, "FILE");
      return occurrenceOf(name, name && this.files.get(name.text));
    });
    return [...ofTransactions, ...ofFiles];
  }

  completions(offset: number): Completion[] {
    const before = this.wordsBefore(offset);
    if (!before) return [];
    const choices = formsBeginning(before).flatMap((form) => this.choicesFor(form, before.length, offset));
    // The first form that offers a name describes it.
    return [...new Map(choices.toReversed().map((choice) => [choice.name, choice])).values()].reverse();
  }

  signature(offset: number): Signature | undefined {
    const before = this.wordsBefore(offset);
    const form = before?.length ? this.lineAt(offset)?.form : undefined;
    if (!before || !form) return undefined;
    const active = form.words.slice(0, before.length).filter(isSlot).length;
    return {
      label: form.words.join(" "),
      parameters: form.words.filter(isSlot),
      active,
      documentation: form.meaning,
    };
  }

  hover(offset: number): Hover | undefined {
    const line = this.lineAt(offset);
    const index = line?.words.findIndex(({ span }) => touches(span, offset)) ?? -1;
    const expected = line?.form?.words[index];
    if (!line?.form || expected === undefined) return undefined;
    const { span, text } = line.words[index];
    if (!isSlot(expected)) return { span, code: line.form.words.join(" "), paragraphs: [line.form.meaning] };
    const mode = expected === "MODE" && lockModeNamed(text);
    if (mode) return { span, code: `${mode} (${abbreviationOf(mode)})`, paragraphs: [describeMode(mode)] };
    return line.meaning?.kind === "disable"
      ? { span, paragraphs: [safeguardMeanings[line.meaning.safeguard]] }
      : undefined;
  }

  private fileDeclaredBy(line: Line): OutlineSymbol | undefined {
    const name = wordFor(line, "FILE");
    if (!name || this.files.get(name.text)?.span !== name.span) return undefined;
    return { name: name.text, kind: "variable", span: spanOf(line), nameSpan: name.span };
  }

  private choicesFor(form: Form, index: number, offset: number): Completion[] {
    const expected = form.words.at(index);
    if (expected === undefined) return [];
    if (!isSlot(expected))
      return [{ name: expected, kind: "keyword", detail: form.words.join(" "), documentation: form.meaning }];
    if (expected === "FILE") return [...this.files.values()];
    if (expected === "MODE")
      return lockModes.map((name) => ({ name, kind: "enumMember", documentation: describeMode(name) }));
    if (expected === "SAFEGUARD")
      return safeguards.map((name) => ({ name, kind: "enumMember", documentation: safeguardMeanings[name] }));
    if (expected !== "T" || form.kind === "begin") return [];
    const { line } = this.file.placeAt(offset);
    const isOpen = ({ name, phase, since }: Lifetime): boolean =>
      name.span.end < offset && (phase === "active" || phase === "prepared" || since >= line);
    return this.lifetimes.filter(isOpen).map(definitionOf);
  }

  private lineAt(offset: number): Line | undefined {
    const { start, end } = this.file.lineSpan(this.file.placeAt(offset).line);
    return this.lines.find(({ words: [{ span }] }) => span.start >= start && span.start <= end);
  }

  /** The finished words of the cursor's line. Undefined in a comment. */
  private wordsBefore(offset: number): Word[] | undefined {
    const words = this.lineAt(offset)?.words.filter(({ span }) => span.end < offset) ?? [];
    const from = words.at(-1)?.span.end ?? this.file.lineSpan(this.file.placeAt(offset).line).start;
    return this.file.text.slice(from, offset).includes("--") ? undefined : words;
  }
}

function definitionOf({ name, phase, since }: Lifetime): Definition {
  const documentation =
    phase === "active" ? "It is never told to commit or abort." : `It is ${phase} at line ${since}.`;
  return { name: name.text, kind: "object", span: name.span, detail: `begin ${name.text}`, documentation };
}

function occurrenceOf(word: Word | undefined, definition: Definition | undefined): Occurrence[] {
  return word && definition ? [{ span: word.span, definition }] : [];
}

function describeMode(mode: LockMode): string {
  const others = modesSharedWith(mode);
  return others.length === 0
    ? "No other transaction may hold the lock."
    : `Others may hold the lock in: ${others.join(", ")}.`;
}
