// The page of the machine's picture.
import { messageOf } from "../../../../daemon/client/browser";
import type { ShownRun } from "../../kit/messages";
import { Latest } from "../../kit/page/bridge";
import { ask, follow, perform } from "../../kit/page/run";
import { button, fill, html, onKeys, welcome, type Child } from "../../kit/page/dom";
import type { FocusNews } from "../host";
import { draw } from "./renderers";

const main = html("main");
const chooser = button(
  "Choose What to Show (P)",
  "M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0zM10.3 10.3 14 14",
  () => perform("chooseFocus"),
);
const fetching = new Latest();
const shown: { run?: ShownRun; focus?: string } = {};

async function refresh(change: typeof shown): Promise<void> {
  const { run, focus } = Object.assign(shown, change);
  const signal = fetching.begin();
  chooser.hidden = !run || Boolean(run.presentation?.hasFixedPicture);
  if (!run) return fill(main, [welcome("a picture of its machine")]);
  if (run.state.moving) return;
  try {
    show(draw(await ask("picture", { focus }, { signal })));
  } catch (error) {
    show([html("p", { class: "faint", role: "alert" }, messageOf(error))]);
  }
}

/** Redraws, keeping the keyboard's focus and the scroll positions. */
function show(children: Child[]): void {
  const held = document.activeElement?.getAttribute("data-thing");
  const scrolled = Array.from(main.querySelectorAll(".sheet"), ({ scrollLeft }) => scrollLeft);
  fill(main, children);
  main.querySelectorAll(".sheet").forEach((sheet, index) => (sheet.scrollLeft = scrolled[index] ?? 0));
  if (document.hasFocus())
    things()
      .find(({ dataset }) => dataset.thing === held)
      ?.focus({ preventScroll: true });
  main.querySelector(".record.recovering")?.scrollIntoView({ block: "nearest" });
}

function things(): HTMLElement[] {
  return [...main.querySelectorAll<HTMLElement>("[data-thing]")];
}

function moveFocus(offset: number): void {
  const all = things();
  all.at((all.findIndex((thing) => thing === document.activeElement) + offset) % all.length)?.focus();
}

document.body.append(chooser, main);
onKeys(document.body, {
  Escape: () => refresh({ focus: undefined }),
  ArrowDown: () => moveFocus(+1),
  ArrowUp: () => moveFocus(-1),
  p: () => perform("chooseFocus"),
});
void follow<FocusNews>(
  (run) => refresh({ run }),
  ({ focus }) => refresh({ focus }),
);
