/**
 * Where the commands of a script stand, for the features that must work while it is half typed. Tcl is split a line at
 * a time and by its marks alone, so a brace that is not yet closed hides nothing.
 */
import { NetlistBuilder } from "../../netlist/builder";
import { NetlistNames } from "../../netlist/names";
import type { Word } from "../../../source/scanner";
import type { SourceFile } from "../../../source/source-file";
import { commandNamed, commands } from "../../stimulus/commands";
import type { CommandForm } from "../../stimulus/forms";
import { isComment, type ScriptLine, scriptLinesOf } from "../../stimulus/script-lines";
import { tclCommands } from "../../stimulus/tcl/commands";
import { needsTcl } from "../../stimulus/tcl/detect";
import { VectorNames } from "../../stimulus/vector-names";

/** A cursor from `start` to `end` is in this command. It has no words if none has been typed. */
export interface Stretch {
  readonly start: number;
  end: number;
  readonly words: Word[];
}

const token = /(?:\\.|\[[\d:*]+\]|\{\d+:[\d:]+\}|\$\{\w+\}|[^\s;{}[\]\\])+|[;{}[\]]/g;

export class CommandsInText {
  readonly isTcl: boolean;
  /** In the order in which they begin. */
  readonly all: readonly Stretch[];

  constructor(file: SourceFile, isWanted: boolean) {
    const lines = isWanted ? [...scriptLinesOf(file)] : [];
    const noNames = new VectorNames(new NetlistNames(new NetlistBuilder().finish()));
    this.isTcl = lines.some((line) => needsTcl(line, noNames));
    this.all = lines.flatMap((line) =>
      this.isTcl ? splitTcl(file, stretchOf(file, line)) : stretchOf(file, line),
    );
  }

  /** The innermost. */
  at(offset: number): Stretch | undefined {
    return this.all.findLast(({ start, end }) => start <= offset && offset <= end);
  }

  /** With the name that its usage goes by. */
  formOf(word: string): { name: string; form: CommandForm } | undefined {
    const name = commandNamed(word);
    const form = tclCommands.get(word);
    if (form && (this.isTcl || !name)) return { name: word, form };
    return name && { name: this.isTcl ? word : name, form: commands[name] };
  }
}

function stretchOf(file: SourceFile, { command, args }: ScriptLine): Stretch {
  const rest = /(?:[^\\\n]+|\\[^\S\n]*\n?)*/y;
  rest.lastIndex = (args.at(-1) ?? command).span.end;
  rest.test(file.text);
  return { start: command.span.start, end: rest.lastIndex, words: [command, ...args] };
}

function splitTcl(file: SourceFile, { start, end }: Stretch): Stretch[] {
  const all: Stretch[] = [];
  const begin = (offset: number): Stretch => all[all.push({ start: offset, end, words: [] }) - 1];
  const outer: Stretch[] = [];
  let present = begin(start);
  let quotingBraces = 0;
  for (const { 0: text, index } of file.text.slice(start, end).matchAll(token)) {
    const word = { text, span: file.span(start + index, start + index + text.length) };
    if (text === "{" && takesNoBody(present)) quotingBraces++;
    else if (text === "}" && quotingBraces > 0) quotingBraces--;
    else if (text === "{" || text === "[") {
      present.words.push({ ...word, text: "" });
      outer.push(present);
      present = begin(word.span.end);
    } else if (";}]".includes(text)) {
      present.end = word.span.start;
      present = (text === ";" ? undefined : outer.pop()) ?? begin(word.span.end);
    } else if (present.words.push(word) === 1 && isComment(word)) break;
  }
  return all;
}

function takesNoBody({ words }: Stretch): boolean {
  return words.length > 0 && commandNamed(words[0].text) !== undefined;
}
