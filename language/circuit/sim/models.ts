/** What the model of an `x` record is: by the setting `models`, or else the parameters, or else its name. */
import { kindByName, type ModelKind, ModelMap } from "../reader/models";
import { type Passive, passiveByName } from "../reader/passives";
import type { ReadOptions } from "../reader/reader";
import type { DeviceModel } from "../parameters/parameters";

export type Model = ModelKind | Passive;

const declaredKinds = new Map<string, ModelKind>([
  ["nfet", "n"],
  ["pfet", "p"],
  ["diode", "ignored"],
]);

/** A `device` line gives picofarads for each square centimicron. */
const femtofaradsPerDeclaredUnit = 1e7;

export class SimModels {
  private readonly setting: ModelMap;
  private readonly declared: ReadonlyMap<string, DeviceModel>;
  private readonly known = new Map<string, Model | undefined>();

  constructor({ models, parameters }: ReadOptions) {
    this.setting = new ModelMap(models);
    this.declared = new Map(parameters?.devices.map((device) => [device.model, device]));
  }

  find(key: string): Model | undefined {
    if (!this.known.has(key)) {
      const declared = this.declared.get(key);
      const model = this.setting.kindOf(key) ?? (declared && modelOf(declared));
      this.known.set(key, model ?? passiveByName(key) ?? kindByName(key));
    }
    return this.known.get(key);
  }
}

function modelOf({ kind, value }: DeviceModel): Model | undefined {
  if (value === undefined) return declaredKinds.get(kind);
  if (kind === "resistor") return { kind, ohmsPerSquare: value };
  if (kind === "capacitor") return { kind, femtofaradsPerSquareMicron: value * femtofaradsPerDeclaredUnit };
  return declaredKinds.get(kind);
}
