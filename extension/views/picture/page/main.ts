// The page of the machine's picture.
import type { CircuitPicture, LogPicture, RingPicture } from "../../../../daemon/client";
import type { Scene } from "../../kit/messages";
import { ask, Latest, listen, perform } from "../../kit/page/bridge";
import { button, fill, html, onKeys, welcome, type Child } from "../../kit/page/dom";
import { drawCircuit } from "./circuit";
import { drawLog } from "./log";
import { drawRing } from "./ring";
import { offering } from "./things";

interface BoardPicture {
  readonly parts: readonly { readonly name: string; readonly machine: string; readonly picture: unknown }[];
}

const main = html("main");
const chooser = button(
  "Choose What to Show (P)",
  "M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0zM10.3 10.3 14 14",
  () => perform("chooseFocus"),
);
const fetching = new Latest();
let scene: Scene | undefined;
let focus: string | undefined;

function draw(machine: string, picture: unknown, prefix = ""): Child[] {
  const offer = offering(prefix);
  if (machine === "circuit") return drawCircuit(picture as CircuitPicture, offer);
  if (machine === "dragon") return drawRing(picture as RingPicture, offer);
  if (machine === "alpine") return drawLog(picture as LogPicture, offer);
  return ((picture as Partial<BoardPicture> | null)?.parts ?? []).map((part) =>
    html(
      "section",
      { class: "part" },
      html("h1", {}, part.name),
      ...draw(part.machine, part.picture, `${prefix}${part.name}.`),
    ),
  );
}

async function refresh(): Promise<void> {
  const signal = fetching.begin();
  chooser.hidden = !scene || scene.machine === "dragon";
  if (!scene) return fill(main, [welcome("a picture of its machine")]);
  if (scene.state.moving) return;
  try {
    show(draw(scene.machine, await ask("picture", { focus }, { signal })));
  } catch (error) {
    show([
      html("p", { class: "faint", role: "alert" }, error instanceof Error ? error.message : String(error)),
    ]);
  }
}

/** The keyboard's place and each scroll bar's survive the redrawing. */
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
  Escape: () => {
    focus = undefined;
    void refresh();
  },
  ArrowDown: () => moveFocus(+1),
  ArrowUp: () => moveFocus(-1),
  p: () => perform("chooseFocus"),
});
listen((news) => {
  if (news.type === "scene") scene = news.scene;
  if (news.type === "focus") focus = news.name;
  void refresh();
});
