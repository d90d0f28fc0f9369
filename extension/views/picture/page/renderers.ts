import type { BoardPicture, Pictures } from "../../../../daemon/client";
import { html, type Child } from "../../kit/page/dom";
import { drawCircuit } from "./circuit";
import { drawLog } from "./log";
import { drawRing } from "./ring";
import { linkerFor, type Linker } from "./things";

const renderers: {
  [Machine in keyof Pictures]: (picture: Pictures[Machine], link: Linker) => Child[];
} = {
  circuit: drawCircuit,
  dragon: drawRing,
  alpine: drawLog,
  board: drawBoard,
};

/** `prefix` is that of the names of a board's part. */
export function draw<Machine extends keyof Pictures>(
  picture: (Pictures[Machine] & { machine: Machine }) | null,
  prefix = "",
): Child[] {
  return (picture && renderers[picture.machine]?.(picture, linkerFor(prefix))) ?? [];
}

function drawBoard({ parts }: BoardPicture): Child[] {
  return parts.map(({ name, picture }) =>
    html("section", { class: "part" }, html("h1", {}, name), ...draw(picture, `${name}.`)),
  );
}
