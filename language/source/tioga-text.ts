// A Tioga document as plain text: a line for each node, and a tab for each level of nesting.
import type { TiogaDocument, TiogaNode } from "./tioga";
import { withControlsDrawn } from "./tioga-characters";

/** Deeper nodes are indented no further, so that the text stays in proportion to the file. */
const indentationLimit = 40;

/** Begins the first line of the text of a document whose tree could not be read. */
export const tiogaFaultNote = "-- This Tioga file is damaged, and is shown without its nesting and comments:";

export interface Heading {
  /** In the text, counted from 1. */
  readonly line: number;
  readonly depth: number;
}

/** For reading. Comment nodes are marked, and a heading has an empty line before it. */
export function proseOf(document: TiogaDocument): { text: string; headings: Heading[] } {
  const lines = document.fault === undefined ? [] : [noteOn(document)];
  const headings: Heading[] = [];
  for (const [index, node] of document.nodes.slice(1).entries()) {
    const isHeading = /^(head|title|subtitle)/i.test(node.format);
    if (isHeading && index > 0) lines.push("\n");
    if (isHeading && linesOf(node)[0].trim() !== "")
      headings.push({ line: lines.length + 1, depth: Math.min(node.depth, indentationLimit) });
    const mark = node.isComment && node.text !== "" ? "-- " : "";
    for (const line of linesOf(node)) lines.push(indented(node, mark + withControlsDrawn(line)));
  }
  return { text: lines.join(""), headings };
}

/**
 * For parsing. Cedar's tools never saw comment nodes or indentation, so both are written in such a way that
 * the text has the very tokens that those tools saw.
 */
export function sourceText(document: TiogaDocument): string {
  const lines: string[] = [];
  const context = new LexicalContext();
  const waitingComments: TiogaNode[] = [];
  for (const node of document.nodes.slice(1)) {
    if (node.isComment) waitingComments.push(node);
    else {
      for (const line of linesOf(node)) {
        lines.push(context.isInString ? `${line}\n` : indented(node, line));
        context.pass(line);
      }
    }
    if (context.isInString) continue;
    for (const comment of waitingComments.splice(0)) lines.push(commentLines(comment, context));
  }
  return (
    noteOn(document) + lines.join("") + waitingComments.map((node) => commentLines(node, context)).join("")
  );
}

function noteOn({ fault }: TiogaDocument): string {
  return fault === undefined ? "" : `${tiogaFaultNote} ${fault}.\n`;
}

function linesOf(node: TiogaNode): string[] {
  return node.text.split(/\r\n?|\n/);
}

function indented(node: TiogaNode, line: string): string {
  return line === "" ? "\n" : `${"\t".repeat(Math.min(node.depth - 1, indentationLimit))}${line}\n`;
}

function commentLines(node: TiogaNode, context: LexicalContext): string {
  const lines = linesOf(node).map((line) => {
    if (line.trim() === "") return "\n";
    const comment = asComment(withControlsDrawn(line));
    return indented(node, context.isInBlockComment ? withoutCommentBrackets(comment) : comment);
  });
  return lines.join("");
}

/** A second `--` would end the comment, so dashes inside it are set apart. */
export function asComment(line: string): string {
  const mark = /^\s*--/.exec(line)?.[0];
  return (mark ?? "-- ") + line.slice(mark?.length).replace(/-(?=-)/g, "- ");
}

function withoutCommentBrackets(line: string): string {
  return line.replace(/<(?=<)|>(?=>)/g, "$& ").replace(/[«»]/g, '"');
}

/** Follows the two things in a program that can run over a line end: strings and `<< >>` comments. */
class LexicalContext {
  isInString = false;
  private commentDepth = 0;

  get isInBlockComment(): boolean {
    return this.commentDepth > 0;
  }

  pass(line: string): void {
    for (let offset = 0; ;) {
      const marks = this.isInString ? inString : this.isInBlockComment ? inBlockComment : inCode;
      marks.lastIndex = offset;
      const mark = marks.exec(line)?.[0];
      if (mark === undefined) return;
      if (mark === '"') this.isInString = !this.isInString;
      else if (mark === "<<" || mark === "«") this.commentDepth++;
      else if (mark === ">>" || mark === "»") this.commentDepth--;
      offset = marks.lastIndex;
    }
  }
}

const inCode = /--.*?(?:--|$)|'\\?.|"|<<|«/g;
const inString = /\\.|"/g;
const inBlockComment = /<<|>>|«|»/g;
