/** What a model's name stands for. A setting decides, or else its `.model` card, or else the name itself. */
import { UserError } from "../source/user-error";
import { assignmentTo, type Card, keyOf } from "./cards";
import { numberOf } from "./expression";

const modelKinds = ["n", "p", "depletion", "wire", "ignored"] as const;
export type ModelKind = (typeof modelKinds)[number];

/** In order: the first that fits counts. */
const usualNames: readonly [RegExp, ModelKind][] = [
  [/^(nd|dep|dfet|dmos|ndep|depl|depletion)$|(fet|mos)_?dep/, "depletion"],
  [/n(fet|mos)|(^|_)nch|^(n|ne|nm|enh|efet|cmosn|mosn|modn|nenh)$/, "n"],
  [/p(fet|mos)|(^|_)pch|^(p|pe|pm|cmosp|mosp|modp|penh)$/, "p"],
  [/(^|_)short$|res_generic/, "wire"],
  [/diode|antenna/, "ignored"],
];

/** The setting `nch=n,pch*=p`. */
export class ModelMap {
  private readonly entries: { readonly parts: string[]; readonly kind: ModelKind }[];

  constructor(setting = "") {
    this.entries = setting
      .split(",")
      .filter((entry) => entry.trim() !== "")
      .map((entry) => {
        const [name, given] = entry
          .toLowerCase()
          .split("=")
          .map((part) => part.trim());
        const kind = modelKinds.find((known) => known === given);
        if (kind) return { parts: name.split("*"), kind };
        throw new UserError(
          `in the setting 'models', '${entry.trim()}' should be a name, '=', and one of ${modelKinds.join(", ")}`,
        );
      });
  }

  kindOf(key: string): ModelKind | undefined {
    return this.entries.find(({ parts }) => fits(key, parts))?.kind;
  }
}

/** Whether the name is these parts in order, with anything between them. */
function fits(name: string, parts: readonly string[]): boolean {
  if (parts.length === 1) return name === parts[0];
  let end = parts[0].length;
  for (const part of parts.slice(1, -1)) {
    const start = name.indexOf(part, end);
    if (start < 0) return false;
    end = start + part.length;
  }
  return name.startsWith(parts[0]) && name.slice(end).endsWith(parts[parts.length - 1]);
}

export function kindByName(key: string): ModelKind | undefined {
  return usualNames.find(([pattern]) => pattern.test(key))?.[1];
}

/** An n device that conducts with no voltage on its gate is a depletion one. */
export function kindByCard(card: Card): ModelKind | undefined {
  const type = keyOf(card.fields[1]);
  if (type !== "nmos") return type === "pmos" ? "p" : undefined;
  const threshold = (assignmentTo(card, "vto") ?? assignmentTo(card, "vt0"))?.value.at(0);
  return threshold && numberOf(threshold.text) < 0 ? "depletion" : "n";
}
