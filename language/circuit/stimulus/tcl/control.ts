// The commands that are compiled to jumps, and not called.
import type { Span } from "../../../source/source-file";
import { type Emitter, type Label, newLabel } from "./instructions";
import { elementsOf } from "./lists";
import { literalOf, type TclWord } from "./parser";
import { TclError } from "./tcl-error";

/** It has as many arguments as the table of commands allows. */
type Rule = (emitter: Emitter, args: readonly TclWord[], span: Span) => void;

export const controlRules: ReadonlyMap<string, Rule> = new Map([
  ["if", compileIf],
  ["while", compileWhile],
  ["for", compileFor],
  ["foreach", compileForeach],
  ["switch", compileSwitch],
  ["catch", compileCatch],
  ["expr", compileExpr],
]);

const textOf = (word: TclWord | undefined): string | undefined => word && literalOf(word)?.text;
const after = (keyword: string, words: readonly TclWord[]): readonly TclWord[] =>
  textOf(words.at(0)) === keyword ? words.slice(1) : words;

// if {$a} then {h b} elseif {$c} {l b} else {x b}
function compileIf(emitter: Emitter, args: readonly TclWord[], span: Span): void {
  const end = newLabel();
  let rest = compileBranch(emitter, args, span, end);
  emitter.conditionally(() => {
    while (textOf(rest.at(0)) === "elseif") rest = compileBranch(emitter, rest.slice(1), rest[0].span, end);
    if (rest.length === 0) return emitter.emit(span, { op: "push", text: "" });
    const last = after("else", rest);
    if (last.length !== 1) throw new TclError("expected 'elseif', or 'else' and one body", rest[0].span);
    emitter.script(last[0]);
  });
  emitter.place(end);
}

/** Returns the words that follow its body. */
function compileBranch(
  emitter: Emitter,
  words: readonly TclWord[],
  span: Span,
  end: Label,
): readonly TclWord[] {
  const [body, ...rest] = after("then", words.slice(1));
  if (!body) throw new TclError("expected a condition, and a body that begins on the same line", span);
  const otherwise = newLabel();
  emitter.expression(words[0]);
  emitter.emit(words[0].span, { op: "jumpUnless", to: otherwise });
  emitter.conditionally(() => emitter.script(body));
  emitter.emit(span, { op: "jump", to: end });
  emitter.place(otherwise);
  return rest;
}

// while {[query done] != 1} {c}
function compileWhile(emitter: Emitter, [condition, body]: readonly TclWord[], span: Span): void {
  compileLoop(emitter, span, testOf(emitter, condition), body);
  emitter.emit(span, { op: "push", text: "" });
}

// for {set i 0} {$i < 8} {incr i} {c}
function compileFor(emitter: Emitter, [start, condition, next, body]: readonly TclWord[], span: Span): void {
  emitter.clause(start);
  emitter.emit(span, { op: "pop" });
  compileLoop(emitter, span, testOf(emitter, condition), body, next);
  emitter.emit(span, { op: "push", text: "" });
}

// foreach {a b} $pairs sum $sums {...}
function compileForeach(emitter: Emitter, args: readonly TclWord[], span: Span): void {
  const lists = args.slice(0, -1);
  if (lists.length % 2 !== 0) throw new TclError("expected a list for each variable, and then a body", span);
  for (const { parts } of lists) emitter.parts(parts, span);
  const test = (to: Label): void => emitter.emit(span, { op: "assign", listCount: lists.length / 2, to });
  compileLoop(emitter, span, test, args[args.length - 1]);
  lists.forEach(() => emitter.emit(span, { op: "pop" }));
  emitter.emit(span, { op: "push", text: "" });
}

function testOf(emitter: Emitter, condition: TclWord): (end: Label) => void {
  return (to) => {
    emitter.expression(condition);
    emitter.emit(condition.span, { op: "jumpUnless", to });
  };
}

