// Editor features as text in and text out. In a fixture, ‸ marks the cursor.
import assert from "node:assert/strict";
import { basename, resolve } from "node:path";
import { memoryFiles } from "../../source/file-system";
import { placeOf, textOf } from "../../source/source-file";
import { definitionAt, referencesTo } from "../../editor/navigation";
import { fixesAt, foldsOf, hoverAt } from "../../editor/presentation";
import { renamableAt, rename } from "../../editor/rename/rename";
import { Revision } from "../../editor/revision";
import { Workspace } from "../../editor/workspace";

const cursor = "‸";

export const pathOf = (name) => resolve("/project", name);

/** `main.thy:3:5 clock` */
function describe(span) {
  const { file, line, column } = placeOf(span);
  return `${basename(file)}:${line}:${column} ${textOf(span)}`.trimEnd();
}

function outline(symbols, indent = "") {
  return symbols.flatMap(({ kind, name, children }) => [
    `${indent}${kind} ${name}`,
    ...outline(children ?? [], `${indent}  `),
  ]);
}

/** The new text of each file that the edits touch, by its name. */
function edited(edits) {
  return Object.fromEntries(
    Array.from(new Revision(edits).texts(), ([path, text]) => [basename(path), text]),
  );
}

/**
 * Opens a fixture as an editor would. `languages` is one language or several. `fixture` is the text of `main` with
 * the first language's ending, or texts by file name; the current file is the one with the cursor, or else the first.
 */
export function edit(languages, fixture, settings = {}) {
  const all = [languages].flat();
  const texts = Object.entries(
    typeof fixture === "string" ? { [`main${all[0].endings[0]}`]: fixture } : fixture,
  );
  const unmarked = (text) => (typeof text === "string" ? text.replace(cursor, "") : text);
  const disk = memoryFiles(Object.fromEntries(texts.map(([name, text]) => [pathOf(name), unmarked(text)])));
  const workspace = new Workspace(all, disk);
  workspace.configure(settings);
  for (const [name] of texts) workspace.fileFound(pathOf(name));

  const [name, marked] = texts.find(([, text]) => unmarked(text) !== text) ?? texts[0];
  const offset = Math.max(marked.indexOf(cursor), 0);
  const document = workspace.document(pathOf(name));
  const { file, analysis } = document;
  const fixes = () =>
    fixesAt(document, marked.includes(cursor) ? file.span(offset, offset) : file.span(0, Infinity));

  return {
    workspace,
    document,
    /** `["main.thy:3:5 clok: error unknown-node: there is no node 'clok'"]` */
    diagnostics: () =>
      document.diagnostics.map(
        ({ span, severity, code, message }) => `${describe(span)}: ${severity} ${code}: ${message}`,
      ),
    codes: () => document.diagnostics.map(({ code }) => code),
    /** `["class Inverter", "  variable mid"]` */
    outline: () => outline(document.symbols),
    definition() {
      const span = definitionAt(workspace, document, offset);
      return span && describe(span);
    },
    async references() {
      const found = await referencesTo(workspace, document.occurrenceAt(offset).definition);
      return found.map(({ span }) => describe(span)).sort();
    },
    implementations: () => analysis.implementations(offset).map(describe),
    /** The new text of each changed file, by name. */
    rename: async (newName) => edited(await rename(workspace, renamableAt(document, offset), newName)),
    completions: () => analysis.completions(offset).map(({ name }) => name),
    /** The code and the paragraphs, a line each. */
    hover() {
      const hover = hoverAt(document, offset);
      return hover && [hover.code ?? [], hover.paragraphs ?? []].flat().join("\n");
    },
    /** The label, then the active parameter: `Inverter[in, out] @ out`. */
    signature() {
      const signature = analysis.signature(offset);
      return signature && `${signature.label} @ ${signature.parameters[signature.active]}`;
    },
    /** The text with each hint in it as «label». */
    hinted() {
      const hints = analysis.inlayHints();
      const edits = hints.map(({ offset, label }) => ({
        span: file.span(offset, offset),
        text: `«${label}»`,
      }));
      return edited(edits)[basename(name)] ?? file.text;
    },
    /** `["2-5"]` */
    folds: () => foldsOf(document).map(({ firstLine, lastLine }) => `${firstLine}-${lastLine}`),
    links: () => analysis.links().map(({ span, path }) => `${textOf(span)} -> ${basename(path)}`),
    /** The titles of the fixes at the cursor, or in the whole file if there is no cursor. */
    fixes: () => fixes().map(({ title }) => title),
    /** The current file's text after the fix with this title. */
    fixed(title) {
      const fix = fixes().find((candidate) => candidate.title === title);
      assert.ok(fix, `no fix is called "${title}"`);
      return edited(fix.edits)[basename(name)];
    },
    formatted: () => document.language.format(file),
  };
}

/** Types `text` a few characters at a time, and asks for every feature at the cursor. None may throw. */
export function survivesTyping(languages, text, stride = 1) {
  for (let length = 0; length <= text.length; length += stride) {
    const { document } = edit(languages, text.slice(0, length));
    const { analysis, file, language } = document;
    const spans = [...document.diagnostics, ...document.symbols, ...document.occurrences].map(
      ({ span }) => span,
    );
    for (const { file, start, end } of spans) {
      assert.ok(
        0 <= start && start <= end && end <= file.text.length,
        `a bad span after ${length} characters`,
      );
    }
    for (const feature of ["completions", "signature", "implementations"]) analysis[feature]?.(length);
    for (const feature of ["inlayHints", "links"]) analysis[feature]?.();
    hoverAt(document, length);
    foldsOf(document);
    fixesAt(document, file.span(length, length));
    language.format?.(file);
  }
}
