// Reads a script in Tcl without running it: finds the files that it calls, and checks whatever is spelled out.
import { includeDepthLimit } from "../../reader/includes";
import { remembering } from "../../../base/remember";
import type { Word } from "../../../source/scanner";
import { placeOf, type SourceFile, type Span } from "../../../source/source-file";
import type { StimulusContext } from "../binder";
import { commandNamed, commands, mayNameScript } from "../commands";
import { checkArgumentCount, reportCommand, reportRemark } from "../complaints";
import { fitsTclLimits } from "../file-limits";
import type { CommandForm } from "../forms";
import { ScriptFiles } from "../script-files";
import { distinct } from "../setup";
import type { Program, ProgramFile, Stimulus } from "../stimulus";
import { variablesReadIn } from "./assignment";
import { CommandChecker } from "./check";
import { schedulingCommands, tclCommands, withoutNamespace } from "./commands";
import { compile } from "./compile";
import type { Instruction } from "./instructions";
import { type Command, literalOf, type NameTest, nameTestOf, type TclWord } from "./parser";

export function readTclScripts(files: readonly SourceFile[], context: StimulusContext): Stimulus {
  return new TclReader(context).read(files);
}

interface FileFacts {
  readonly source: number;
  readonly calls: Map<string, number>;
  readonly lines: Set<number>;
  /** A script that `@` calls is written for IRSIM's own reader, and takes no variables from others. */
  readonly standsAlone: boolean;
}

/**
 * It follows the script roughly as a run would: into a procedure where that is first called, and into the bodies of
 * `every` and the like at the end. What a run may never come to is *doubtful*, and an error there is only a warning.
 */
class TclReader {
  private readonly checker: CommandChecker;
  private readonly finder: ScriptFiles;
  private readonly isName: NameTest;
  private readonly files = new Map<SourceFile, FileFacts>();
  private readonly saved: Program["saved"][number][] = [];
  /** The bodies of each procedure that have not been read yet. */
  private readonly procedures = new Map<string, Span[]>();
  private readonly handlers: Span[] = [];
  /** A command may be used in a body before it is defined, so these wait until the end. */
  private readonly unknown: { command: Word; isDoubtful: boolean }[] = [];
  private mayDefineAnyCommand = false;
  private depth = 0;

  constructor(private readonly context: StimulusContext) {
    this.checker = new CommandChecker(context);
    this.finder = new ScriptFiles({ ...context, diagnostics: this.checker.slips }, this.checker.binder);
    this.isName = nameTestOf(context.names);
  }

  read(scripts: readonly SourceFile[]): Stimulus {
    const { checker } = this;
    const roots = scripts.map((script) => this.readFile(script, false));
    this.readWhatIsLeft();
    for (const { command, isDoubtful } of this.unknown) {
      if (this.procedures.has(command.text) || this.mayDefineAnyCommand) continue;
      const others = [...tclCommands.keys(), ...this.procedures.keys()];
      checker.doubting(isDoubtful, () => reportCommand(command, checker.slips, others));
    }
    checker.checkAssignments(remembering((file) => this.variablesOf(file)));
    const { warned, analyzed } = checker;
    const files = Array.from(this.files, ([file, facts]) => this.programFileOf(file, facts));
    return {
      sources: Array.from(this.files.keys(), ({ path }) => ({ file: path })),
      lines: [],
      program: {
        files,
        roots,
        saved: this.saved,
        actions: [...checker.actions.values()],
        warned: [...warned],
        keepsGoing: this.context.keepGoing ?? false,
      },
      ...(analyzed && { analyzer: { vectors: distinct(analyzed), isPrinted: !checker.showsLevels } }),
    };
  }

  private programFileOf(file: SourceFile, { calls, lines }: FileFacts): ProgramFile {
    return {
      text: file.text,
      calls: Array.from(calls, ([name, source]) => ({ name, source })),
      lines: [...lines].sort((first, second) => first - second),
      variables: [...this.variablesOf(file)],
    };
  }

  private variablesOf(file: SourceFile): ReadonlySet<string> {
    const readers = this.files.get(file)?.standsAlone ? [file] : [...this.files.keys()];
    return new Set(readers.flatMap((reader) => [...variablesReadIn(reader)]));
  }

  /** Gives its index among the sources. */
  private readFile(file: SourceFile, standsAlone: boolean): number {
    const { source = this.files.size } = this.files.get(file) ?? {};
    if (this.files.has(file)) return source;
    this.files.set(file, { source, calls: new Map(), lines: new Set(), standsAlone });
    if (fitsTclLimits(file, this.context.diagnostics)) this.readCode(file.span(0, file.text.length));
    return source;
  }

  private readWhatIsLeft(): void {
    for (let body; (body = this.handlers.shift());) this.readCode(body);
    this.checker.doubting(true, () => {
      for (const bodies of this.procedures.values()) for (const body of bodies.splice(0)) this.readCode(body);
      for (let body; (body = this.handlers.shift());) this.readCode(body);
    });
  }

