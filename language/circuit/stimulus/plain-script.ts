// The reader of scripts with no Tcl in them. It follows one file into another; what each command means is in
// script-actions.ts.
import { basename } from "node:path";
import { includeDepthLimit } from "../reader/includes";
import { counted } from "../../base/counting";
import type { Diagnostics } from "../../source/diagnostics";
import type { Word } from "../../source/scanner";
import { type SourceFile, spanning, textOf } from "../../source/source-file";
import type { StimulusContext } from "./binder";
import { type CommandName, commandNamed, commands, mayNameScript, showsLevels } from "./commands";
import { checkArgumentCount, reportCommand, reportRemark } from "./complaints";
import { fitsStimulusLimits } from "./file-limits";
import { type PlainCommand, ScriptActions } from "./script-actions";
import { ScriptFiles } from "./script-files";
import { isRemarkMark, type ScriptLine, scriptLinesOf } from "./script-lines";
import { distinct, type Setup, setupAfter } from "./setup";
import { Slips, withoutRepeats } from "./slips";
import { type Action, type Line, lineLimit, type Source, type Stimulus, type Vector } from "./stimulus";
import { needsTcl } from "./tcl/detect";

/** Scripts that each call the next one twice pass this long before they have read many lines. */
const callLimit = 500_000;
const repeatable = new Set<Action["kind"]>(["drive", "step", "assert", "cycles", "phase"]);

/** Undefined if one of their lines makes sense only as Tcl. */
export function readPlainScripts(
  files: readonly SourceFile[],
  context: StimulusContext,
  setup: Setup,
): Stimulus | undefined {
  const reader = new PlainReader(context, setup);
  for (const file of files) reader.readFile({ file: file.path }, file);
  const { sources, lines, analyzed, hasTcl } = reader;
  if (hasTcl) return undefined;
  if (analyzed.length === 0) return { sources, lines };
  return { sources, lines, analyzer: { vectors: distinct(analyzed), isPrinted: !reader.showsLevels } };
}

class PlainReader {
  readonly sources: Source[] = [];
  readonly lines: Line[] = [];
  readonly analyzed: Vector[] = [];
  /** Other than with `ana`. */
  showsLevels = false;
  hasTcl = false;
  private readonly diagnostics: Diagnostics;
  private readonly slips: Slips;
  private readonly actions: ScriptActions;
  private readonly files: ScriptFiles;
  private readonly parsed = new Map<SourceFile, ScriptLine[]>();
  private readonly open: SourceFile[] = [];
  private readonly called = new Map<Word, SourceFile | undefined>();
  /** By text. A long script says the same things again and again, which mean the same until a vector or clock changes. */
  private readonly known = new Map<string, Action>();
  private linesRead = 0;
  private isTooLong = false;

  constructor(
    private readonly context: StimulusContext,
    setup: Setup,
  ) {
    this.diagnostics = context.diagnostics;
    this.slips = new Slips(withoutRepeats(context.diagnostics), context.keepGoing);
    this.actions = new ScriptActions({ ...context, diagnostics: this.slips }, setup);
    this.files = new ScriptFiles({ ...context, diagnostics: this.slips }, this.actions.binder);
  }

  readFile(origin: Source, file: SourceFile): void {
    const source = this.sources.push(origin) - 1;
    if (!this.parsed.has(file) && !fitsStimulusLimits(file, this.diagnostics)) return;
    // A script that is called may be called again. The first is read once, and its words need not be kept.
    if (this.open.length > 0 && !this.parsed.has(file)) this.parsed.set(file, [...scriptLinesOf(file)]);
    const lines = this.parsed.get(file) ?? scriptLinesOf(file);
    this.open.push(file);
    for (const line of lines) {
      if (line.command.text === "q" || this.hasTcl || !this.hasRoomFor(line)) break;
      this.readLine(source, line);
    }
    this.open.pop();
  }

