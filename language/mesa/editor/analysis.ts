import type { Diagnostic, Fix, TextEdit } from "../../source/diagnostics";
import { textOf, touches, type SourceFile, type Span } from "../../source/source-file";
import { isTioga } from "../../source/tioga";
import type * as Editor from "../../editor/language";
import { repairOf } from "../damage/repair";
import { faultsOfNames, hasDatedBanner } from "../names/faults";
import type { Entity } from "../names/model";
import { fileStemOf, type MesaModule } from "../names/module";
import type { Resolution } from "../names/resolution";
import { resolveNames } from "../names/resolve";
import { hexLiteral } from "../syntax/literals";
import { pathTo } from "../syntax/walk";
import { typingOf, type Typing } from "../types/typing";
import { arrowTyped } from "./arrow";
import { parameterHints, signatureAt } from "./calls";
import { completionsAt } from "./completion";
import { implementationsOf, unexportedItems } from "./implementations";
import { link, misspelledModules, moduleNamed } from "./modules";
import { occurrencesOf } from "./occurrences";
import { foldsOf, outlineOf } from "./outline";
import { read, type Reading } from "./reading";

/** One version of one Mesa file. */
export class MesaAnalysis implements Editor.Analysis {
  private readonly reading: Reading;
  private readonly module: MesaModule;
  private knownResolution: Resolution | undefined;
  private knownTyping: Typing | undefined;

  constructor(
    private readonly file: SourceFile,
    private readonly project: Editor.Project,
  ) {
    this.reading = read(file);
    this.module = link(this.reading, project);
  }

  diagnostics(): readonly Diagnostic[] {
    // After a syntax error, a declaration may have been lost or have slipped into another block.
    if (!this.reading.isWhole) return this.reading.diagnostics;
    const isModuleName = (name: string): boolean =>
      moduleNamed(name, this.file.path, this.project) !== undefined;
    const faults = faultsOfNames(this.module, this.resolution, isModuleName);
    const slips = hasDatedBanner(this.module.tree)
      ? []
      : [...misspelledModules(this.module, this.project), ...unexportedItems(this.module, this.project)];
    return [...this.reading.diagnostics, ...slips, ...faults, ...(this.typing?.diagnostics(faults) ?? [])];
  }

  symbols(): Editor.OutlineSymbol[] {
    return outlineOf(this.module.tree);
  }

  occurrences(): Editor.Occurrence[] {
    return occurrencesOf(this.module, this.resolution);
  }

  completions(offset: number): Editor.Completion[] {
    return completionsAt(this.file, offset, this.project);
  }

  signature(offset: number): Editor.Signature | undefined {
    return signatureAt(this.resolution, offset);
  }

  hover(offset: number): Editor.Hover | undefined {
    return this.typing?.hover(offset) ?? this.absenceAt(offset) ?? this.numberAt(offset);
  }

  inlayHints(): Editor.InlayHint[] {
    return parameterHints(this.resolution);
  }

  folds(): Editor.Fold[] {
    return foldsOf(this.module.tree);
  }

  implementations(offset: number): Span[] {
    const entity = this.entityAt(offset)?.entity;
    return entity ? implementationsOf(entity, this.module, this.project) : [];
  }

  /** The repair is offered anywhere in a damaged copy. */
  fixes(): Fix[] {
    const { tree, damage } = this.reading;
    return damage ? [repairOf(tree, damage)] : [];
  }

  typed(offset: number): TextEdit | undefined {
    return arrowTyped(this.file, offset, this.module.tree);
  }

  private get resolution(): Resolution {
    return (this.knownResolution ??= resolveNames(this.module));
  }

  private get typing(): Typing | undefined {
    if (!this.reading.isWhole) return undefined;
    return (this.knownTyping ??= typingOf(this.module, this.resolution, () => this.isEdited()));
  }

  /** Whoever edits a file of the archive has it as text: in an editor's buffer, and then on disk. */
  private isEdited(): boolean {
    const contents = this.project.files.read(this.file.path);
    return !(contents instanceof Uint8Array && isTioga(contents));
  }

  private entityAt(offset: number): { span: Span; entity: Entity } | undefined {
    for (const [{ span }, entity] of this.resolution.entities)
      if (touches(span, offset)) return { span, entity };
    return undefined;
  }

  private absenceAt(offset: number): Editor.Hover | undefined {
    const found = this.entityAt(offset);
    const node = found?.entity.node;
    if (!found || node?.kind !== "directoryEntry" || this.module.moduleOf(node)) return undefined;
    const absence = `${fileStemOf(node)}.mesa is not in the workspace, so the names in it are not checked.`;
    return { span: found.span, paragraphs: [absence] };
  }

  private numberAt(offset: number): Editor.Hover | undefined {
    const node = pathTo(this.module.tree, offset).at(-1);
    const value = node?.kind === "integer" ? node.value : node?.kind === "character" ? node.code : undefined;
    if (!node || value === undefined || /^\d$/.test(textOf(node.span))) return undefined;
    return { span: node.span, code: `${value} = ${value.toString(8)}B = ${hexLiteral(value)}` };
  }
}
