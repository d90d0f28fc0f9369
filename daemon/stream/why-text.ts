import { describePoint } from "../machines/point";
import type { Link } from "./why";

type PathShortener = (path: string) => string;

/** An answer to "why?" as a tree in plain text. */
export function drawAnswer(answer: Link, shorten: PathShortener): string {
  return `${linesOf(answer, shorten).join("\n")}\n`;
}

/** A chain of single causes stays at one depth, or a long one would walk off the screen. */
function linesOf(link: Link, shorten: PathShortener): string[] {
  const { causes = [] } = link;
  const below = causes.flatMap((cause, index) => {
    const isLast = index === causes.length - 1;
    const [first, others] = causes.length === 1 ? ["↳ ", ""] : isLast ? ["└ ", "  "] : ["├ ", "│ "];
    return linesOf(cause, shorten).map((line, at) => (at === 0 ? first : others) + line);
  });
  return [describe(link, shorten), ...below];
}

function describe(
  { name, value, how, at, place, role, causes, repeated }: Link,
  shorten: PathShortener,
): string {
  const where = place ? `, ${shorten(place.file)}:${place.line}` : "";
  const rest = repeated ? " (explained elsewhere here)" : causes ? "" : " ...";
  return `${role === "control" ? "when " : ""}${name} = ${value}${how && `: ${how}`} [moment ${describePoint(at)}${where}]${rest}`;
}
