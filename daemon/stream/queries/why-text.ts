import { describePoint } from "../../machines/point";
import type { Link } from "./why";

type PathShortener = (path: string) => string;

/** An answer to "why?" as a tree in plain text. */
export function drawAnswer(answer: Link, shorten: PathShortener): string {
  return `${linesOf(inReadingOrder(answer), shorten).join("\n")}\n`;
}

/** What is explained only once is explained where a reader meets it first, and not where the inquiry did. */
function inReadingOrder(answer: Link): Link {
  const keyOf = ({ name, at }: Link): string => `${describePoint(at)} ${name}`;
  const links = [answer];
  for (const { causes = [] } of links) for (const cause of causes) links.push(cause);
  const explanations = new Map(
    links.filter(({ causes }) => causes?.length).map((link) => [keyOf(link), link]),
  );
  const told = new Set<Link>();
  const arrange = (link: Link): Link => {
    const explanation = (link.repeated && explanations.get(keyOf(link))) || link;
    if (told.has(explanation)) return { ...link, causes: undefined, repeated: true };
    told.add(explanation);
    const { how, causes, repeated } = explanation;
    return { ...link, how, repeated, causes: causes?.map(arrange) };
  };
  return arrange(answer);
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

function describe(link: Link, shorten: PathShortener): string {
  const { name, value, how, role } = link;
  const subject = `${role === "control" ? "when " : ""}${name} = ${value}`;
  return `${subject}${how && `: ${how}`} [${describeWhere(link, shorten)}]${sequelOf(link)}`;
}

/** A link that was left open has the point at which it was read, and not the one at which it got its value. */
export function describeWhere({ at, place, causes, repeated, folded }: Link, shorten: PathShortener): string {
  const moment = `${causes || repeated || folded ? "" : "as of "}moment ${describePoint(at)}`;
  return place ? `${moment}, ${shorten(place.file)}:${place.line}` : moment;
}

function sequelOf({ causes, repeated, folded }: Link): string {
  if (repeated) return " (explained above)";
  if (folded) return " (an earlier turn of the loop) ...";
  return causes ? "" : " ...";
}
