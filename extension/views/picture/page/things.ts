// What can be pointed at in a picture. Each thing takes the focus, and has the same keys and context menu.
import type { PageCommand, Subject } from "../../kit/messages";
import { perform } from "../../kit/page/run";
import { menuFor, onKeys } from "../../kit/page/dom";

/** Makes `element` a link to `subject`, which does `command` when it is clicked. */
export type Linker = <Thing extends Element>(element: Thing, subject: Subject, command: PageCommand) => Thing;

/** `prefix` turns the names of one part of a board into the board's. */
export function linkerFor(prefix: string): Linker {
  return (element, given, command) => {
    const subject = { ...given, name: prefix + given.name };
    const isPlace = command === "goToSource";
    const attributes = {
      tabindex: 0,
      role: "button",
      "data-thing": subject.name,
      ...menuFor(isPlace ? "place" : "stored", subject),
    };
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    const doing = (chosen: PageCommand) => () => perform(chosen, subject);
    element.addEventListener("click", doing(command));
    onKeys(element, { Enter: doing(command), " ": doing(command) });
    if (!isPlace) onKeys(element, { w: doing("why"), n: doing("addSignal"), s: doing("goToSource") });
    return element;
  };
}

/** The theme has few colours for charts, so they come round again. */
export function hueOf(index: number): string {
  return `hue-${index % 5}`;
}
