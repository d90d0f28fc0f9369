// What only a run shows: the checks that fail, and the first difference that the last save made.
import { basename, isAbsolute } from "node:path";
import {
  CodeAction,
  CodeActionKind,
  CodeLens,
  Diagnostic,
  DiagnosticSeverity,
  languages,
  Uri,
  workspace,
  type Command,
  type Disposable,
  type Range,
  type TextDocument,
} from "vscode";
import type { DesignRequest, Finding, Trial } from "../../daemon/client";
import { command } from "../commands";
import { debugType } from "../debugging";
import { startDebugging } from "../start-debugging";
import { languageIds, lineRange } from "../files";
import { withoutIcons } from "../labels";
import { withProgressIfSlow } from "../views/kit/progress";
import type { Watches } from "./watches";

type Difference = NonNullable<Trial["difference"]>;

interface Mark {
  readonly file: string;
  readonly diagnostic: Diagnostic;
  readonly action?: Command;
}

export function showFindings(watches: Watches): Disposable[] {
  const collection = languages.createDiagnosticCollection("tarragon-run");
  let marks: Mark[] = [];
  const actionsIn = ({ uri }: TextDocument): { range: Range; diagnostic: Diagnostic; action: Command }[] =>
    marks.flatMap(({ file, diagnostic, action }) =>
      action && Uri.file(file).fsPath === uri.fsPath ? { range: diagnostic.range, diagnostic, action } : [],
    );
  const selector = languageIds.map((language) => ({ language, scheme: "file" }));
  return [
    collection,
    watches.onDidChange(() => {
      marks = withoutRepeats(watches.trials().flatMap(([design, trial]) => marksOf(design, trial)));
      collection.clear();
      collection.set(
        marks.map(({ file, diagnostic }): [Uri, Diagnostic[]] => [Uri.file(file), [diagnostic]]),
      );
    }),
    languages.registerCodeLensProvider(selector, {
      onDidChangeCodeLenses: watches.onDidChange,
      provideCodeLenses: (document) =>
        actionsIn(document).map(({ range, diagnostic, action }) => {
          return new CodeLens(range, {
            ...action,
            title: `${withoutIcons(diagnostic.message)}. ${action.title}`,
          });
        }),
    }),
    languages.registerCodeActionsProvider(selector, {
      provideCodeActions: (document, selection) =>
        actionsIn(document)
          .filter(({ range }) => range.intersection(selection))
          .map(({ diagnostic, action }) =>
            Object.assign(new CodeAction(action.title, CodeActionKind.QuickFix), {
              command: action,
              diagnostics: [diagnostic],
            }),
          ),
    }),
    command("debugDifference", debugDifference),
    command("goOnChecking", (design: DesignRequest) =>
      withProgressIfSlow(`Checking ${basename(design.program)}`, (signal) => watches.finish(design, signal)),
    ),
  ];
}

/** Faults of building are left out. The language server has shown them already, and keeps them up to date. */
function marksOf(design: DesignRequest, trial: Trial): Mark[] {
  const { program } = design;
  const { failures, warnings, unfinished, difference, unapplied = [] } = trial;
  const mark = (
    { file, line, message }: Partial<Finding> & { message: string },
    severity: DiagnosticSeverity,
  ): Mark => {
    const place = file && isAbsolute(file) ? { file, line: line ?? 1 } : { file: program, line: 1 };
    const diagnostic = new Diagnostic(lineRange(place.line), message, severity);
    diagnostic.source = "tarragon run";
    return { file: place.file, diagnostic };
  };
  const marks = [
    ...failures.map((failure) => mark(failure, DiagnosticSeverity.Error)),
    ...warnings.map((warning) => mark(warning, DiagnosticSeverity.Warning)),
    ...unapplied.map((message) => mark({ message }, DiagnosticSeverity.Information)),
  ];
  if (unfinished) {
    const goOn = { title: "Go on checking", command: "tarragon.goOnChecking", arguments: [design] };
    marks.push({ ...mark(unfinished, DiagnosticSeverity.Warning), action: trial.refusal ? undefined : goOn });
  }
  if (!difference) return marks;
  const action = {
    title: "Debug from there",
    command: "tarragon.debugDifference",
    arguments: [program, difference],
  };
  const { place, message } = difference;
  return [...marks, { ...mark({ ...place, message }, DiagnosticSeverity.Information), action }];
}

/** A script that repeats a check, or two designs that share a file, may find the same thing twice. */
function withoutRepeats(marks: readonly Mark[]): Mark[] {
  const keyOf = ({ file, diagnostic }: Mark): string =>
    `${file}:${diagnostic.range.start.line}:${diagnostic.message}`;
  return [...new Map(marks.map((mark) => [keyOf(mark), mark])).values()];
}

async function debugDifference(
  program: string,
  { now, before, moment, subStep, name }: Difference,
): Promise<void> {
  await startDebugging(workspace.getWorkspaceFolder(Uri.file(program)), {
    type: debugType,
    request: "launch",
    name: "The first difference",
    program: now,
    moment,
    // The end of a moment is an infinite sub-step, which JSON cannot carry.
    subStep: Number.isFinite(subStep) ? subStep : undefined,
    compareWith: before,
    signal: name,
  });
}
