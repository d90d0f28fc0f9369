// VS Code drops the answer to "format on type" if another key has been pressed meanwhile. This asks again.
import {
  commands,
  window,
  workspace,
  type Disposable,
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
  /** The places just after each `_` and `-` that has been typed in the active editor. */
  let typed: { document: TextDocument; end: Position }[] = [];
  let timer: NodeJS.Timeout | undefined;

  const convert = async (): Promise<void> => {
    const editor = window.activeTextEditor;
    if (!editor) return;
    const { document } = editor;
    const { version } = document;
    const ends = typed.filter((one) => one.document === document).map(({ end }) => end);
    const edits = (await Promise.all(ends.map((end) => arrowAt(document, end)))).flat();
    // Whatever has changed the text has also set the timer again.
    if (document.version !== version) return;
    const distinct = new Map(edits.map((edit) => [document.offsetAt(edit.range.start), edit]));
    await editor.edit((builder) => distinct.forEach(({ range, newText }) => builder.replace(range, newText)));
    if (edits.length === 0) typed = [];
  };

  return workspace.onDidChangeTextDocument((event) => {
    const { document, reason } = event;
    if (!languageIds.includes(document.languageId)) return;
    // An arrow that has been undone is not wanted.
    typed = reason === undefined ? [...typed, ...arrowEndsIn(event).map((end) => ({ document, end }))] : [];
    clearTimeout(timer);
    if (typed.length > 0) timer = setTimeout(() => void convert().catch(ignore), quietMs);
  });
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
