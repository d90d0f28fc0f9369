import { commentFolds } from "../comments";
import { isShownInDetail } from "../detail";
import { presentRules } from "../review";
import { readContextFor } from "../project";
import { spiceEndings } from "../../reader/endings";
import type { ReadContext } from "../../reader/reader";
import type { Diagnostic } from "../../../source/diagnostics";
import { type SourceFile, touches } from "../../../source/source-file";
import type * as Editor from "../../../editor/language";
import { type Design, readDesign } from "../../spice/design";
import { completionsAt, cursorAt, inlayHintsOn, signatureAt } from "./assistance";
import { outlineOf } from "./outline";
import { commentMarker, type Mention, Symbols } from "./symbols";
import { Instantiations } from "./instantiations";

export const spice: Editor.Language = {
  id: "spice",
  endings: spiceEndings,
  analyze: (file, project) => new SpiceAnalysis(file, project),
  spell: (name) => (/^[^\s=(),;{}'"$*+]+$/.test(name) ? name : undefined),
};

class SpiceAnalysis implements Editor.Analysis {
  private knownReading: { design: Design; context: ReadContext; symbols: Symbols } | undefined;
  private knownInstantiations: Instantiations | undefined;
  private knownMentions: Mention[] | undefined;

  constructor(
    private readonly file: SourceFile,
    private readonly project: Editor.Project,
  ) {}

  diagnostics(): readonly Diagnostic[] {
    const { diagnostics } = this.reading.context;
    for (const rule of presentRules(this.instantiations.brokenRules, "*", this.project))
      diagnostics.add(rule);
    return diagnostics.all;
  }

  symbols(): Editor.OutlineSymbol[] {
    return isShownInDetail(this.file) ? outlineOf(this.file) : [];
  }

  occurrences(): Mention[] {
    const { path } = this.file;
    if (!isShownInDetail(this.file)) return [];
    return (this.knownMentions ??= [...this.reading.symbols.mentionsIn(path)].filter(
      ({ span }) => span.file.path === path,
    ));
  }

  completions(offset: number): Editor.Completion[] {
    const { design, symbols } = this.reading;
    return completionsAt(cursorAt(this.file, offset, design), symbols, this.project);
  }

  signature(offset: number): Editor.Signature | undefined {
    return signatureAt(cursorAt(this.file, offset, this.reading.design));
  }

  hover(offset: number): Editor.Hover | undefined {
    const mention = this.occurrences().find(({ span }) => touches(span, offset));
    return mention && { span: mention.span, paragraphs: this.instantiations.factsAbout(mention) };
  }

  inlayHints(): Editor.InlayHint[] {
    if (!isShownInDetail(this.file)) return [];
    const { deck, devices } = this.reading.design;
    const scopes = deck.subcircuits.filter(({ name }) => !name || name.span.file.path === this.file.path);
    const here = scopes
      .flatMap((scope) => devices.in(scope))
      .filter(({ card }) => card.span.file.path === this.file.path);
    return here.flatMap(inlayHintsOn);
  }

  folds(): Editor.Fold[] {
    return commentFolds(this.file, commentMarker);
  }

  links(): Editor.Link[] {
    return this.reading.design.deck.includes.filter(({ span }) => span.file.path === this.file.path);
  }

  private get reading(): { design: Design; context: ReadContext; symbols: Symbols } {
    if (this.knownReading) return this.knownReading;
    const context = readContextFor(this.file, this.project);
    const design = readDesign(this.file, context);
    return (this.knownReading = { design, context, symbols: new Symbols(design) });
  }

  private get instantiations(): Instantiations {
    const { design, context } = this.reading;
    return (this.knownInstantiations ??= new Instantiations(design, this.file, context, this.project));
  }
}
