// An interpreter's state as a chunk of a snapshot, and back.
import * as v from "valibot";
import { whole } from "../../../../../language/base/schemas";
import { stimulusSchemas } from "../../../../../language/circuit/stimulus/validate";
import { misfit, readJsonChunk, type Snapshot } from "../../../snapshot";
import { canonicalChunk } from "../state";
import type { Frame } from "./call-stack";
import type { Interpreter } from "./interpreter";
import { type Variable, Variables } from "./variables";

const chunkName = "tcl";
const texts = v.array(v.string());
const link = v.object({ scope: whole, name: v.string() });
const storedVariable = v.union([v.string(), v.array(v.tuple([v.string(), v.string()])), link]);

export function saveInterpreter(interpreter: Interpreter, into: Map<string, Uint8Array>): void {
  const { progress, stack, handlers, words, dispatcher } = interpreter;
  const stored = (variable: Variable): unknown => (variable instanceof Map ? [...variable] : variable);
  const state = {
    progress,
    frames: stack.frames.map(({ instructions, ...frame }) => frame),
    scopes: stack.variables.scopes.map(({ caller, variables }) => ({
      caller,
      variables: Array.from(variables, ([name, variable]) => [name, stored(variable)]),
    })),
    procedures: [...dispatcher.procedures],
    handlers: handlers.state,
    warned: [...words.warned],
    origins: [...interpreter.origins],
  };
  into.set(chunkName, canonicalChunk(state));
}

export function restoreInterpreter(interpreter: Interpreter, snapshot: Snapshot, nodeCount: number): void {
  const { stack, library, dispatcher } = interpreter;
  const state = readJsonChunk(snapshot, chunkName, schemaFor(nodeCount, library.files.length));
  const frames = state.frames.map((frame) => ({
    ...frame,
    instructions: library.instructionsOf(frame.code),
  }));
  const scopes = state.scopes.map(({ caller, variables }) => ({
    caller,
    variables: new Map(
      variables.map(([name, stored]) => [name, Array.isArray(stored) ? new Map(stored) : stored]),
    ),
  }));
  const isCalledRightly = scopes.every(({ caller }, index) => caller < Math.max(index, 1));
  const links = state.scopes.flatMap(({ variables }, index) =>
    variables.flatMap(([, stored]) => (v.is(link, stored) ? stored.scope <= index : [])),
  );
  if (!isCalledRightly || links.includes(false) || !fitTogether(frames, scopes.length))
    throw misfit(chunkName);
  stack.restore(frames, new Variables(scopes));
  dispatcher.procedures.clear();
  for (const [name, procedure] of state.procedures) dispatcher.procedures.set(name, procedure);
  interpreter.progress = state.progress;
  interpreter.handlers.state = state.handlers;
  interpreter.words.warned = new Set(state.warned);
  interpreter.origins = new Map(state.origins);
}

function fitTogether(frames: readonly Frame[], scopeCount: number): boolean {
  let opened = 1;
  const isValid = ({ kind, scope, index, guards, instructions }: Frame): boolean =>
    scope < (opened += Number(kind === "procedure")) &&
    index < instructions.length &&
    guards.every(({ at }) => ["loop", "catch"].includes(instructions[at]?.op));
  return frames.every(isValid) && opened === scopeCount;
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- its type is what it spells out
function schemaFor(nodeCount: number, fileCount: number) {
  const source = v.pipe(whole, v.ltValue(fileCount));
  const code = v.object({
    language: v.picklist(["script", "expression"]),
    source,
    start: whole,
    end: whole,
    text: v.optional(v.string()),
  });
  const frame = v.object({
    kind: v.picklist(["file", "procedure", "handler", "inline"]),
    name: v.string(),
    code,
    scope: whole,
    index: whole,
    stack: texts,
    guards: v.array(v.object({ at: whole, height: whole, turns: whole })),
  });
  const handler = { tag: whole, name: v.string(), code };
  return v.object({
    progress: v.object({
      begun: whole,
      waiting: v.optional(stimulusSchemas(nodeCount).action),
      ending: v.optional(v.picklist(["exit", "error"])),
      work: whole,
      busySinceFs: v.number(),
      waits: whole,
      seed: whole,
    }),
    frames: v.array(frame),
    scopes: v.array(v.object({ caller: whole, variables: v.array(v.tuple([v.string(), storedVariable])) })),
    procedures: v.array(
      v.tuple([v.string(), v.object({ parameters: v.array(v.pipe(texts, v.minLength(1))), body: code })]),
    ),
    handlers: v.object({
      timers: v.array(v.object({ ...handler, dueFs: v.number(), periodFs: v.optional(whole) })),
      watchers: v.array(
        v.object({
          ...handler,
          node: v.pipe(whole, v.ltValue(nodeCount)),
          levels: v.string(),
          repeats: v.boolean(),
        }),
      ),
      ready: v.array(v.object(handler)),
      nextTag: whole,
    }),
    warned: texts,
    origins: v.array(
      v.tuple([whole, v.object({ source, offset: whole, digits: v.string(), isClock: v.boolean() })]),
    ),
  });
}
