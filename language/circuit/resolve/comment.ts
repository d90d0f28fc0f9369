/**
 * What a script says of its own design. The comment holds the words that would follow `tarragon run`:
 *
 *     | tarragon: ../alu.v --library cells.spice --top alu --keep-going
 */
import { basename, dirname, resolve } from "node:path";
import { flagFor, located, type Setting, type SettingValue } from "../../base/setting";
import { UserError } from "../../base/user-error";
import type { Word } from "../../source/scanner";
import { type SourceFile, type Span, spanning } from "../../source/source-file";
import { changeTo, closest, didYouMean } from "../../source/suggest";
import type { Reading } from "../reader/reader";
import { roleOf, sortFiles } from "./files";
import { overruled } from "./overrule";
import { type CircuitSettings, circuitSettings, defaultParameters } from "./settings";

export interface Statement {
  readonly netlist?: string;
  /** Their paths are absolute. */
  readonly settings: CircuitSettings;
  /** The words of the first comment, if there is one. */
  readonly span?: Span;
}

/** A comment begins with a bar for IRSIM, with a number sign for Tcl, and with two dashes in test vectors. */
const commentPattern = /^([^\S\n]*(?:\||#|--)[^\S\n]*tarragon:)(.*)/gim;
const withoutColonPattern = /^([^\S\n]*(?:\||#|--)[^\S\n]*tarragon[^\S\n]+:?)(.*)/gim;
const wordPattern = /(?:"[^"]*"|[^\s"])+/g;

/** A script calls others with `@`, so it has no need of `--scripts`. */
const settingsByFlag = new Map(
  circuitSettings.filter(({ name }) => name !== "scripts").map((setting) => [flagFor(setting.name), setting]),
);

export function hasStatement(script: SourceFile): boolean {
  return commentsOf(script).some(([first]) => isArgument(first));
}

/** The comments of one script add up, like the lines of one command. */
export function statementOf(script: SourceFile, reading: Reading): Statement {
  for (const [first] of commentsOf(script, withoutColonPattern).filter(([first]) => isArgument(first))) {
    const message = "this comment is passed over, for want of a colon: write 'tarragon:' before its words";
    reading.diagnostics.warning(first.span, "bad-comment", message);
  }
  const comments = commentsOf(script).filter((words) => isMeantForUs(words, reading));
  if (comments.length === 0) return { settings: {} };
  const span = spanning(comments[0][0].span, comments[0][comments[0].length - 1].span);
  const reader = new StatementReader(dirname(script.path), reading);
  for (const words of comments) reader.read(words);
  return { ...reader.finish(span), span };
}

function commentsOf(file: SourceFile, pattern = commentPattern): Word[][] {
  const comments = Array.from(file.text.matchAll(pattern), ({ 1: opening, 2: rest, index: start }) =>
    Array.from(rest.matchAll(wordPattern), ({ 0: text, index }) => {
      const offset = start + opening.length + index;
      return { text: text.replaceAll('"', ""), span: file.span(offset, offset + text.length) };
    }),
  );
  return comments.filter((words) => words.length > 0);
}

function isArgument({ text }: Word): boolean {
  return text.startsWith("--") || roleOf(text) !== "script";
}

/** A remark that happens to begin with our name must not stop a script from running. */
function isMeantForUs([first]: readonly Word[], { diagnostics }: Reading): boolean {
  if (isArgument(first)) return true;
  const message = `this comment is passed over, since '${first.text}' is neither an option nor a netlist, .prm or .al file`;
  diagnostics.warning(first.span, "bad-comment", message);
  return false;
}

class StatementReader {
  private readonly files: string[] = [];
  private readonly settings: Record<string, SettingValue> = {};

  constructor(
    private readonly folder: string,
    private readonly reading: Reading,
  ) {}

  read(words: readonly Word[]): void {
    const rest = words.flatMap(partedAtEqualsSign).reverse();
    for (let word = rest.pop(); word; word = rest.pop()) {
      if (!word.text.startsWith("--")) this.readFile(word);
      else if (!this.readFlag(word, rest)) return;
    }
  }

  finish(span: Span): Statement {
    const flags = located(this.settings, circuitSettings, this.folder);
    try {
      const { netlist, settings } = sortFiles(this.files);
      return { netlist, settings: overruled(settings, flags) };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.reading.diagnostics.error(span, "bad-comment", error.message);
      return { settings: flags };
    }
  }

  private readFile(word: Word): void {
    if (roleOf(word.text) === "script")
      return this.refuse(word, `expected an option or a netlist, .prm or .al file, but found '${word.text}'`);
    const path = this.find(word);
    if (path !== undefined) this.files.push(path);
  }

  /** Takes its value from the end of `rest`. False if what follows cannot be understood. */
  private readFlag(flag: Word, rest: Word[]): boolean {
    const setting = settingsByFlag.get(flag.text);
    if (!setting) {
      const suggestion = closest(flag.text, settingsByFlag.keys());
      this.refuse(flag, `a script has no option '${flag.text}'${didYouMean(suggestion)}`, suggestion);
      return false;
    }
    if (setting.type === "boolean") return (this.settings[setting.name] = true);
    const word = rest.pop();
    const hasValue = word !== undefined && !word.text.startsWith("--");
    if (hasValue) this.readValue(setting, word);
    else this.refuse(flag, `'${flag.text}' needs a value, as in ${flag.text} <${setting.placeholder}>`);
    return hasValue;
  }

  private readValue({ name, type }: Setting, word: Word): void {
    const namesFile =
      name === "library" || name === "aliases" || (name === "parameters" && word.text !== defaultParameters);
    const text = namesFile ? this.find(word) : word.text;
    if (text === undefined) return;
    const earlier = this.settings[name];
    if (type === "list") this.settings[name] = typeof earlier === "object" ? [...earlier, text] : [text];
    else if (type === "string") this.settings[name] = text;
    else if (Number.isFinite(Number(text))) this.settings[name] = Number(text);
    else this.refuse(word, `expected a number, but found '${text}'`);
  }

  /** The path of a file or a folder, which is reported if it is not there. */
  private find({ text, span }: Word): string | undefined {
    const { loader, diagnostics } = this.reading;
    const path = loader.pathInAnyCase(resolve(this.folder, text));
    const beside = loader.list(dirname(path));
    if (beside.includes(basename(path))) return path;
    // Asking for it has it watched, so that the design is tried again when it appears.
    loader.findBytes(path);
    const message = `cannot find '${text}'${didYouMean(closest(basename(path), beside))}`;
    diagnostics.error(span, "missing-file", message);
    return undefined;
  }

  private refuse({ span }: Word, message: string, suggestion?: string): void {
    this.reading.diagnostics.error(span, "bad-comment", message, changeTo(span, suggestion));
  }
}

/** `--top=alu` is `--top alu`. */
function partedAtEqualsSign(word: Word): Word[] {
  const { text, span } = word;
  const at = text.startsWith("--") ? text.indexOf("=") : -1;
  if (at < 0) return [word];
  return [
    { text: text.slice(0, at), span: { ...span, end: span.start + at } },
    { text: text.slice(at + 1), span: { ...span, start: span.start + at + 1 } },
  ];
}
