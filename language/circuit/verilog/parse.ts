/** The structural part of Verilog. The first thing in a module that needs synthesis ends the reading of that module. */
import type { SourceFile } from "../../source/source-file";
import type { ReadContext } from "../reader/reader";
import { attempt, SourceError } from "../../source/source-error";
import { Preprocessor } from "./directives";
import { behaviouralCode, needsSynthesis } from "./faults";
import {
  declaration,
  directions,
  netTypes,
  parameters,
  portList,
  skipDelay,
  strengthOf,
  wordsUpToParenthesis,
} from "./parse-declaration";
import { closeAfterExpression, expression } from "./parse-expression";
import { instances } from "./parse-instance";
import { waveform } from "./parse-waveform";
import type { Module } from "./syntax";
import { TokenStream } from "./token-stream";

const openings = new Set(["module", "macromodule", "primitive"]);
const closings = new Set(["endmodule", "endprimitive"]);
const behavioural = new Set(
  `always always_comb always_ff always_latch function task generate genvar for if case table defparam
  integer real time event wand wor triand trior typedef import`.split(/\s+/),
);
const faultLimit = 100;

/** At a glance, with no parsing. */
export function looksStructural({ text }: SourceFile): boolean {
  return !/^[ \t]*(always|initial|generate|assign\b[^;\n]*[&|^~?+])/m.test(text);
}

export function parseVerilog(file: SourceFile, context: ReadContext): Module[] {
  const tokens = new TokenStream(new Preprocessor(file, context));
  const modules: Module[] = [];
  while (!tokens.atEnd && !context.diagnostics.isOverwhelmed) {
    if (tokens.accept(";")) continue;
    const fault = faultOf(() => modules.push(module(tokens)));
    if (!fault) continue;
    context.diagnostics.error(fault.span, fault.code, fault.message);
    while (!tokens.atEnd && !tokens.atOneOf(openings)) tokens.advance();
  }
  return modules;
}

// module adder #(parameter W = 4) (a, b, sum); ... endmodule
function module(tokens: TokenStream): Module {
  if (!tokens.atOneOf(openings)) throw tokens.expected("'module'");
  const isMarkedTop = /\(\*\s*top\b/.test(tokens.attributes);
  tokens.advance();
  const name = tokens.name("the name of the module");
  const lists = { ports: [], declarations: [], assignments: [], instances: [], waveforms: [], faults: [] };
  const module: Module = { name, isMarkedTop, ...lists, mentions: new Set() };
  tokens.parameters.clear();
  statement(tokens, module, header);
  while (!isAtEndOfModule(tokens)) statement(tokens, module, item);
  if (!tokens.atOneOf(closings)) module.faults.push(tokens.expected("'endmodule'"));
  else if (tokens.advance() && tokens.accept(":")) tokens.advance();
  return module;
}

function isAtEndOfModule(tokens: TokenStream): boolean {
  return tokens.atEnd || tokens.atOneOf(closings) || tokens.atOneOf(openings);
}

/** After a slip it goes on with the next statement. */
function statement(tokens: TokenStream, module: Module, rule: typeof item): void {
  const fault = faultOf(() => rule(tokens, module));
  if (!fault) return;
  const isLast = module.faults.push(fault) === faultLimit || fault.code === behaviouralCode;
  while (!isAtEndOfModule(tokens) && (isLast || !tokens.accept(";")))
    module.mentions.add(tokens.advance().text);
}

function header(tokens: TokenStream, module: Module): void {
  if (tokens.accept("#")) {
    tokens.expect("(");
    if (!tokens.at(")")) parameters(tokens);
    tokens.expect(")");
  }
  portList(tokens, module);
  tokens.expect(";");
}

function item(tokens: TokenStream, module: Module): void {
  if (tokens.atOneOf(directions) || tokens.atOneOf(netTypes)) declaration(tokens, module);
  else if (tokens.accept("assign")) assignments(tokens, module);
  else if (tokens.at("parameter") || tokens.at("localparam")) parameters(tokens);
  else if (tokens.at("initial")) waveform(tokens, module);
  else if (tokens.accept("specify")) skipTimings(tokens);
  else if (tokens.atOneOf(behavioural)) throw needsSynthesis(tokens.next.span, `'${tokens.next.text}'`);
  else if (!tokens.accept(";")) instances(tokens, module);
}

// assign {carry, y[2:0]} = n, z = 1'b0;
function assignments(tokens: TokenStream, module: Module): void {
  const strength = strengthOf(tokens.accept("(") ? wordsUpToParenthesis(tokens) : []);
  skipDelay(tokens);
  tokens.list(() => {
    const target = expression(tokens);
    tokens.expect("=");
    module.assignments.push({ target, value: expression(tokens), strength });
  });
  closeAfterExpression(tokens, ";");
}

function skipTimings(tokens: TokenStream): void {
  while (!isAtEndOfModule(tokens) && !tokens.at("endspecify")) tokens.advance();
  tokens.expect("endspecify");
}

function faultOf(work: () => unknown): SourceError | undefined {
  const result = attempt(work);
  return result instanceof SourceError ? result : undefined;
}
