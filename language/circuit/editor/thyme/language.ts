import { commentFolds } from "../comments";
import type { Diagnostic, TextEdit } from "../../../source/diagnostics";
import { type SourceFile, touches } from "../../../source/source-file";
import type * as Editor from "../../../editor/language";
import type { Use } from "../../thyme/design";
import { completionsAt } from "./completion";
import { type Binding, bindForEditor } from "./context";
import { cursorAt, isInComment } from "./cursor";
import { commentMarker, namesIn, occurrencesOf } from "./definitions";
import { diagnose } from "./diagnose";
import { factsAbout, transistorsIn } from "./hover";
import { outlineOf } from "./outline";
import { inlayHintsIn, signatureAt } from "./terminals";
import { Instantiations } from "./instantiations";
import { formatThyme } from "../../thyme/format";
import { spell } from "../../thyme/names";
import { parseThyme } from "../../thyme/parse";
import type { ParsedFile } from "../../thyme/syntax";

export const thyme: Editor.Language = {
  id: "thyme",
  endings: [".thy"],
  analyze: (file, project) => new ThymeAnalysis(parseThyme(file), project),
  spell(name) {
    const bare = name.replace(/^\$(.*)\$$/, "$1");
    return /^[^$\n]+$/.test(bare) ? spell(bare) : undefined;
  },
  format: formatThyme,
};

class ThymeAnalysis implements Editor.Analysis {
  private readonly file: SourceFile;
  private knownBinding: Binding | undefined;
  private knownInstantiations: Instantiations | undefined;
  private knownNames: Use[] | undefined;

  constructor(
    private readonly parsed: ParsedFile,
    private readonly project: Editor.Project,
  ) {
    this.file = parsed.file;
  }

  diagnostics(): Diagnostic[] {
    return diagnose(this.binding, this.instantiations, this.project);
  }

  symbols(): Editor.OutlineSymbol[] {
    return outlineOf(this.parsed.statements);
  }

  occurrences(): Editor.Occurrence[] {
    return this.names.flatMap(occurrencesOf);
  }

  completions(offset: number): Editor.Completion[] {
    const { design } = this.binding;
    if (!design || isInComment(this.parsed, offset)) return [];
    return completionsAt(cursorAt(this.parsed, design, offset), offset, design, this.project);
  }

  signature(offset: number): Editor.Signature | undefined {
    const { design } = this.binding;
    return design && signatureAt(cursorAt(this.parsed, design, offset));
  }

  hover(offset: number): Editor.Hover | undefined {
    const { design } = this.binding;
    if (!design || !this.instantiations) return undefined;
    const use = this.names.find(({ name }) => touches(name.span, offset));
    if (use)
      return { span: use.name.span, paragraphs: factsAbout(use.entities, design, this.instantiations) };
    const span = design.root?.syntax?.keyword;
    if (!design.root || span?.file.path !== this.file.path || !touches(span, offset)) return undefined;
    return { span, paragraphs: [`The root circuit: ${transistorsIn(design.root, 1, design)}.`] };
  }

  inlayHints(): Editor.InlayHint[] {
    const { design } = this.binding;
    return design ? inlayHintsIn(design, this.file.path) : [];
  }

  folds(): Editor.Fold[] {
    return commentFolds(this.file, commentMarker);
  }

  links(): Editor.Link[] {
    return this.binding.design?.includes.filter(({ span }) => span.file.path === this.file.path) ?? [];
  }

  /** Only after a space, so that someone who tries `carry_in` is told why that is no name. */
  typed(offset: number): TextEdit | undefined {
    const arrow = this.parsed.tokens.find(({ end, text }) => end === offset && text === "_");
    return arrow && /\s/.test(this.file.text.charAt(offset - 2)) ? { span: arrow, text: "←" } : undefined;
  }

  private get binding(): Binding {
    return (this.knownBinding ??= bindForEditor(this.parsed, this.project));
  }

  private get instantiations(): Instantiations | undefined {
    const { design } = this.binding;
    return (this.knownInstantiations ??= design && new Instantiations(design, this.binding, this.project));
  }

  private get names(): Use[] {
    const { design } = this.binding;
    return (this.knownNames ??= design ? namesIn(design, this.file.path) : []);
  }
}
