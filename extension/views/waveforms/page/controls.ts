// The keys, the buttons and the pointer. docs/views.md lists them.
import type { PageCommand } from "../../kit/messages";
import { perform } from "../../kit/page/run";
import { button, clamp, onDrag, onKeys } from "../../kit/page/dom";
import type { Panel } from "./panel";
import type { Screen } from "./screen";

const lens = "M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0zM10.3 10.3 14 14M5 7h4";

export function connectControls(panel: Panel, screen: Screen): void {
  const zoom = (factor: number) => () =>
    panel.look((viewport) => viewport.zoom(factor, panel.cursor.position.moment));
  const fit = (): void => panel.look((viewport) => viewport.fit());
  const step = (moments: number) => () => panel.goTo({ moment: panel.cursor.position.moment + moments });
  const about = (command: PageCommand) => () => panel.selectedRow && perform(command, panel.selectedRow);

  screen.place.addEventListener("click", () => perform("goToMoment"));
  screen.tools.append(
    button("Add a Signal (N)", "M8 3v10M3 8h10", () => perform("addSignal")),
    button("Previous Edge (Shift+Left)", "M1.5 12.5h3v-9h3M14.5 8H8M10.5 5.5 8 8l2.5 2.5", () =>
      panel.goToEdge(true),
    ),
    button("Next Edge (Shift+Right)", "M8.5 12.5h3v-9h3M1.5 8H8M5.5 5.5 8 8l-2.5 2.5", () =>
      panel.goToEdge(false),
    ),
    button("Zoom In (+)", `${lens}M7 5v4`, zoom(1 / 2)),
    button("Zoom Out (-)", lens, zoom(2)),
    button("Zoom to Fit (F)", "M1.5 3v10M14.5 3v10M4 8h8M6 6 4 8l2 2M10 6l2 2-2 2", fit),
    button("Set Marker A (A)", "M4 13 8 3l4 10M5.5 9.5h5", () => panel.toggleMarker("A")),
    button("Set Marker B (B)", "M5 3v10h3.5a2.6 2.6 0 0 0 0-5.3H5h3a2.3 2.3 0 0 0 0-4.7z", () =>
      panel.toggleMarker("B"),
    ),
    button("Bookmark This Moment (M)", "M4.5 2.5h7v11L8 10.5l-3.5 3z", () => perform("bookmark")),
    button("Export as VCD", "M8 2v8M5 7l3 3 3-3M2.5 11v2.5h11V11", () => perform("exportWaveforms")),
  );
  onKeys(screen.main, {
    ArrowLeft: step(-1),
    ArrowRight: step(+1),
    Home: () => panel.goTo({ moment: 0 }),
    End: () => panel.goTo({ moment: Infinity }),
    "Shift+ArrowLeft": () => panel.goToEdge(true),
    "Shift+ArrowRight": () => panel.goToEdge(false),
    "[": () => panel.timeline.goToMark(-1),
    "]": () => panel.timeline.goToMark(+1),
    "+": zoom(1 / 2),
    "=": zoom(1 / 2),
    "-": zoom(2),
    f: fit,
    z: () => zoomToMarkers(panel),
    a: () => panel.toggleMarker("A"),
    b: () => panel.toggleMarker("B"),
    g: () => perform("goToMoment"),
    m: () => perform("bookmark"),
    n: () => perform("addSignal"),
    Escape: () => panel.cancelSearch(),
  });
  onKeys(screen.list, {
    ArrowUp: () => panel.selectNeighbour(-1),
    ArrowDown: () => panel.selectNeighbour(+1),
    "Alt+ArrowUp": () => panel.moveSelected(-1),
    "Alt+ArrowDown": () => panel.moveSelected(+1),
    Delete: () => panel.removeSelected(),
    Backspace: () => panel.removeSelected(),
    " ": () => panel.toggleBits(),
    r: () => panel.nextRadix(),
    Enter: about("goToSource"),
    w: about("why"),
    p: about("chooseFocus"),
  });
  connectPointer(panel, screen);
  screen.list.addEventListener("dblclick", (event) => xIn(screen, event) < 0 && about("goToSource")());
}

function connectPointer(panel: Panel, screen: Screen): void {
  const { viewport } = panel;
  let isScrubbing = false;
  const point = (event: PointerEvent): void => {
    const x = xIn(screen, event);
    const isPress = event.type === "pointerdown";
    if (isPress) isScrubbing = x >= 0 && !event.shiftKey && !event.altKey;
    // A click just short of an edge means the edge.
    const slack = Math.min(0.3, (4 * viewport.length) / viewport.width);
    const moment = clamp(
      Math.floor(viewport.momentAt(clamp(x, 0, viewport.width - 5)) + slack),
      0,
      panel.cursor.frontier.moment,
    );
    if (isScrubbing && (isPress || moment !== panel.cursor.position.moment)) panel.goTo({ moment });
    else if (isPress && x >= 0) panel.toggleMarker(event.shiftKey ? "A" : "B", moment);
  };
  screen.list.addEventListener("pointerdown", ({ target }) => {
    if (!(target instanceof Element)) return;
    panel.select(target.closest<HTMLElement>(".row")?.dataset.name ?? panel.selected);
    if (target.matches(".twisty.open, .twisty.shut")) panel.toggleBits();
  });
  onDrag(screen.ruler, point);
  onDrag(screen.list, (event) => xIn(screen, event) < viewport.width && point(event));
  screen.main.addEventListener("wheel", (event) => turnWheel(panel, event, xIn(screen, event)), {
    passive: false,
  });
}

function turnWheel(panel: Panel, event: WheelEvent, x: number): void {
  const { deltaX, deltaY, ctrlKey, metaKey, shiftKey } = event;
  if (ctrlKey || metaKey) panel.look((viewport) => viewport.zoom(2 ** (deltaY / 200), viewport.momentAt(x)));
  else if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY))
    panel.look((viewport) => viewport.pan(deltaX || deltaY));
  else return;
  event.preventDefault();
}

function zoomToMarkers(panel: Panel): void {
  const { A, B } = panel.markers;
  if (A === undefined || B === undefined) return;
  const length = Math.abs(B - A) + 1;
  panel.look((viewport) => viewport.choose({ from: Math.min(A, B) - length / 20, length: length * 1.1 }));
}

/** Negative over the names. */
function xIn({ ruler }: Screen, { clientX }: MouseEvent): number {
  return clientX - ruler.getBoundingClientRect().left;
}
