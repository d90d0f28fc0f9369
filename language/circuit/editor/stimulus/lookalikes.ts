// What a script might mean, where its names cannot be looked up: the netlist has an error, or Tcl works them out.
import { matchesWildcards } from "../../../base/wildcards";
import type { SourceFile, Span } from "../../../source/source-file";
import { namesNodes, parameterOf } from "../../stimulus/forms";
import { CommandsInText } from "./commands-in-text";

const comment = /^[^\S\n]*(?:[|#]|--|\/\/|print\b|puts\b).*/;
/** A variable, a command's result, a place for `format` to fill, or a range. */
const substitution = /\$\{\w+\}|\$\w+(?:\([^)\n]*\))?|(?<=\w)\[[^\]\n]*\]|%\d*[a-z]|\{\d+:[\d:]+\}/g;
/** One part of a path. */
const piece = new RegExp(`${comment.source}|(?!-)(?:${substitution.source}|[^\\s/;,=!"(){}[\\]])+`, "gm");

/** Each word that is the name, a bit of the bus of that name, or a pattern that might come to either. */
export function patternsFor(file: SourceFile, name: string): Span[] {
  const wanted = name.toLowerCase();
  const fits = (word: string): boolean => {
    const pattern = word.replace(substitution, "*").toLowerCase();
    // A bare variable gets its value from some other word, which is looked at in its turn.
    if (word.startsWith("$") && !/[^*]/.test(pattern)) return false;
    const forms = [pattern, pattern.replace(/\d+$/, ""), pattern.replace(/^\w+\./, "")];
    return word.toLowerCase() === wanted || forms.some((form) => matchesWildcards(form, wanted));
  };
  return Array.from(file.text.matchAll(piece))
    .filter(([word]) => !comment.test(word) && fits(word))
    .map(({ 0: word, index }) => file.span(index, index + word.length));
}

/** The first place where a script in Tcl names a node by a variable, or by the result of a command. */
export function computedNameIn(file: SourceFile): Span | undefined {
  if (!/[$[]/.test(file.text)) return undefined;
  const commands = new CommandsInText(file, true);
  if (!commands.isTcl) return undefined;
  for (const { words } of commands.all.filter(({ words }) => words.length > 1)) {
    const [{ text: command }, ...args] = words;
    const form = commands.formOf(command)?.form;
    const mayNameNode = (index: number): boolean =>
      command === "eval" ||
      (command === "set" && index === 0) ||
      (form !== undefined && namesNodes(form, parameterOf(form, index, args.length)));
    const computed = args.find(
      ({ text }, index) => (text === "" || text.includes("$")) && mayNameNode(index),
    );
    if (computed) return computed.span;
  }
  return undefined;
}
