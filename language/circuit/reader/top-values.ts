import { UserError } from "../../base/user-error";
import { closest, didYouMean } from "../../source/suggest";

/** For a name that `--set` gives and the top circuit does not have. */
export function noSuchParameter(name: string, known: readonly string[]): UserError {
  const others = known.length === 0 ? "; it has none" : `; it has ${known.slice(0, 20).join(", ")}`;
  const hint = didYouMean(closest(name, known)) || others;
  return new UserError(`the top circuit has no parameter '${name}' to set${hint}`);
}

/** `number` is what the netlist's format makes of `text`. */
export function requireNumber(name: string, text: string, number: number): number {
  if (Number.isFinite(number)) return number;
  throw new UserError(`the parameter '${name}' cannot be set to '${text}', which is not a number`);
}
