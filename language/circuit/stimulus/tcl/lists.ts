// A Tcl list is text: elements with spaces between, each quoted if it needs to be.
import { closingBrace, escapeAt } from "./escapes";
import { TclError } from "./tcl-error";

/** `start` and `end` lie inside its braces or quotes. */
export interface Element {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const isSpace = (character: string): boolean => " \t\n\r\f\v".includes(character);

export function elementsOf(list: string): Element[] {
  const elements: Element[] = [];
  for (let offset = 0; offset < list.length; offset++) {
    if (isSpace(list[offset])) continue;
    const element = list[offset] === "{" ? braced(list, offset) : unbraced(list, offset);
    elements.push(element);
    offset = element.start > offset ? element.end + 1 : element.end;
    if (offset < list.length && !isSpace(list[offset]))
      throw new TclError(`in a list, a space must follow the element '${element.text}'`);
  }
  return elements;
}

function braced(list: string, open: number): Element {
  const end = closingBrace(list, open, list.length);
  if (end === undefined) throw new TclError("a brace in this list is never closed");
  return { text: list.slice(open + 1, end), start: open + 1, end };
}

function unbraced(list: string, offset: number): Element {
  const isQuoted = list[offset] === '"';
  const start = isQuoted ? offset + 1 : offset;
  let text = "";
  let end = start;
  while (end < list.length && !(isQuoted ? list[end] === '"' : isSpace(list[end]))) {
    const { meaning, length } = list[end] === "\\" ? escapeAt(list, end) : { meaning: list[end], length: 1 };
    text += meaning;
    end += length;
  }
  if (isQuoted && end === list.length) throw new TclError("a quote in this list is never closed");
  return { text, start, end };
}

export function listOf(elements: readonly string[]): string {
  return elements.map((element, index) => quoted(element, index === 0)).join(" ");
}

/** A number sign at the head of a list is quoted, so that the list may be run as a command. */
export function quoted(element: string, isFirst: boolean): string {
  const isBalanced = closingBrace(`{${element}}`, 0, element.length + 2) === element.length + 1;
  const wantsBraces = /^$|^["{]|[ \t\n\r\f\v[$;\\]/.test(element) || (isFirst && element.startsWith("#"));
  if (isBalanced && !wantsBraces) return element.replace(/["\]]/g, "\\$&");
  if (isBalanced && !element.includes("\\\n")) return `{${element}}`;
  const escaped = element.replace(/[ {}[\]$;"\\]/g, "\\$&").replace(/[\t\n\r\f\v]/g, spelled);
  return isFirst && element.startsWith("#") ? `\\${escaped}` : escaped;
}

function spelled(control: string): string {
  return `\\${"tnrfv"["\t\n\r\f\v".indexOf(control)]}`;
}
