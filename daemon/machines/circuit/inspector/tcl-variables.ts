// The variables of a script in Tcl, as a debugger shows them.
import type { Variable } from "../../inspector";
import type { CircuitContext } from "../context";
import { globalScope, type TclArray } from "../script/tcl/variables";

const shownLimitCharacters = 1000;

/** Of a scope; or with `array`, the elements of that. `handleOf` gives the handle by which an array is opened. */
export function tclVariablesIn(
  { driver: { tcl } }: CircuitContext,
  scope: number,
  array: string | undefined,
  handleOf: (array: string) => string,
): Variable[] {
  const { variables } = tcl?.stack ?? {};
  const own = variables?.scopes.at(scope)?.variables;
  if (!variables || !own) return [];
  const shown = (name: string, held: string | TclArray | undefined): Variable[] => {
    if (typeof held !== "object") return held === undefined ? [] : [{ name, value: abridged(held) }];
    return [
      {
        name,
        value: `array of ${held.size}`,
        ...(held.size > 0 && { children: { handle: handleOf(name), count: held.size } }),
      },
    ];
  };
  if (array === undefined) return [...own.keys()].flatMap((name) => shown(name, variables.find(scope, name)));
  const elements = variables.find(scope, array);
  return typeof elements === "object" ? [...elements].flatMap(([key, text]) => shown(key, text)) : [];
}

/** What `$name` stands for in a scope, by default the innermost; or else among the global variables. */
export function tclValueOf(
  { driver: { tcl } }: CircuitContext,
  text: string,
  scope?: number,
): string | undefined {
  const [, name] = /^\$([\w:]+(?:\(.*\))?)$/.exec(text) ?? [];
  if (!tcl || !name) return undefined;
  const { variables, frames } = tcl.stack;
  const held =
    variables.find(scope ?? frames.at(-1)?.scope ?? globalScope, name) ?? variables.find(globalScope, name);
  return typeof held === "string" ? held : undefined;
}

function abridged(text: string): string {
  return text.length > shownLimitCharacters ? `${text.slice(0, shownLimitCharacters)} ...` : text;
}
