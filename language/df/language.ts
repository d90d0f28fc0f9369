// Editor support for DF files.
import type { Diagnostic } from "../source/diagnostics";
import { groupBy } from "../base/group";
import { beginsLike, resemblesOurs } from "../source/resemblance";
import { type Span, spanning, textOf, touches } from "../source/source-file";
import type {
  Analysis,
  Completion,
  Definition,
  Fold,
  Hover,
  Language,
  Link,
  Occurrence,
  OutlineSymbol,
  Project,
  Signature,
} from "../editor/language";
import { completionsAt, signatureAt } from "./completion";
import { formatPackage, headingOf, spellWhen } from "./format";
import { keywordNamed, keywords } from "./keywords";
import { parsePackage } from "./parse";
import { isDerived, keyOf, moduleOf, parsePath, type Path, shortNameOf, spellPath } from "./paths";
import { select } from "./select";
import { packageOf, type Store } from "./store";
import {
  entriesOf,
  type Entry,
  type Item,
  type Listed,
  listOf,
  type Package,
  partsOf,
  referencesOf,
  type When,
} from "./tree";
import { verify } from "./verify";
import { WorkspaceStore } from "./workspace-store";

/** A comment, a path on a server, or a file's name with its ending. */
const lineWithoutKeyword = /^(--|\/\/|\[\w+\]<|[+*~]*[\w$-]+(\.[A-Za-z][\w$-]*)+(!\w+)?([\s,\]]|$))/;

export const df: Language = {
  id: "df",
  endings: [".df"],
  isCheckedIfNamed: true,
  recognizes: ({ text }) =>
    resemblesOurs(text, (line) => lineWithoutKeyword.test(line) || beginsLike(line, Object.keys(keywords))),
  analyze: (file, project) =>
    new PackageAnalysis(project.derive(parsePackage, file.path) ?? parsePackage(file), project),
  spell: (name) =>
    /^\w[^\s,>/!]*$/.test(name) && !keywordNamed(name) && typeof parsePath(name) === "object"
      ? name
      : undefined,
  format: (file) => formatPackage(parsePackage(file)),
};

/** A name in the text, and the entry that it means: its own, or one in an imported DF. */
type Mention = readonly [name: Path, entry: Entry];

class PackageAnalysis implements Analysis {
  private readonly store: Store;

  constructor(
    private readonly df: Package,
    private readonly project: Project,
  ) {
    this.store = new WorkspaceStore(project, df.file.path);
  }

  diagnostics(): Diagnostic[] {
    // What a broken line would have supplied is not known, so VerifyDF waits until the syntax is right.
    const isValid = this.df.diagnostics.every(({ severity }) => severity !== "error");
    return [...this.df.diagnostics, ...(isValid ? verify(this.df, this.store) : [])];
  }

  symbols(): OutlineSymbol[] {
    const files = groupBy(entriesOf(this.df), ({ section }): Item => section);
    return this.df.items.flatMap((item) => {
      if (!("path" in item) || item.path.parts.length === 0) return [];
      const children = (item.kind === "section" ? files.get(item) : listOf(item)?.names)?.map(symbolOf) ?? [];
      const detail =
        item.kind === "section" ? headingOf(item) : item.kind === "include" ? "Include" : "Imports";
      const name = item.kind === "section" ? textOf(item.path.span) : shortNameOf(item.path);
      const span = spanning(item.span, files.get(item)?.at(-1)?.span ?? item.span);
      return { name, kind: "module", detail, span, nameSpan: item.path.span, children };
    });
  }

  occurrences(): Occurrence[] {
    return this.mentions().map(([name, entry]) => ({
      span: shortSpanOf(name),
      definition: definitionOf(entry, () => this.fileOf(entry) !== undefined),
      target: name === entry.name ? this.startOf(entry) : undefined,
    }));
  }

  links(): Link[] {
    const link = ({ span }: Path, path: string | undefined): Link[] =>
      path === undefined ? [] : [{ span, path }];
    return [
      ...referencesOf(this.df).flatMap(({ path }) => link(path, this.store.find(path)?.path)),
      ...this.mentions().flatMap(([name, entry]) => link(name, this.fileOf(entry))),
    ];
  }

  completions(offset: number): Completion[] {
    return completionsAt(this.df, offset, this.project, this.store);
  }

