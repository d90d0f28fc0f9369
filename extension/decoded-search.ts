// VS Code's Find in Files passes over raw Tioga files as binary. This searches their text.
import {
  CancellationTokenSource,
  Range,
  Uri,
  window,
  workspace,
  type Disposable,
  type QuickPickItem,
} from "vscode";
import { command, ignore } from "./commands";
import type { LanguageService, Match } from "./language-service";

interface MatchItem extends QuickPickItem {
  readonly match: Match;
}

export function offerSearch(service: LanguageService): Disposable {
  let last = "";
  return command("findInFiles", async () => {
    const editor = window.activeTextEditor;
    const picker = window.createQuickPick<MatchItem>();
    let searching = new CancellationTokenSource();
    const search = async (text: string): Promise<void> => {
      searching.cancel();
      searching = new CancellationTokenSource();
      const { token } = searching;
      picker.busy = true;
      const matches = await service.search((last = text), token);
      if (token.isCancellationRequested) return;
      picker.items = matches.map(itemOf);
      picker.title = text === "" ? undefined : `Lines found: ${matches.length}`;
      picker.busy = false;
    };
    picker.placeholder = "Text to find in Tioga files and Tarragon's other sources";
    picker.value = editor?.document.getText(editor.selection) || last;
    picker.onDidChangeValue((text) => search(text).catch(ignore));
    picker.onDidAccept(() => picker.selectedItems.forEach(({ match }) => show(match)));
    picker.onDidHide(() => {
      searching.cancel();
      picker.dispose();
    });
    picker.show();
    await search(picker.value).catch(ignore);
  });
}

function itemOf(match: Match): MatchItem {
  const file = workspace.asRelativePath(Uri.parse(match.uri).fsPath);
  return { label: match.text, description: `${file}:${match.range.start.line + 1}`, alwaysShow: true, match };
}

function show({ uri, range: { start, end } }: Match): void {
  const selection = new Range(start.line, start.character, end.line, end.character);
  void window.showTextDocument(Uri.parse(uri), { selection });
}
