// VS Code drops the answer to "format on type" if another key has been pressed meanwhile. This asks again.
import {
  commands,
  Disposable,
  window,
  workspace,
  type Position,
  type TextDocument,
  type TextDocumentChangeEvent,
  type TextEdit,
} from "vscode";
import { ignore } from "./commands";

const languageIds = ["mesa", "mesa-config", "thyme"];

/** So long after the last key, VS Code's own request has been answered or dropped. */
const quietMs = 200;

export function catchUpOnArrows(): Disposable {
  /** The places just after each `_` and `-` that has been typed, and may yet become an arrow. */
  const typed = new Map<TextDocument, Position[]>();
  let timer: NodeJS.Timeout | undefined;

  const convert = async (document: TextDocument): Promise<void> => {
    const { version } = document;
    const edits = await arrowsAt(document, typed.get(document) ?? []);
    if (document.version === version) {
      if (edits.length === 0) return void typed.delete(document);
      await apply(document, edits);
    }
    // A key, VS Code's own answer or ours has changed the text, and other arrows may still be waiting.
    if (document.version !== version) await convert(document);
  };
  const convertAll = (): void => typed.forEach((_, document) => void convert(document).catch(ignore));

  return Disposable.from(
    workspace.onDidChangeTextDocument((event) => {
      const { document, reason } = event;
      if (!languageIds.includes(document.languageId)) return;
      // An arrow that has been undone is not wanted.
      const ends = reason === undefined ? [...(typed.get(document) ?? []), ...arrowEndsIn(event)] : [];
      if (ends.length === 0) return void typed.delete(document);
      typed.set(document, ends);
      clearTimeout(timer);
      timer = setTimeout(convertAll, quietMs);
    }),
    // An arrow that came after the save would leave the file unsaved again.
    workspace.onWillSaveTextDocument((event) => {
      if (typed.has(event.document)) event.waitUntil(convert(event.document).catch(ignore));
    }),
    workspace.onDidCloseTextDocument((document) => typed.delete(document)),
  );
}

/** An editor refuses edits to a text that has changed meanwhile. `workspace.applyEdit` may make them all the same. */
async function apply(document: TextDocument, edits: readonly TextEdit[]): Promise<void> {
  const editor = window.visibleTextEditors.find((one) => one.document === document);
  await editor?.edit((builder) => edits.forEach(({ range, newText }) => builder.replace(range, newText)));
}

async function arrowsAt(document: TextDocument, ends: readonly Position[]): Promise<TextEdit[]> {
  const edits = (await Promise.all(ends.map((end) => arrowAt(document, end)))).flat();
  return [...new Map(edits.map((edit) => [document.offsetAt(edit.range.start), edit])).values()];
}

function arrowEndsIn({ document, contentChanges }: TextDocumentChangeEvent): Position[] {
  if (!workspace.getConfiguration("editor", document).get("formatOnType")) return [];
  return contentChanges
    .filter(({ text }) => text === "_" || text === "-")
    .map(({ range }) => range.start.translate(0, 1));
}

/** The language server says whether it is an arrow, and is still there. */
async function arrowAt(document: TextDocument, end: Position): Promise<TextEdit[]> {
  const options = { tabSize: 2, insertSpaces: true };
  const edits = await commands.executeCommand<TextEdit[] | undefined>(
    "vscode.executeFormatOnTypeProvider",
    document.uri,
    end,
    "-",
    options,
  );
  return edits ?? [];
}
