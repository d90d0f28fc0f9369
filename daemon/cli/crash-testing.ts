// The work of `tarragon crashtest`.
import { parse } from "node:path";
import { realFiles } from "../../language/source/real-files";
import { counted } from "../../language/base/counting";
import { Loader } from "../../language/source/loader";
import { UserError } from "../../language/base/user-error";
import { Recording } from "../disk/recording";
import {
  CrashTest,
  type CrashTestOptions,
  type CrashTestReport,
  type Violation,
} from "../machines/alpine/crashtest/crash-test";
import { alpineKind } from "../machines/alpine/kind";
import type { Blueprint } from "../machines/blueprint";
import { buildWith } from "../disk/build";
import { fail, print, printJson, settingsFrom, shown, tell, tellProblems } from "./kit";
import { ProgressBar } from "./progress";

interface Options extends CrashTestOptions {
  readonly record?: string;
  readonly json?: boolean;
}

export async function testCrashes(file: string, options: Options): Promise<void> {
  if (!/\.alpine$/i.test(file))
    throw new UserError(`cannot crash ${file}: only a .alpine workload has a disk`);
  if (options.seeds === 0) throw new UserError("--seeds must be at least 1");
  const settings = settingsFrom(options, alpineKind.settings);
  const { blueprint, problems } = buildWith(new Loader(realFiles), file, { settings });
  if (!tellProblems(problems) || !blueprint) return;
  const report = runShowingProgress(blueprint, options);
  const { crashes, duringRecovery, violation } = report;
  const failures = [
    ...(violation ? [failureOf(violation)] : []),
    ...report.failures.map(({ file, line, message }) => ({ file, line, message })),
  ];
  if (failures.length > 0) fail();
  if (!options.json)
    for (const { file, line, message } of failures) tell(`${shown(file)}:${line}: failure: ${message}`);
  const stream = violation
    ? saveViolation(blueprint, violation, options.record ?? `${parse(file).name}.crash.tgs`)
    : null;
  if (options.json)
    return printJson({ crashes, duringRecovery, violations: violation ? 1 : 0, failures, stream });
  const verdict = stream ? `a violation, saved as ${shown(stream)}` : "no violation";
  await print(`${counted(crashes, "crash point")}, ${duringRecovery} of them during recovery: ${verdict}\n`);
}

function failureOf({ file, line, crash, message }: Violation): {
  file: string;
  line: number;
  message: string;
} {
  return { file, line, message: `${message}, when the power fails ${crash}` };
}

function runShowingProgress(blueprint: Blueprint, options: Options): CrashTestReport {
  const workload = alpineKind.parseDesign(blueprint.design);
  const test = new CrashTest(workload, options);
  const progress = new ProgressBar("statements", workload.statements.length);
  for (; !test.isOver; test.advance()) progress.show(test.statementsDone);
  progress.clear();
  return test.report;
}

/** Runs the workload again, with the crashes and checks of the violation as its inputs. */
export function saveViolation(blueprint: Blueprint, { cues, lastMoment }: Violation, record: string): string {
  const recording = Recording.start(blueprint, { record });
  try {
    for (const { moment, input } of cues) {
      recording.run({ until: moment });
      recording.apply(input);
    }
    recording.run({ until: lastMoment });
    return recording.path ?? record;
  } finally {
    recording.close();
  }
}
