import type { Language } from "../editor/language";
import { ConfigurationAnalysis } from "./configuration/analysis";
import { MesaAnalysis } from "./editor/analysis";
import { isIdentifier } from "./editor/modules";
import { configurationVocabulary, moduleVocabulary } from "./syntax/scan";

export const mesa: Language = {
  id: "mesa",
  endings: [".mesa"],
  analyze: (file, project) => new MesaAnalysis(file, project),
  spell: (name) => (isIdentifier(name) && !moduleVocabulary.has(name) ? name : undefined),
};

export const mesaConfiguration: Language = {
  id: "mesa-config",
  endings: [".config"],
  analyze: (file, project) => new ConfigurationAnalysis(file, project),
  spell: (name) => (isIdentifier(name) && !configurationVocabulary.has(name) ? name : undefined),
};
