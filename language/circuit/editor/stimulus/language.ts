import { isScript, resemblesScript } from "../../stimulus/recognize";
import type { Language } from "../../../editor/language";
import { Loader } from "../../../source/loader";
import { netlistEndings, namesakeOf } from "../../reader/endings";
import { patternsFor } from "./lookalikes";
import { OracleAnalysis } from "./oracle-analysis";
import { ScriptAnalysis } from "./script-analysis";
import { oracleEndings, scriptEndings } from "../../stimulus/read";

export const irsim: Language = {
  id: "irsim",
  endings: scriptEndings,
  recognizes: (file, files) =>
    isScript(file) &&
    (resemblesScript(file) || namesakeOf(file.path, netlistEndings, new Loader(files)) !== undefined),
  analyze: (file, project) => new ScriptAnalysis(file, project),
  lookalikes: patternsFor,
  spell: (name) => (/^[^\s*{}:-][^\s*{}:]*$/.test(name) ? name : undefined),
};

export const oracle: Language = {
  id: "oracle",
  endings: oracleEndings,
  analyze: (file, project) => new OracleAnalysis(file, project),
  lookalikes: patternsFor,
  spell(name) {
    if (/^[^\s()=|${}:]+$/.test(name) && !name.includes("--")) return name;
    return /^[^$\n]+$/.test(name) ? `$${name}$` : undefined;
  },
};
