// For a page that shows the run being debugged.
import type { Position } from "../../../../daemon/client";
import type { PageCommand, RunPageMethods, ShownRun, Subject } from "../messages";
import { callerOf } from "./bridge";

export const ask = callerOf<RunPageMethods>();

/** The extension ends every call when the view is hidden. A page that outlives that must ask again. */
export async function follow<News>(
  show: (run?: ShownRun) => void,
  hear: (news: News) => void,
): Promise<never> {
  const call = callerOf<RunPageMethods<News>>();
  for (;;)
    await call(
      "follow",
      {},
      { onPart: (part) => void ("news" in part ? hear(part.news) : show(part.shown)) },
    );
}

let isSeeking = false;
let isLeaving = false;

export function perform(command: PageCommand, subject?: Subject): void {
  isLeaving = true;
  void ask("perform", { command, subject });
}

/** Moves the time cursor that the debugger and all the views share. */
export async function seek(target: Partial<Position>): Promise<void> {
  isSeeking = true;
  await ask("seek", target).finally(() => (isSeeking = false));
}

// VS Code gives the focus to the editor at every stop, which would leave the next arrow key to move the text cursor.
// So focus that is lost during a seek is taken back, unless the user has shown signs of leaving.
window.addEventListener("keydown", () => (isLeaving = false), true);
window.addEventListener("keydown", (event) => (isLeaving ||= !event.defaultPrevented));
document.documentElement.addEventListener("pointerdown", () => (isLeaving = false), true);
document.documentElement.addEventListener("pointerleave", () => (isLeaving = true));
window.addEventListener("contextmenu", () => (isLeaving = true));
// A window cannot take the focus in the event in which it loses it.
window.addEventListener("blur", () => isSeeking && !isLeaving && setTimeout(() => window.focus()));
