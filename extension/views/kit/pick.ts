import { window, type QuickPickItem } from "vscode";

/** A quick pick whose items follow what is typed. Undefined if the user declines. */
export function pickAsTyped<Item extends QuickPickItem>(
  options: { title: string; placeholder: string; value?: string },
  itemsFor: (typed: string) => Item[],
): Promise<Item | undefined> {
  const pick = Object.assign(window.createQuickPick<Item>(), options);
  pick.items = itemsFor(pick.value.trim());
  return new Promise<Item | undefined>((resolve) => {
    pick.onDidChangeValue((typed) => (pick.items = itemsFor(typed.trim())));
    pick.onDidAccept(() => resolve(pick.selectedItems.at(0)));
    pick.onDidHide(() => resolve(undefined));
    pick.show();
  }).finally(() => pick.dispose());
}
