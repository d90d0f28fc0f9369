import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import * as v from "valibot";
import { grouped } from "../base/counting";
import type { Diagnostics, Fix } from "../source/diagnostics";
import type { Loader } from "../source/loader";
import type { SourceFile, Span } from "../source/source-file";
import { UserError } from "../base/user-error";
import { type BoardFile, boardSchema } from "./schema";

/** The way to a value in the file: `["parts", "cpu", "netlist"]`. */
export type Path = readonly (string | number)[];

const characterLimit = 250_000;
/** The schema library passes over these, to keep JavaScript's objects safe. */
const reservedKeys = ["__proto__", "constructor", "prototype"];

/** A board's JSON, which may have comments, and the means to say where in it something is wrong. */
export class BoardDocument {
  /** Undefined unless the file has the right form. */
  readonly value: BoardFile | undefined;
  readonly root: Node | undefined;

  constructor(
    readonly file: SourceFile,
    readonly diagnostics: Diagnostics,
    private readonly loader: Loader,
  ) {
    this.root = this.parse();
    if (!this.root || diagnostics.hasErrors) return;
    const parsed = v.safeParse(boardSchema, getNodeValue(this.root));
    for (const issue of parsed.issues ?? []) this.report(issue);
    this.value = parsed.success ? parsed.output : undefined;
  }

  /** Of the value, or of the nearest one that holds it. An object or a list is marked by its key. */
  spanOf(path: Path, part: "value" | "key" = "value"): Span {
    const node = this.root && findNodeAtLocation(this.root, [...path]);
    if (!node) return path.length > 0 ? this.spanOf(path.slice(0, -1)) : this.file.span(0, 0);
    const key = node.parent?.type === "property" ? node.parent.children?.[0] : undefined;
    const { offset, length, children } = part === "key" || node.children ? (key ?? node) : node;
    return this.file.span(offset, offset + (children ? 1 : length));
  }

  lineOf(path: Path): number {
    return this.file.placeAt(this.spanOf(path).start).line;
  }

  /** A file that the board names. */
  resolve(name: string): string {
    return this.loader.pathFrom(this.file, name);
  }

  error(path: Path, code: string, message: string, fixes?: readonly Fix[]): undefined {
    this.diagnostics.error(this.spanOf(path), code, message, fixes);
  }

  warning(path: Path, code: string, message: string): void {
    this.diagnostics.warning(this.spanOf(path), code, message);
  }

  /** Reports at `path` whatever `attempt` refuses. */
  at<Result>(path: Path, code: string, attempt: () => Result): Result | undefined {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return this.error(path, code, error.message);
    }
  }

  private parse(): Node | undefined {
    const { file, diagnostics } = this;
    if (file.text.length > characterLimit)
      return this.error([], "limit", `a board's file may have at most ${grouped(characterLimit)} characters`);
    const errors: ParseError[] = [];
    try {
      // Text that has been through a word processor has no-break spaces, which JSON does not count as spaces.
      const root = parseTree(file.text.replaceAll("\u00a0", " "), errors, { allowTrailingComma: true });
      for (const { error, offset, length } of errors.slice(0, 1)) {
        const words = printParseErrorCode(error)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase();
        diagnostics.error(file.span(offset, offset + length), "syntax", `this is not JSON: ${words}`);
      }
      if (root) this.checkKeys(root);
      return root;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return this.error([], "limit", "this is nested far too deeply to be a board");
    }
  }

  /** Either fault would silently drop a part: JSON lets the later of two equal keys win. */
  private checkKeys({ type, children = [] }: Node): void {
    const seen = new Set<string>();
    for (const child of children) {
      const key = type === "object" ? child.children?.[0] : undefined;
      if (key) {
        const span = this.file.span(key.offset, key.offset + key.length);
        if (seen.has(key.value)) this.diagnostics.error(span, "duplicate", `'${key.value}' is given twice`);
        if (reservedKeys.includes(key.value))
          this.diagnostics.error(span, "bad-board", `'${key.value}' cannot be a key; choose another name`);
        seen.add(key.value);
      }
      this.checkKeys(child);
    }
  }

  private report(issue: v.BaseIssue<unknown>): void {
    const path = issue.path?.map(({ key }) => key as string | number) ?? [];
    const name = path.length > 0 ? `'${path.at(-1)}'` : "a board";
    const isKey = issue.path?.at(-1)?.origin === "key";
    this.diagnostics.error(this.spanOf(path, isKey ? "key" : "value"), "bad-board", wordingOf(issue, name));
  }
}

function wordingOf(issue: v.BaseIssue<unknown>, name: string): string {
  const { expected, received, message } = issue;
  if (expected === "never") return `${name} means nothing here${message}`;
  if (received === "undefined") return `${name} is missing`;
  if (issue.type === "min_length") return `${name} should not be empty`;
  const isWorded = !message.startsWith("Invalid");
  return `${name} should be ${isWorded ? message : wantedBy(issue)}, not ${inPlainWords(received)}`;
}

function wantedBy({ type, expected, requirement }: v.BaseIssue<unknown>): string {
  if (type === "integer") return "a whole number";
  if (type === "min_value") return `at least ${requirement}`;
  if (type === "max_value") return `at most ${requirement}`;
  if (type === "gt_value") return `more than ${requirement}`;
  const choices = /^\((.*)\)$/.exec(expected ?? "")?.[1];
  return choices ? `one of ${choices.replaceAll(" |", ",")}` : inPlainWords(expected ?? "");
}

const typeWords = new Map([
  ["Object", "an object"],
  ["Array", "a list"],
  ["number", "a number"],
  ["string", "a text in quotes"],
  ["boolean", "true or false"],
]);

function inPlainWords(type: string): string {
  return typeWords.get(type) ?? type;
}
