/** What the name of a device's model stands for. A setting decides, or else SPICE's `.model` card, or else the name. */
import { UserError } from "../../base/user-error";
import { matchesWildcards } from "../../base/wildcards";

const modelKinds = ["n", "p", "depletion", "wire", "ignored"] as const;
export type ModelKind = (typeof modelKinds)[number];

/** In order: the first that fits counts. */
const usualNames: readonly [RegExp, ModelKind][] = [
  [/^(nd|dep|dfet|dmos|ndep|depl|depletion)$|(fet|mos)_?dep/, "depletion"],
  [/n(fet|mos)|(^|_)nch|^(n|ne|nm|enh|efet|cmosn|mosn|modn|nenh)$/, "n"],
  [/p(fet|mos)|(^|_)pch|^(p|pe|pm|cmosp|mosp|modp|penh)$/, "p"],
  // Sky130's names before it was published, which courses still use.
  [/^n(short|lowvt|hv|pass|pd)($|_)/, "n"],
  [/^p(short|lowvt|highvt|hv|pu)($|_)/, "p"],
  [/(^|_)short$|res_generic|^lvsres$|^res_(top)?metal\d$|^(rm\d|tm\d+k|[np]tap1)$/, "wire"],
  [/diode|antenna/, "ignored"],
];

/** The setting `nch=n,pch*=p`. */
export class ModelMap {
  private readonly entries: { readonly pattern: string; readonly kind: ModelKind }[];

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
        if (kind) return { pattern: name, kind };
        throw new UserError(
          `in the setting 'models', '${entry.trim()}' should be a name, '=', and one of ${modelKinds.join(", ")}`,
        );
      });
  }

  kindOf(key: string): ModelKind | undefined {
    return this.entries.find(({ pattern }) => matchesWildcards(pattern, key))?.kind;
  }
}

export function kindByName(key: string): ModelKind | undefined {
  return usualNames.find(([pattern]) => pattern.test(key))?.[1];
}
