import { isShownInDetail } from "../detail";
import { fileCompletions } from "../file-names";
import { lineBefore } from "../../reader/line-before";
import type { Diagnostic } from "../../../source/diagnostics";
import { type SourceFile, type Span, spanning, textOf, touches } from "../../../source/source-file";
import type {
  Analysis,
  Completion,
  Definition,
  Fold,
  Hover,
  InlayHint,
  Link,
  NameKind,
  Occurrence,
  OutlineSymbol,
  Project,
  Signature,
} from "../../../editor/language";
import { commandNamed, commands } from "../../stimulus/commands";
import { namesNodes, parameterOf, usageOf } from "../../stimulus/forms";
import { scriptEndings } from "../../stimulus/read";
import { readScript } from "../../stimulus/script";
import { displayOptions } from "../../stimulus/script-actions";
import { isComment } from "../../stimulus/script-lines";
import { tclCommands } from "../../stimulus/tcl/commands";
import { CommandsInText } from "./commands-in-text";
import { Meanings } from "./meanings";
import { readingOf } from "./reading";
import { sectionFolds } from "./sections";

/** Shorter runs of bits can be read at a glance. */
const longValue = /^[01]{6,}$/;
const outlined = new Map<string, NameKind>([
  ["vector", "field"],
  ["clock", "event"],
  ["proc", "function"],
]);

interface Cursor {
  /** Absent while the command itself is being typed. */
  readonly command?: string;
  /** An index into the command's parameters. */
  readonly parameter: number;
  /** The part of the word that stands before the cursor. */
  readonly typed: Span;
}

export class ScriptAnalysis implements Analysis {
  private readonly commands: CommandsInText;
  private knownMeanings: Meanings | undefined;

  constructor(
    private readonly file: SourceFile,
    private readonly project: Project,
  ) {
    this.commands = new CommandsInText(file, isShownInDetail(file));
  }

  diagnostics(): readonly Diagnostic[] {
    return this.meanings.reading.diagnostics;
  }

  symbols(): OutlineSymbol[] {
    return this.commands.all.flatMap(({ words: [command, name, ...rest] }) => {
      const kind = rest.length > 0 && name.text !== "" ? outlined.get(command.text) : undefined;
      if (!kind) return [];
      const span = spanning(command.span, rest[rest.length - 1].span);
      return { name: name.text, kind, detail: command.text, span, nameSpan: name.span };
    });
  }

  occurrences(): Occurrence[] {
    const procedures = new Map(this.procedures.map((definition) => [definition.name, definition]));
    const calls = this.commands.all.flatMap(({ words: [first, second] }) => {
      const word = first?.text === "proc" ? second : first;
      const definition = word && procedures.get(word.text);
      return definition ? { span: word.span, definition } : [];
    });
    return [...this.meanings.occurrences(), ...calls];
  }

  completions(offset: number): Completion[] {
    const cursor = this.cursorAt(offset);
    if (!cursor) return [];
    const { command, parameter, typed } = cursor;
    if (command === undefined) return this.commandCompletions(typed);
    const { form } = this.commands.formOf(command) ?? {};
    const isRemoval = (command === "w" || command === "t") && textOf(typed).startsWith("-");
    if (form && namesNodes(form, parameter))
      return this.meanings.completions({ ...typed, start: typed.start + Number(isRemoval) });
    if (command === "display")
      return displayOptions.map((option) => ({ name: option, kind: "enumMember", replaces: typed }));
    const takesScript = command === "@" || command === "source";
    return takesScript ? fileCompletions(typed, [...scriptEndings, ".tcl"], this.project) : [];
  }

  signature(offset: number): Signature | undefined {
    const { command = "", parameter = 0 } = this.cursorAt(offset) ?? {};
    const known = this.commands.formOf(command);
    return known && { label: usageOf(known.name, known.form), ...known.form, active: parameter };
  }

  hover(offset: number): Hover | undefined {
    const command = this.commands.at(offset)?.words.at(0);
    const known = command && touches(command.span, offset) ? this.commands.formOf(command.text) : undefined;
    const ofName = this.meanings.hover(offset);
    if (!command || !known || ofName) return ofName;
    return {
      span: command.span,
      code: usageOf(known.name, known.form),
      paragraphs: [known.form.documentation],
    };
  }

  /** A long run of bits, in hexadecimal. */
  inlayHints(): InlayHint[] {
    return this.commands.all
      .filter(({ words }) => ["set", "assert"].includes(commandNamed(words.at(0)?.text ?? "") ?? ""))
      .flatMap(({ words }) => words.slice(2).slice(-1))
      .filter(({ text }) => longValue.test(text))
      .map(({ text, span }) => ({
        offset: span.end,
        label: ` = 0x${BigInt(`0b${text}`).toString(16).toUpperCase()}`,
      }));
  }

  folds(): Fold[] {
    return sectionFolds(this.file, /^\s*[|#]/);
  }

  links(): Link[] {
    return this.meanings.reading.links.filter(({ span }) => span.file.path === this.file.path);
  }

  private get meanings(): Meanings {
    const { file, project } = this;
    return (this.knownMeanings ??= new Meanings(file, readingOf(file, project, readScript), project));
  }

  private get procedures(): Definition[] {
    return this.symbols()
      .filter(({ kind }) => kind === "function")
      .map(({ name, kind, nameSpan }) => ({
        name,
        kind,
        span: nameSpan,
        detail: `proc ${name}`,
        whyFixed: "other scripts may call it",
      }));
  }

  private commandCompletions(replaces: Span): Completion[] {
    const names = new Set([...Object.keys(commands), "setvector", ...tclCommands.keys()]);
    const builtIn = Array.from(names, (name): Completion => {
      const { form = commands.set } = this.commands.formOf(name) ?? {};
      return {
        name,
        kind: "keyword",
        detail: usageOf(name, form),
        documentation: form.documentation,
        replaces,
      };
    });
    return [
      ...builtIn,
      ...this.procedures.map(({ name, kind, detail }) => ({ name, kind, detail, replaces })),
    ];
  }

  /** Undefined in a comment. */
  private cursorAt(offset: number): Cursor | undefined {
    const before = lineBefore(this.file, offset);
    const words = this.commands.at(offset)?.words ?? [];
    const start = words.find(({ text, span }) => text !== "" && touches(span, offset))?.span.start ?? offset;
    const typed = this.file.span(start, offset);
    const [command, ...args] = words;
    if (command ? isComment(command) : /^\s*[|#]/.test(before)) return undefined;
    if (!command || offset <= command.span.end) return { parameter: 0, typed };
    const { form } = this.commands.formOf(command.text) ?? {};
    const index = args.filter(({ span }) => span.end < offset).length;
    const parameter = form ? parameterOf(form, index, Math.max(args.length, index + 1)) : 0;
    return { command: command.text, parameter, typed };
  }
}
