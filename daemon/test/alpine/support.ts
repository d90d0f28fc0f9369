import { join, resolve } from "node:path";
import { memoryFiles } from "../../../language/source/file-system";
import { projectRoot } from "../../../language/test/support/outside";
import { Recording } from "../../disk/recording";
import { crashTest } from "../../machines/alpine/crashtest/crash-test";
import { build } from "../../disk/build";

/** Statements may be separated by semicolons, which count as line ends. */
export function blueprintOf(text, settings = {}) {
  const path = resolve("/project/main.alpine");
  return build(path, { files: memoryFiles({ [path]: text.trim().replace(/ *; */g, "\n") }), settings });
}

export const examplePath = (name) => join(projectRoot, "examples", name);

export function recordingOf(text, settings = {}) {
  const recording = Recording.start(blueprintOf(text, settings));
  recording.run();
  return recording;
}

/** A run up to the first violation that `crashtest` finds, if it finds one. */
export function violationOf(blueprint, options) {
  const { violation } = crashTest(blueprint.design, options);
  if (!violation) return undefined;
  const recording = Recording.start(blueprint);
  for (const { moment, input } of violation.cues) {
    recording.run({ until: moment });
    recording.apply(input);
  }
  recording.run({ until: violation.lastMoment });
  return recording;
}

export const reportOf = (text, settings = {}) => recordingOf(text, settings).report();

/** `["3: message"]` */
export const listed = (findings) => findings.map(({ line, message }) => `${line}: ${message}`);

/** The Variables pane under one heading, as `name = value`. */
export function pane({ machine: { inspector } }, heading) {
  const { children } = inspector.scopes({ thread: 1, depth: 0 }).find(({ name }) => name === heading);
  return inspector
    .children(children.handle, 0, children.count)
    .map(({ name, value }) => `${name} = ${value}`);
}
