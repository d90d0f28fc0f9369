// Editor support for Tioga documents: an outline of their headings.
import type { Language, OutlineSymbol, Project } from "../editor/language";
import { type SourceFile, textOf } from "../source/source-file";
import { readTioga } from "../source/tioga";
import { type Heading, proseOf } from "../source/tioga-text";

export const tioga: Language = {
  id: "tioga",
  endings: [".tioga"],
  analyze: (file, project) => ({
    diagnostics: () => [],
    symbols: () => outlineOf(file, headingsOf(file, project), file.lineCount),
    occurrences: () => [],
  }),
};

/** The text has lost the paragraphs' formats, so they are read from the disk. */
function headingsOf({ path, text }: SourceFile, project: Project): readonly Heading[] {
  const saved = project.disk.read(path);
  const document = saved instanceof Uint8Array ? readTioga(saved) : undefined;
  const prose = document && proseOf(document);
  return prose?.text === text ? prose.headings : [];
}

/** A section ends before the next heading that is nested no deeper, or else with `lastLine`. */
function outlineOf(file: SourceFile, headings: readonly Heading[], lastLine: number): OutlineSymbol[] {
  const sections: { heading: Heading; inner: Heading[] }[] = [];
  for (const heading of headings) {
    const open = sections.at(-1);
    if (open && heading.depth > open.heading.depth) open.inner.push(heading);
    else sections.push({ heading, inner: [] });
  }
  return sections.map(({ heading, inner }, index) => {
    const nameSpan = file.lineSpan(heading.line);
    const end = index + 1 < sections.length ? sections[index + 1].heading.line - 1 : lastLine;
    return {
      name: textOf(nameSpan).trim().replace(/^-- /, ""),
      kind: "label",
      span: file.span(nameSpan.start, file.lineSpan(end).end),
      nameSpan,
      children: outlineOf(file, inner, end),
    };
  });
}
