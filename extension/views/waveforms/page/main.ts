// The page of the timeline and the waveforms.
import { follow } from "../../kit/page/run";
import type { LayoutNews } from "../layout";
import { connectControls } from "./controls";
import { Panel } from "./panel";
import { Screen } from "./screen";

let frame = 0;
const panel = new Panel(() => {
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(() => screen.draw());
});
const screen = new Screen(panel);
connectControls(panel, screen);

new ResizeObserver(() => panel.resize(screen.ruler.clientWidth)).observe(screen.ruler);
window.addEventListener("focus", () => document.activeElement === document.body && screen.list.focus());

void follow<LayoutNews>(
  (run) => panel.show(run),
  ({ layout, selected }) => panel.adopt(layout, selected),
);
