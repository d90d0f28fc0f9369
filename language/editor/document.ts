import type { Diagnostic } from "../source/diagnostics";
import type { FileSystem } from "../source/file-system";
import { foreignLanguageOf } from "../source/foreign";
import { touches, type SourceFile } from "../source/source-file";
import type { Analysis, Language, Occurrence, OutlineSymbol, Project } from "./language";

const emptyAnalysis: Analysis = { diagnostics: () => [], symbols: () => [], occurrences: () => [] };

export function isRecognizedBy(language: Language, file: SourceFile, files: FileSystem): boolean {
  return foreignLanguageOf(file) === undefined && (language.recognizes?.(file, files) ?? true);
}

/** A file with its analysis, which remembers the analysis's answers. */
export class Document {
  readonly isRecognized: boolean;
  readonly analysis: Analysis;
  private knownDiagnostics: readonly Diagnostic[] | undefined;
  private knownSymbols: readonly OutlineSymbol[] | undefined;
  private knownOccurrences: readonly Occurrence[] | undefined;

  constructor(
    readonly file: SourceFile,
    readonly language: Language,
    project: Project,
  ) {
    this.isRecognized = isRecognizedBy(language, file, project.files);
    this.analysis = this.isRecognized ? language.analyze(file, project) : emptyAnalysis;
  }

  get diagnostics(): readonly Diagnostic[] {
    return (this.knownDiagnostics ??= this.analysis.diagnostics());
  }

  get symbols(): readonly OutlineSymbol[] {
    return (this.knownSymbols ??= this.analysis.symbols());
  }

  /** In the order of the text. */
  get occurrences(): readonly Occurrence[] {
    return (this.knownOccurrences ??= this.analysis
      .occurrences()
      .filter(({ span }) => span.file.path === this.file.path)
      .sort((a, b) => a.span.start - b.span.start));
  }

  /** A cursor between two names is on the second. */
  occurrenceAt(offset: number): Occurrence | undefined {
    const touched = this.occurrences.filter(({ span }) => touches(span, offset));
    return touched.find(({ span }) => offset < span.end) ?? touched.at(0);
  }
}