  private readCode(span: Span): void {
    let isLeft = false;
    this.depth++;
    for (const instruction of compile(span, "script", this.isName)) {
      if (this.context.diagnostics.isOverwhelmed) break;
      const isConditional = "isConditional" in instruction && instruction.isConditional;
      this.checker.doubting(isConditional || isLeft, () => this.readInstruction(instruction));
      isLeft ||= !isConditional && leaves(instruction);
    }
    this.depth--;
  }

  private readInstruction(instruction: Instruction): void {
    const { span } = instruction;
    if (instruction.op === "statement") this.files.get(span.file)?.lines.add(placeOf(span).line);
    else if (instruction.op === "call") this.readCommand(instruction.command);
    else if (instruction.op === "fail") this.checker.slips.error(span, "syntax", instruction.message);
  }

  private readCommand({ words, remark }: Command): void {
    const { checker } = this;
    const first = literalOf(words[0]);
    if (remark) reportRemark(remark, checker.slips);
    if (!first) return;
    const command = { ...first, text: withoutNamespace(first.text) };
    const name = commandNamed(command.text);
    const form = tclCommands.get(command.text);
    if (this.procedures.has(command.text)) return this.enter(command.text);
    const script =
      words.length === 1 && !form && mayNameScript(command.text) && this.finder.find(command, ".cmd");
    if (script) return this.call(command, script, true);
    if (form)
      return this.ifWellFormed(command.text, form, words, () => this.readTclCommand(command, words.slice(1)));
    if (!name) return void this.unknown.push({ command, isDoubtful: checker.isDoubtful });
    this.ifWellFormed(name, commands[name], words, () => {
      if (name === "@") this.readCall(words[1], true);
      else if (name === ">" || name === "<" || name === "<<") this.readLevelsFile(name, literalOf(words[1]));
      else if (name !== "q") checker.check(name, command, words.slice(1));
    });
  }

  private ifWellFormed(name: string, form: CommandForm, words: readonly TclWord[], read: () => void): void {
    if (!words.some(({ isExpanded }) => isExpanded)) {
      if (checkArgumentCount(name, form, words, this.checker.slips)) read();
    } else if (!["proc", "set"].includes(name)) read();
  }

  private readTclCommand(command: Word, args: readonly TclWord[]): void {
    const { text } = command;
    const last = args.at(-1);
    if (text === "proc") this.define(literalOf(args[0]), args[2]);
    else if (text === "source") this.readCall(args[0], false);
    else if (text === "eval" || text === "uplevel")
      this.readEvaluated(args.slice(text === "uplevel" && args.length > 1 ? 1 : 0));
    else this.checker.checkTcl(command, args);
    const isCancelling = ["cancel", "get"].includes((args[0] && literalOf(args[0])?.text) ?? "");
    if (schedulingCommands.has(text) && last?.isVerbatim && !isCancelling) this.handlers.push(last.span);
  }

  // eval vector bus $nodes
  private readEvaluated(args: readonly TclWord[]): void {
    if (args.length === 1 && args[0].isVerbatim)
      return this.depth < includeDepthLimit ? this.readCode(args[0].span) : undefined;
    const name = commandNamed(literalOf(args[0])?.text ?? "");
    if (name) return this.checker.checkEvaluated(name, args.slice(1));
    const text = args.flatMap(({ parts }) => parts.filter((part) => typeof part === "string")).join(" ");
    if (/\bproc\b/.test(text)) this.mayDefineAnyCommand = true;
    this.checker.checkUnknownText();
  }

  private define(name: Word | undefined, body: TclWord): void {
    if (!name) this.mayDefineAnyCommand = true;
    const key = withoutNamespace(name?.text ?? "");
    this.procedures.set(key, [...(this.procedures.get(key) ?? []), ...(body.isVerbatim ? [body.span] : [])]);
  }

  private enter(procedure: string): void {
    if (this.depth >= includeDepthLimit) return;
    for (const body of this.procedures.get(procedure)?.splice(0) ?? []) this.readCode(body);
  }

  private readCall(name: TclWord, standsAlone: boolean): void {
    const word = literalOf(name);
    const message = "the name of a script must be spelled out, so that the run's stream can hold its text";
    if (!word) return this.checker.slips.error(name.span, "unsupported-tcl", message);
    const script = this.finder.require(word, ".cmd");
    if (script) this.call(word, script, standsAlone);
  }

  private call({ text, span }: Word, script: SourceFile, standsAlone: boolean): void {
    const message = `scripts call each other more than ${includeDepthLimit} deep`;
    if (this.depth >= 2 * includeDepthLimit)
      return this.context.diagnostics.error(span, "script-too-deep", message);
    this.files.get(span.file)?.calls.set(text, this.readFile(script, standsAlone));
  }

  private readLevelsFile(name: ">" | "<" | "<<", word: Word | undefined): void {
    const action = word && (name === ">" ? this.finder.save(word) : this.finder.restore(word, false));
    if (action?.kind === "restore" && action.saved)
      this.saved.push({ path: action.path, levels: action.saved });
  }
}

function leaves(instruction: Instruction): boolean {
  return (
    instruction.op === "call" &&
    ["q", "exit", "return"].includes(literalOf(instruction.command.words[0])?.text ?? "")
  );
}
