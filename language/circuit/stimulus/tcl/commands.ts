// The commands that only a script in Tcl has: a part of Tcl's own, and those that IRSIM adds to it.
import { type CommandForm, form } from "../forms";

const forms = {
  if: form("condition body [more...]", "Runs a body if a condition holds. 'elseif' and 'else' may follow."),
  while: form("condition body", "Runs a body for as long as a condition holds."),
  for: form("start condition next body", "Runs start, then body and next for as long as a condition holds."),
  foreach: form("variable list [more...] body", "Runs a body for each element of a list."),
  switch: form("[option...] text cases", "Runs the body of the first pattern that fits."),
  catch: form("body [variable]", "Runs a body, and gives 1 if it ends in an error, or else 0."),
  expr: form("expression...", "Computes with whole numbers of any size, and with real ones."),
  break: form("", "Leaves the innermost loop."),
  continue: form("", "Goes on to the next turn of the innermost loop."),
  proc: form("name parameters body", "Defines a command."),
  return: form("[option...] [value]", "Leaves a procedure or a script."),
  error: form("message", "Ends the run with a failure, unless it is caught."),
  eval: form("text...", "Joins its arguments, and runs them as a script."),
  uplevel: form("[level] text...", "Runs a script with the variables of a caller."),
  source: form("file", "Runs another script."),
  set: form("variable [value]", "Sets a variable, or gives its value."),
  unset: form("[variable...]", "Removes variables."),
  incr: form("variable [amount]", "Adds 1, or an amount, to a variable."),
  append: form("variable [text...]", "Adds text to the end of a variable."),
  global: form("variable...", "Makes global variables known in a procedure."),
  upvar: form("[level] theirs ours [more...]", "Gives a caller's variable a name in this procedure."),
  array: form("action variable [argument]", "exists, get, names, set, size or unset, for an array."),
  info: form("question [name]", "'exists' tells whether a variable is set; 'procs' lists procedures."),
  list: form("[element...]", "Makes a list."),
  llength: form("list", "Counts the elements of a list."),
  lindex: form("list [index...]", "Gives an element of a list. The first is 0, the last is 'end'."),
  lrange: form("list first last", "Gives a part of a list."),
  lappend: form("variable [element...]", "Adds elements to the list in a variable."),
  lassign: form("list [variable...]", "Sets variables to the elements of a list, and gives the rest."),
  lset: form("variable index [more...] element", "Changes an element of the list in a variable."),
  linsert: form("list index [element...]", "Gives a list with more elements before an index."),
  lreplace: form("list first last [element...]", "Gives a list with a part of it replaced."),
  lrepeat: form("count [element...]", "Makes a list that repeats some elements."),
  lreverse: form("list", "Gives a list in reverse."),
  lsearch: form("[option...] list pattern", "Gives the index of the first element that fits, or -1."),
  lsort: form("[option...] list", "Sorts a list."),
  concat: form("[list...]", "Joins lists into one."),
  join: form("list [separator]", "Joins the elements of a list into text."),
  split: form("text [separators]", "Splits text into a list; with {} for separators, into characters."),
  string: form("action text [argument...]", "Works on text: length, index, range, repeat, map and others."),
  format: form("form [value...]", "Spells values as C's printf does. %b is binary."),
  scan: form("text form [variable...]", "Reads values as C's scanf does. %b is binary."),
  binary: form("action form [argument...]", "'format' packs values into bytes, and 'scan' unpacks them."),
  puts: form("[-nonewline] [channel] text", "Writes a line."),
  query: form("vector", "Gives the value of a node or vector as a number, or -1 if a bit is X."),
  bconvert: form("value bits [reversed]", "Gives a number as so many binary digits."),
  listnodes: form("", "Lists the names of the nodes."),
  listvectors: form("", "Lists the names of the vectors."),
  at: form("ns body", "Runs a body at a time, or after +ns. It gives a tag for 'at cancel'."),
  every: form("ns [start] body", "Runs a body again and again. It gives a tag for 'every cancel'."),
  when: form("trigger [levels] body", "Runs a body once, when a node next changes to one of these levels."),
  whenever: form("trigger [levels] body", "As 'when', but each time. It gives a tag for 'whenever cancel'."),
} satisfies Record<string, CommandForm>;

export const tclCommands: ReadonlyMap<string, CommandForm> = new Map(Object.entries(forms));

/** Their last argument is run later, in the middle of a step. */
export const schedulingCommands: ReadonlySet<string> = new Set(["at", "every", "when", "whenever"]);

const withReason = (names: string, reason: string): [string, string][] =>
  names.split(" ").map((name) => [name, reason]);

/** The rest of Tcl, each with the reason or with what to do instead. */
export const otherTclCommands: ReadonlyMap<string, string> = new Map([
  ...withReason(
    "open close gets read seek tell eof chan fconfigure fcopy fileevent file glob cd pwd",
    "a script reads only what 'source' and '@' name, and writes only with 'logfile' and '>'",
  ),
  ...withReason("exec shell socket load unload pid package interp", "a script cannot reach other programs"),
  ...withReason("vwait tkwait", "a run does not wait"),
  ...withReason("regexp regsub", "use 'string match', 'string map' or 'scan'"),
  ...withReason("dict", "use an array"),
  ...withReason("namespace variable", "use 'global'"),
  ...withReason("try throw", "use 'catch' and 'error'"),
  ...withReason("lmap", "use 'foreach' and 'lappend'"),
  ...withReason("subst", "use double quotes, or 'set'"),
  ...withReason("apply coroutine yield tailcall rename encoding parray", "only a part of Tcl is read"),
]);

/** IRSIM's commands are in a namespace of its own as well, and all are in the global one. */
export function withoutNamespace(name: string): string {
  return name.includes("::") ? name.replace(/^(::)?(irsim::)?/, "") : name;
}
