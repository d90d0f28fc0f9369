import { matchesWildcards } from "../../../base/wildcards";
import type { Diagnostic } from "../../../source/diagnostics";
import type { Word } from "../../../source/scanner";
import { type SourceFile, textOf } from "../../../source/source-file";
import { type Binder, missingNode, type StimulusContext } from "../binder";
import { type CommandName, commands, showsLevels } from "../commands";
import { namesNodes, parameterOf } from "../forms";
import { type PlainCommand, ScriptActions } from "../script-actions";
import { initialSetup, setupAfter } from "../setup";
import { Slips, withoutRepeats } from "../slips";
import type { Action, Vector } from "../stimulus";
import { nodesOf, vectorsOf } from "../queries";
import { drivesVector, reportDriving } from "./assignment";
import { literalOf, type TclWord } from "./parser";

/** Whether there is a clock depends on the order in which lines run. */
const leftToTheRun = new Set(["no-clock", "no-sequence"]);

/** Checks the words of IRSIM's commands in a Tcl script, as far as they are spelled out, and notes what they do. */
export class CommandChecker {
  readonly slips: Slips;
  readonly binder: Binder;
  readonly warned = new Set<string>();
  /** One of each kind for each list of nodes is enough for a survey. */
  readonly actions = new Map<string, Action>();
  /** Other than with `ana`. */
  showsLevels = false;
  /** Undefined if the script has no `ana`. */
  analyzed: Vector[] | undefined;
  isDoubtful = false;
  private readonly reader: ScriptActions;
  private readonly report: (diagnostic: Diagnostic) => void;
  /** Of the vectors whose names are made up as the script runs, with `*` for what is substituted. */
  private readonly madeUp = new Set<string>();
  private readonly assignments: { command: Word; name: Word; value: Word | undefined }[] = [];

  constructor(private readonly context: StimulusContext) {
    this.report = withoutRepeats(context.diagnostics, this.warned);
    this.slips = new Slips((diagnostic) => this.hear(diagnostic), context.keepGoing);
    this.reader = new ScriptActions({ ...context, diagnostics: this.slips }, initialSetup);
    this.binder = this.reader.binder;
  }

  doubting(isDoubtful: boolean, check: () => void): void {
    const before = this.isDoubtful;
    this.isDoubtful ||= isDoubtful;
    check();
    this.isDoubtful = before;
  }

  check(name: PlainCommand, command: Word, args: readonly TclWord[]): void {
    const words = args.map(literalOf);
    this.noteUse(name);
    if (!words.every((word) => word !== undefined)) return this.checkPartly(name, args);
    const action = this.reader.read(name, command, words);
    if (!action) return;
    if (action.kind === "vector" && this.isDoubtful) this.doubtWidth(words[0]);
    if (action.kind === "sequence") this.reader.setup = setupAfter(this.reader.setup, action);
    this.note(action);
  }

  /** Its words are split again before it runs, so only a plain name is what it seems. */
  checkEvaluated(name: CommandName, args: readonly TclWord[]): void {
    const isPlain = (word: TclWord): boolean => /^[^\s$[{"]+$/.test(literalOf(word)?.text ?? "");
    this.noteUse(name);
    this.checkPartly(
      name,
      args.map((word) => (isPlain(word) ? word : { ...word, isExpanded: true })),
    );
  }

  /** Text that is put together as the script runs may define any vector. */
  checkUnknownText(): void {
    this.madeUp.add("*");
  }

  checkTcl(command: Word, args: readonly TclWord[]): void {
    const [first, second] = args.map(literalOf);
    if (command.text === "puts") this.showsLevels ||= args.some((word) => !literalOf(word));
    if (!first) return;
    if (command.text === "query") this.binder.one(first);
    if (command.text.startsWith("when") && args.length === 3) this.reader.arguments.trigger(first);
    if (command.text === "set" && args.length === 2)
      this.assignments.push({ command, name: first, value: second });
  }

  /** Which `set` is meant can be told only when every file has been read. */
  checkAssignments(variablesOf: (file: SourceFile) => ReadonlySet<string>): void {
    for (const { command, name, value } of this.assignments) {
      if (
        variablesOf(name.span.file).has(name.text) ||
        !drivesVector(name.text, value?.text, this.binder.names)
      )
        continue;
      reportDriving(command, this.slips);
      // A vector may have had another width there, so its value is left to the run.
      this.binder.one(name);
    }
  }

  private checkPartly(name: CommandName, args: readonly TclWord[]): void {
    const form = commands[name];
    const words = args.map(literalOf);
    const [first] = words;
    const isDefined = (index: number): boolean =>
      name === "vector" ? index === 0 : name === "alias" && index > 0;
    const takesNode = (index: number): boolean =>
      !isDefined(index) && namesNodes(form, parameterOf(form, index, args.length));
    const nodes = words.filter((word, index): word is Word => word !== undefined && takesNode(index));
    if (["h", "l", "u", "x", "toggle", "w", "t", "ana"].includes(name)) {
      const action = nodes.length > 0 && this.reader.read(name as PlainCommand, nodes[0], nodes);
      if (action) this.note(action);
    } else for (const word of nodes) this.binder.each(word);
    for (const word of args.filter((_, index) => !words[index] && takesNode(index))) this.tellOfPattern(word);
    if (name === "vector" && first) return void this.reader.definitions.define(first, [missingNode]);
    for (const word of args.filter((_, index) => isDefined(index))) this.madeUp.add(patternOf(word));
  }

  /** An editor must not rename `a3` behind the back of `a$i`. */
  private tellOfPattern(word: TclWord): void {
    const { listener } = this.context;
    const { names } = this.binder;
    const text = patternOf(word);
    if (!listener || !/\w/.test(text) || text.includes(":") || !names.has(text)) return;
    listener.used({ text, span: word.span }, names.each(text));
  }

  /** Each branch of an `if` may define it in its own way. */
  private doubtWidth({ text }: Word): void {
    this.binder.names.define({
      name: this.binder.names.findDefined(text)?.name ?? text,
      nodes: [missingNode],
    });
  }

  private noteUse(name: CommandName): void {
    if (name === "ana") this.analyzed ??= [];
    this.showsLevels ||= showsLevels(name);
  }

  private note(action: Action): void {
    const nodes = nodesOf(action);
    if (this.isDoubtful || nodes.includes(missingNode)) return;
    if (action.kind === "analyze") action.vectors.forEach((vector) => this.analyzed?.push(vector));
    else if (nodes.length > 0)
      this.actions.set(`${action.kind} ${vectorsOf(action).at(0)?.name} ${nodes.join()}`, action);
  }

  private hear(diagnostic: Diagnostic): void {
    const { code, severity, span } = diagnostic;
    if (leftToTheRun.has(code) || (code === "unknown-node" && this.mayBeMadeUp(textOf(span)))) return;
    this.report(
      this.isDoubtful && severity === "error" ? { ...diagnostic, severity: "warning" } : diagnostic,
    );
  }

  private mayBeMadeUp(name: string): boolean {
    const isSeveral = /[*:]/.test(name);
    return [...this.madeUp].some(
      (pattern) => isSeveral || matchesWildcards(pattern.toLowerCase(), name.toLowerCase()),
    );
  }
}

function patternOf({ parts, isExpanded }: TclWord): string {
  return isExpanded ? "*" : parts.map((part) => (typeof part === "string" ? part : "*")).join("");
}
