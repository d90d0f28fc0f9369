import { comparePoints, earlierOf } from "../../../machines/point";
import { type Branch, pointOf } from "../../timeline/history";
import type { InputEvent } from "../../format/stream-event";
import type { Difference } from "./difference";

/** Two recordings that look the same from outside still differ if one was given something that the other was not. */
export function firstOddInput(before: Branch, now: Branch): Difference | undefined {
  const sharedEnd = earlierOf(before.frontier, now.frontier);
  const [old, fresh] = [before, now].map(({ inputs }) =>
    inputs.filter((event) => comparePoints(event, sharedEnd) <= 0),
  );
  const textOf = (event?: InputEvent): string => (event ? JSON.stringify(event.input) : "nothing");
  for (let index = 0; index < Math.max(old.length, fresh.length); index++) {
    const was = old.at(index);
    const is = fresh.at(index);
    if (textOf(was) === textOf(is)) continue;
    return {
      kind: "input",
      message: `the run is now given ${textOf(is)}; it was given ${textOf(was)}`,
      ...pointOf(is ?? old[index]),
    };
  }
  return undefined;
}
