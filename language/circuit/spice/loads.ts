/** Loads whose contests the built-in resistances may decide otherwise than the `.model` cards would. */
import type { Caveat } from "../reader/caveats";
import { Channels } from "../netlist/channels";
import { Level, type Netlist, TransistorType } from "../netlist/netlist";
import { tidy } from "../netlist/numbers";
import { genericParameters } from "../parameters/generic";
import { gainRatio, type Typical } from "./models";

type Type = "n" | "p";

export function* misjudgedLoadsIn(
  netlist: Netlist,
  typical: Partial<Record<Type, Typical>>,
): Iterable<Caveat> {
  if (!typical.n?.gain && !typical.p?.gain) return;
  const strength = { n: strengthOf("n", netlist, typical.n), p: strengthOf("p", netlist, typical.p) };
  const channels = new Channels(netlist);
  for (const { node: rail, level } of netlist.fixed) {
    if (level === Level.unknown) continue;
    const [own, rival]: Type[] = level === Level.high ? ["p", "n"] : ["n", "p"];
    const isRival = (one: number): boolean => channels.typeOf(one) === TransistorType[rival];
    for (const load of channels.at(rail)) {
      const isResistor = Boolean(channels.ohmsOf(load));
      const isTiedOn = channels.typeOf(load) === TransistorType[own] && channels.isAlwaysOn(load);
      const ratio = strength[rival] / (isResistor ? 1 : strength[own]);
      if (!(isResistor || isTiedOn) || !(Math.max(ratio, 1 / ratio) >= gainRatio)) continue;
      const node = channels.across(load, rail);
      if (channels.supplyLevel(node) !== undefined || !channels.at(node).some(isRival)) continue;
      const message = (): string =>
        `by the .model cards, ${rival} devices are ${tidy(ratio, 2)} times as strong against this load as a run takes them to be, ` +
        "so the contest may end otherwise than in SPICE; " +
        "a .prm file with the process's resistances cures that";
      yield { code: "ignored-gain", place: channels.elementOf(load).place, message };
    }
  }
}

/** What a square conducts by its card, with its drain at half the supply, over what a run assumes. NaN if unknown. */
function strengthOf(type: Type, netlist: Netlist, typical?: Typical): number {
  const use = type === "n" ? "dynamic-low" : "dynamic-high";
  const { samples } = genericParameters(netlist);
  const assumed = samples.find((sample) => sample.device === `${type}-channel` && sample.use === use);
  if (!typical || !assumed) return NaN;
  const half = netlist.supplyVolts / 2;
  const overdrive = netlist.supplyVolts - (typical.threshold || 0);
  const across = Math.min(half, overdrive);
  const amperes = typical.gain * (overdrive - across / 2) * across;
  return overdrive > 0 ? (assumed.ohms * amperes) / half : NaN;
}