  private hasRoomFor({ command }: ScriptLine): boolean {
    if (this.isTooLong || this.diagnostics.isOverwhelmed) return false;
    const hasTooManyLines = ++this.linesRead > lineLimit;
    if (!hasTooManyLines && this.sources.length - 1 <= callLimit) return true;
    const limit = hasTooManyLines ? counted(lineLimit, "line") : counted(callLimit, "call");
    const message = `with the scripts that it calls, the script passes the limit of ${limit}`;
    this.diagnostics.error(command.span, "script-too-long", message);
    this.isTooLong = true;
    return false;
  }

  private readLine(source: number, scriptLine: ScriptLine): void {
    const { line, command, args } = scriptLine;
    const text = textOf(spanning(command.span, (args.at(-1) ?? command).span));
    const { count } = this.slips;
    const action = this.known.get(text) ?? this.readCommand(source, this.withoutRemark(scriptLine));
    if (!action) return;
    if (action.kind === "analyze") return action.vectors.forEach((vector) => this.analyzed.push(vector));
    this.lines.push({ source, line, action });
    if (!repeatable.has(action.kind)) this.declare(action);
    else if (!this.context.listener && this.slips.count === count) this.known.set(text, action);
  }

  private declare(action: Action): void {
    // Reading never asks what is watched, traced or awaited.
    if (!["watch", "trace", "assertWhen"].includes(action.kind))
      this.actions.setup = setupAfter(this.actions.setup, action);
    if (["vector", "alias", "clock"].includes(action.kind)) this.known.clear();
  }

  /** IRSIM takes a comment after a command for more arguments, and objects to each. */
  private withoutRemark(line: ScriptLine): ScriptLine {
    const start = line.args.findIndex(({ text }) => isRemarkMark(text));
    if (start < 0 || line.command.text === "print") return line;
    reportRemark(line.args[start].span, this.slips);
    return { ...line, args: line.args.slice(0, start) };
  }

  private readCommand(source: number, scriptLine: ScriptLine): Action | undefined {
    const { line, command, args } = scriptLine;
    const name = commandNamed(command.text);
    const script = args.length === 0 && mayNameScript(command.text) && this.files.find(command, ".cmd");
    if (script) this.call(source, line, command, script);
    else if (needsTcl(scriptLine, this.actions.binder.names)) this.hasTcl = true;
    else if (name === undefined) reportCommand(command, this.slips);
    else if (this.hasItsArguments(name, scriptLine)) {
      if (name === "@") this.call(source, line, args[0], this.scriptNamed(args[0]));
      else if (name !== "q") return this.actionOf(name, scriptLine);
    }
    return undefined;
  }

  private hasItsArguments(name: CommandName, { command, args }: ScriptLine): boolean {
    const check = (): boolean => checkArgumentCount(name, commands[name], [command, ...args], this.slips);
    // A log changes no level, so a slip in asking for one does not stop the run.
    return name === "logfile" ? this.slips.leniently(check) : check();
  }

  private actionOf(name: PlainCommand | ">" | "<" | "<<", { command, args }: ScriptLine): Action | undefined {
    if (name === ">") return this.files.save(args[0]);
    if (name === "<" || name === "<<") return this.files.restore(args[0], name === "<<");
    this.showsLevels ||= showsLevels(name);
    return this.actions.read(name, command, args);
  }

  private scriptNamed(word: Word): SourceFile | undefined {
    if (!this.called.has(word)) this.called.set(word, this.files.require(word, ".cmd"));
    return this.called.get(word);
  }

  private call(source: number, line: number, { span }: Word, script: SourceFile | undefined): void {
    if (!script) return;
    if (this.open.includes(script)) {
      const circle = [...this.open.slice(this.open.indexOf(script)), script].map(({ path }) =>
        basename(path),
      );
      return this.diagnostics.error(span, "script-cycle", `a script calls itself: ${circle.join(" → ")}`);
    }
    if (this.open.length >= includeDepthLimit)
      return this.diagnostics.error(
        span,
        "script-too-deep",
        `scripts call each other more than ${includeDepthLimit} deep`,
      );
    const caller = this.lines.push({ source, line, action: { kind: "call" } }) - 1;
    this.readFile({ file: script.path, caller }, script);
  }
}