function compileLoop(
  emitter: Emitter,
  span: Span,
  test: (end: Label) => void,
  body: TclWord,
  next?: TclWord,
): void {
  const top = newLabel();
  const onContinue = newLabel();
  const onBreak = newLabel();
  emitter.emit(span, { op: "loop", onBreak, onContinue });
  emitter.place(top);
  test(onBreak);
  emitter.script(body);
  emitter.emit(span, { op: "pop" });
  emitter.place(onContinue);
  emitter.emit(span, { op: "statement", beginsLine: true });
  emitter.emit(span, { op: "turn" });
  if (next) emitter.clause(next);
  if (next) emitter.emit(span, { op: "pop" });
  emitter.emit(span, { op: "jump", to: top });
  emitter.place(onBreak);
  emitter.emit(span, { op: "leave" });
}

// switch -glob -- $op {00* {h a} 01* - 10* {l a} default {x a}}
function compileSwitch(emitter: Emitter, args: readonly TclWord[], span: Span): void {
  const { isGlob, rest } = switchOptions(args);
  const cases = rest.length === 2 ? wordsIn(rest[1]) : rest.slice(1);
  if (cases.length % 2 !== 0 || textOf(cases.at(-1)) === "-")
    throw new TclError("each pattern of 'switch' needs a body", span);
  const labels = cases.map(newLabel);
  const end = newLabel();
  emitter.parts(rest[0].parts, span);
  for (let index = 0; index < cases.length; index += 2) {
    const isDefault = index === cases.length - 2 && textOf(cases[index]) === "default";
    if (!isDefault) emitter.parts(cases[index].parts, span);
    emitter.emit(
      span,
      isDefault ? { op: "jump", to: labels[index] } : { op: "case", isGlob, to: labels[index] },
    );
  }
  const arm = (compile: () => void): void => {
    emitter.emit(span, { op: "pop" });
    emitter.conditionally(compile);
    emitter.emit(span, { op: "jump", to: end });
  };
  arm(() => emitter.emit(span, { op: "push", text: "" }));
  for (let index = 0; index < cases.length; index += 2) {
    emitter.place(labels[index]);
    if (textOf(cases[index + 1]) !== "-") arm(() => emitter.script(cases[index + 1]));
  }
  emitter.place(end);
}

function switchOptions(args: readonly TclWord[]): { isGlob: boolean; rest: readonly TclWord[] } {
  let isGlob = false;
  let rest = args;
  for (let option; option !== "--" && rest.length > 2 && (option = textOf(rest[0]))?.startsWith("-");) {
    if (!["-exact", "-glob", "--"].includes(option))
      throw new TclError(
        `Tcl's 'switch ${option}' is not supported; there are -exact and -glob`,
        rest[0].span,
      );
    if (option !== "--") isGlob = option === "-glob";
    rest = rest.slice(1);
  }
  return { isGlob, rest };
}

function wordsIn({ span, isVerbatim }: TclWord): TclWord[] {
  if (!isVerbatim) throw new TclError("the cases of 'switch' must be spelled out in braces", span);
  const list = span.file.text.slice(span.start, span.end).replaceAll("\\\n", "  ");
  return elementsOf(list).map(({ text, start, end }) => ({
    span: span.file.span(span.start + start, span.start + end),
    parts: [text],
    isVerbatim: text === list.slice(start, end),
  }));
}

// catch {expr {1 / $n}} result
function compileCatch(emitter: Emitter, [body, variable]: readonly TclWord[], span: Span): void {
  const caught = newLabel();
  emitter.emit(span, { op: "catch", to: caught });
  emitter.conditionally(() => emitter.script(body));
  emitter.emit(span, { op: "push", text: "0" });
  emitter.place(caught);
  emitter.emit(span, { op: "leave" });
  if (variable) emitter.parts(variable.parts, span);
  emitter.emit(span, { op: "caught", hasVariable: variable !== undefined });
}

// expr {$a + 1}, or expr $a + 1
function compileExpr(emitter: Emitter, args: readonly TclWord[], span: Span): void {
  if (args.length === 1) return emitter.expression(args[0]);
  for (const { parts } of args) emitter.parts(parts, span);
  emitter.emit(span, { op: "join", count: args.length, separator: " " });
  emitter.emit(span, { op: "run", language: "expression" });
}