  signature(offset: number): Signature | undefined {
    return signatureAt(this.df, offset);
  }

  hover(offset: number): Hover | undefined {
    const item = this.df.items.find(({ span }) => touches(span, offset));
    if (!item || item.kind === "comment" || item.kind === "blank") return undefined;
    if ("when" in item && item.when && touches(item.when.span, offset))
      return { span: item.when.span, paragraphs: [describeWhen(item.when)] };
    if (item.kind === "entry") return undefined;
    if (item.kind !== "section" && touches(item.path.span, offset)) {
      return {
        span: item.path.span,
        paragraphs: [this.store.find(item.path)?.path ?? "It is not in the workspace."],
      };
    }
    const word = [...textOf(item.span).matchAll(/[^\s[]+/g)].findLast(
      ({ index }) => item.span.start + index <= offset,
    );
    const keyword = word && keywordNamed(word[0]);
    if (!word || !keyword) return undefined;
    const start = item.span.start + word.index;
    return {
      span: this.df.file.span(start, start + word[0].length),
      code: keywords[keyword][0],
      paragraphs: [keywords[keyword][1]],
    };
  }

  folds(): Fold[] {
    const folds: Fold[] = [];
    this.df.items.forEach(({ kind, span }, index, items) => {
      if (kind !== "comment") return;
      const first = items[index - 1]?.kind === "comment" ? folds.pop()?.span : undefined;
      folds.push({ span: spanning(first ?? span, span), kind: "comment" });
    });
    return folds;
  }

  private mentions(): Mention[] {
    const imported = referencesOf(this.df).flatMap((reference) => {
      const names = listOf(reference)?.names.map(({ name }) => name) ?? [];
      const from = names.length > 0 ? packageOf(this.store, reference) : undefined;
      const entries = from ? [...select(from, { list: new Set(names.map(keyOf)) }, this.store).entries] : [];
      const byName = new Map(entries.reverse().map((entry) => [keyOf(entry.name), entry]));
      return names.flatMap((name): Mention[] => {
        const entry = byName.get(keyOf(name));
        return entry ? [[name, entry]] : [];
      });
    });
    return [...entriesOf(this.df).map((entry): Mention => [entry.name, entry]), ...imported];
  }

  private startOf(entry: Entry): Span | undefined {
    const path = this.fileOf(entry);
    return path === undefined ? undefined : this.project.source(path)?.span(0, 0);
  }

  /** For a compiled file, its source. */
  private fileOf(entry: Entry): string | undefined {
    const name = shortNameOf(entry.name);
    const module = isDerived(name) ? moduleOf(name) : undefined;
    const names = module === undefined ? [name] : [`${module}.mesa`, `${module}.config`, name];
    return names.map((each) => this.store.find({ parts: partsOf(entry).with(-1, each) })?.path).find(Boolean);
  }
}

function symbolOf({ name, span }: Listed): OutlineSymbol {
  return { name: shortNameOf(name), kind: "file", span, nameSpan: shortSpanOf(name) };
}

/** Without directories and version. */
function shortSpanOf(path: Path): Span {
  const { span } = path;
  const start = span.start + textOf(span).split("!")[0].lastIndexOf(shortNameOf(path));
  return span.file.span(start, start + shortNameOf(path).length);
}

function definitionOf(entry: Entry, hasFile: () => boolean): Definition {
  const { name, section, when, isRoot } = entry;
  const access = `${section.isPublic ? "public" : "private"}${section.isReadOnly ? ", imported" : ""}`;
  return {
    name: shortNameOf(name),
    kind: "file",
    span: shortSpanOf(name),
    get whyFixed() {
      return hasFile() ? "the file itself would keep its name; rename that first" : undefined;
    },
    detail:
      `${spellPath(partsOf(entry))}${name.version ? `!${name.version}` : ""} ${spellWhen(when)}`.trimEnd(),
    documentation: `A ${access} ${isDerived(shortNameOf(name)) ? "derived" : "source"} file${isRoot ? ", and a root for VerifyDF" : ""}.`,
  };
}

function describeWhen(when: When): string {
  if (when.kind === "date")
    return `The version created at ${new Date(when.date.ms).toISOString().replace(".000", "")}.`;
  return `The newest version, ${when.kind === "newest" ? "whenever it differs from" : "only if it is later than"} the local one.`;
}
