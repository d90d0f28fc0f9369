// The Dragon's ring of registers, with the frames that live in it.
import type { RingFrame, RingPicture } from "../../../../daemon/client";
import { grouped } from "../../../../daemon/client/browser";
import { classes, html, svg, type Child } from "../../kit/page/dom";
import { hueOf, type Linker } from "./things";

const inner = 92;
const outer = 124;
const edge = 156;

export function drawRing(picture: RingPicture, link: Linker): Child[] {
  const { frames, moreFrames, userMode, trapsEnabled } = picture;
  const resident = frames.filter(({ isSpilled }) => !isSpilled).length;
  const spilled = frames.length - resident + moreFrames;
  // Counted from the outermost, a frame keeps its colour while others come and go above it.
  const hueOfFrame = (frame: number): string => hueOf(frames.length + moreFrames - 1 - frame);
  const cards = frames.flatMap((frame, index) =>
    frame.isSpilled ? [] : card(picture, index, hueOfFrame(index), link),
  );
  return [
    html(
      "h2",
      {},
      "The register ring",
      html("small", {}, `${userMode ? "user" : "kernel"} mode · traps ${trapsEnabled ? "on" : "off"}`),
    ),
    html(
      "div",
      { class: "ring-and-frames" },
      ring(picture, hueOfFrame, [
        `${resident} ${resident === 1 ? "frame" : "frames"}`,
        spilled > 0 ? `and ${grouped(spilled)} in memory` : "none in memory",
      ]),
      html(
        "div",
        { class: "frames" },
        ...cards,
        spilled > 0 &&
          html("p", { class: "faint" }, `Spilled to memory: ${namesOf(frames.slice(resident), moreFrames)}`),
      ),
    ),
  ];
}

function ring(picture: RingPicture, hueOfFrame: (frame: number) => string, caption: string[]): SVGElement {
  const { registers, s, l, sLimit, zoneWords, trapsEnabled } = picture;
  const at = (register: number, radius: number): number[] => {
    const angle = (register / registers.length) * 2 * Math.PI;
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  };
  const sector = (from: number, to: number, near: number, far: number): string =>
    `M${at(from, far)}A${far} ${far} 0 0 1 ${at(to, far)}L${at(to, near)}A${near} ${near} 0 0 0 ${at(from, near)}Z`;
  const text = (words: string, [x, y]: number[], kind: string): SVGElement =>
    svg("text", { class: kind, x, y }, words);
  const pointer = (name: string, register: number, radius: number, side: number): SVGElement =>
    svg(
      "g",
      { class: "pointer" },
      svg("path", {
        d: `M${at(register + 0.5, radius + side * 2)}L${at(register - 0.4, radius + side * 11)}L${at(register + 1.4, radius + side * 11)}Z`,
      }),
      text(name, at(register + 0.5, radius + side * 21), "letter"),
    );
  const cells = registers.map(({ value, frame, name }, index) =>
    svg(
      "path",
      {
        class: classes("cell", frame !== null && hueOfFrame(frame)),
        d: sector(index + 0.1, index + 0.9, inner, outer),
      },
      svg("title", {}, `Stack[${index}]${name === null ? "" : `, ${name}`} = ${value | 0}`),
    ),
  );
  const isClearOfS = (register: number): boolean => Math.abs(((register - s + 192) % 128) - 64) > 3;
  return svg(
    "svg",
    {
      class: "ring",
      viewBox: `${-edge} ${-edge} ${2 * edge} ${2 * edge}`,
      role: "img",
      "aria-label": `S is ${s}, and L is ${l}`,
    },
    ...cells,
    trapsEnabled &&
      svg(
        "path",
        { class: "zone", d: sector(sLimit, sLimit + zoneWords, outer + 3, outer + 6) },
        svg("title", {}, "If S comes here, the stack overflows"),
      ),
    ...[0, 32, 64, 96]
      .filter(isClearOfS)
      .map((register) => text(String(register), at(register + 0.5, outer + 17), "faint")),
    pointer("S", s, outer, +1),
    pointer("L", l, inner, -1),
    text(caption[0], [0, -9], "count"),
    text(caption[1], [0, 13], "faint"),
  );
}

function card({ frames, registers }: RingPicture, index: number, hue: string, link: Linker): HTMLElement {
  const { name, l, size, file, line } = frames[index];
  const title = html("h3", {}, name, html("small", {}, `L = ${l}`));
  const rows = Array.from({ length: size }, (_, offset) => (l + offset) % registers.length)
    .filter((register) => registers[register].frame === index)
    .map((register) => {
      const { name: label, value } = registers[register];
      const row = html(
        "div",
        {
          class: "register",
          title: `Stack[${register}] = 0x${value.toString(16).toUpperCase()}. Click to ask why.`,
        },
        html("span", {}, label ?? ""),
        html("b", {}, String(value | 0)),
      );
      return link(row, { name: `Stack[${register}]` }, "why");
    });
  const place = file !== null && line !== null && { file, line, column: 1 };
  return html(
    "section",
    { class: `frame ${hue}` },
    place ? link(title, { name, place }, "goToSource") : title,
    ...rows,
  );
}

function namesOf(frames: readonly RingFrame[], more: number): string {
  const names = [...new Set(frames.map(({ name }) => name))];
  return `${names.join(", ")}${more > 0 ? ", …" : ""}`;
}
