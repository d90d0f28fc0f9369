/**
 * The one kind of procedure that a netlist may have, since it stands for a generator and not for logic:
 *
 *     initial begin #5 clock = 1'b1; forever begin #5 clock = 1'b0; #5 clock = 1'b1; end end
 */
import { SourceError } from "../../source/source-error";
import { needsSynthesis } from "./faults";
import { constantOf } from "./numbers";
import type { Change, Declaration, Digit, Module, Waveform } from "./syntax";
import type { TokenStream } from "./token-stream";

export function waveform(tokens: TokenStream, module: Module): void {
  const { span } = tokens.advance();
  try {
    const read = block(tokens);
    const isTarget = ({ name }: Declaration): boolean => name.text === read.target.text;
    const register = module.declarations.findLast(isTarget);
    if (!register || register.range) throw tokens.expected("a register of one bit");
    module.waveforms.push(takingInitialValue(read, module));
  } catch (fault) {
    throw fault instanceof SourceError ? needsSynthesis(span, "'initial'") : fault;
  }
}

function block(tokens: TokenStream): Waveform {
  tokens.expect("begin");
  const once = changes(tokens);
  const again = tokens.accept("forever") ? loop(tokens) : [];
  tokens.expect("end");
  const [first, ...others] = [...once, ...again];
  if (!first || others.some(({ target }) => target.text !== first.target.text))
    throw tokens.expected("one register");
  return { target: first.target, initial: "x", once, again };
}

function loop(tokens: TokenStream): Change[] {
  tokens.expect("begin");
  const again = changes(tokens);
  if (again.some(({ delayFs }) => delayFs === 0)) throw tokens.expected("a delay");
  tokens.expect("end");
  return again;
}

function changes(tokens: TokenStream): Change[] {
  const all: Change[] = [];
  while (tokens.accept("#")) {
    const delayFs = Math.round(Number(tokens.advance().text) * tokens.timeUnitFs);
    const target = tokens.name("a register");
    tokens.expect("=");
    const level = constantOf(tokens.advance()).digits.slice(-1);
    tokens.expect(";");
    if (!Number.isSafeInteger(delayFs) || level === "z") throw tokens.expected("a delay and a level");
    all.push({ delayFs, target, level: level as Digit });
  }
  return all;
}

/** `reg clock = 0` was read as an assignment that lasts. */
function takingInitialValue(waveform: Waveform, { assignments }: Module): Waveform {
  const index = assignments.findLastIndex(
    ({ target }) => target.kind === "net" && target.name === waveform.target.text,
  );
  const { value } = assignments[index] ?? {};
  if (value?.kind !== "constant" || value.digits.endsWith("z")) return waveform;
  assignments.splice(index, 1);
  return { ...waveform, initial: value.digits.slice(-1) as Digit };
}
