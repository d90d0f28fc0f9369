/** From the settings that choose a model and tune it, to the model. */
import { defaultWaveLimit } from "../network/network";
import { UserError } from "../../../../language/base/user-error";
import { defaultClassOptions } from "../../../../language/circuit/netlist/classes";
import { countOf, type Netlist } from "../../../../language/circuit/netlist/netlist";
import { genericParameters } from "../../../../language/circuit/parameters/generic";
import type { Parameters } from "../../../../language/circuit/parameters/parameters";
import type { ModelSettings } from "../../../../language/circuit/resolve/settings";
import type { RecordedModel } from "../design";

const modelNames = ["resistive", "ladder"] as const;
type ModelName = (typeof modelNames)[number];

const initialLevels = new Map<string, RecordedModel["initialLevel"]>([
  ["x", "X"],
  ["0", "0"],
  ["l", "0"],
  ["low", "0"],
  ["any", "any"],
]);

export function modelOf(netlist: Netlist, settings: ModelSettings, parameters?: Parameters): RecordedModel {
  const { classFactor = defaultClassOptions.classFactor, uniformStrength = false } = settings;
  const { stepLimit = defaultWaveLimit(countOf(netlist.nodes)) } = settings;
  const initialLevel = initialLevels.get((settings.initialLevel ?? "X").toLowerCase());
  if (!initialLevel) throw new UserError("the setting 'initialLevel' must be X, 0 or any");
  if (!(classFactor > 1 && classFactor < Infinity))
    throw new UserError("the setting 'classFactor' must be above 1");
  if (!(Number.isSafeInteger(stepLimit) && stepLimit >= 1))
    throw new UserError("the setting 'stepLimit' must be a whole number, and at least 1");
  const common = { ...defaultClassOptions, classFactor, uniformStrength, waveLimit: stepLimit, initialLevel };
  return modelNameOf(settings) === "ladder"
    ? { ...common, name: "ladder" }
    : { ...common, name: "resistive", parameters: parameters ?? genericParameters(netlist) };
}

export function modelNameOf({ model, classFactor, uniformStrength }: ModelSettings): ModelName {
  const tunesLadder = classFactor !== undefined || uniformStrength === true;
  if (model === undefined) return tunesLadder ? "ladder" : "resistive";
  const name = modelNames.find((known) => known === model.toLowerCase());
  if (!name) throw new UserError(`there is no model '${model}'; the models are ${modelNames.join(" and ")}`);
  if (tunesLadder && name !== "ladder")
    throw new UserError(
      `the settings 'classFactor' and 'uniformStrength' belong to the ladder model, not to '${name}'`,
    );
  return name;
}
