import { join, resolve } from "node:path";
import { memoryFiles } from "../../../language/source/file-system";
import { projectRoot } from "../../../language/test/support/outside";
import { Recording } from "../../disk/recording";
import { build } from "../../disk/build";

export const inverter = "p a Vdd y 2 8\nn a y Gnd 2 4\n";

/** `a` rings while `en` is high. */
export const ring = `p en Vdd a\np c Vdd a\nn en a m\nn c m Gnd\np a Vdd b\nn a b Gnd\np b Vdd c\nn b c Gnd\n`;

/** The first file is the program. */
export function blueprintOfFiles(files, settings = {}) {
  return build(resolve(Object.keys(files)[0]), { files: memoryFiles(files), settings });
}

export function started(files, settings = {}) {
  return Recording.start(blueprintOfFiles(files, settings));
}

export function finished(files, settings = {}) {
  const recording = started(files, settings);
  recording.run();
  return recording;
}

export function example(name) {
  return build(join(projectRoot, "examples", name, `${name}.thy`));
}

/** Every link of an answer to "why?", depth first. With `role`, only those that links of that role lead to. */
export function linksOf(link, role = undefined) {
  const causes = (link.causes ?? []).filter((cause) => !role || cause.role === role);
  return [link, ...causes.flatMap((cause) => linksOf(cause, role))];
}
