/** From a launch or attach configuration to a run. */
import { resolve } from "node:path";
import * as v from "valibot";
import {
  type Client,
  count,
  engines,
  isStreamPath,
  type Problem,
  type Run,
  type Settings,
  spellProblem,
  UserError,
} from "../client/index";
import type { Editor } from "./editor";

const configurationSchema = v.looseObject({
  program: v.optional(v.string()),
  stimulus: v.optional(v.string()),
  /** The folder that relative paths start from. */
  cwd: v.optional(v.string(), "."),
  engine: v.optional(v.picklist(engines)),
  record: v.optional(v.string()),
  /** Typed at the machine's console before it starts. */
  input: v.optional(v.string()),
  stopOnEntry: v.optional(v.boolean()),
  noDebug: v.optional(v.boolean()),
  /** Where to begin, paused. */
  moment: v.optional(count),
  subStep: v.optional(count),
  branch: v.optional(count),
  /** The id of the run to attach to. */
  run: v.optional(v.string()),
  /** Our own extension sets these three. */
  hasDecodedViews: v.optional(v.boolean(), false),
  selectsFrames: v.optional(v.boolean(), false),
  editorSettings: v.optional(v.record(v.string(), v.unknown())),
});

export type Configuration = v.InferOutput<typeof configurationSchema> & {
  readonly request: "launch" | "attach";
};

export function parseConfiguration(
  request: Configuration["request"],
  given: unknown,
  editor: Editor,
): Configuration {
  const parsed = v.safeParse(configurationSchema, given);
  if (parsed.success) {
    const { program, cwd } = parsed.output;
    return { ...parsed.output, request, program: program && editor.pathIn(program), cwd: editor.pathIn(cwd) };
  }
  const [issue] = parsed.issues;
  throw new UserError(
    `'${v.getDotPath(issue)}' in the ${request} configuration should be ${issue.expected}, not ${issue.received}`,
  );
}

export async function launchRun(
  client: Client,
  configuration: Configuration,
  settingNames: readonly string[],
  editor: Editor,
): Promise<Run> {
  const { engine, input, cwd, editorSettings } = configuration;
  const absolute = (path?: string): string | undefined =>
    path ? resolve(cwd, editor.pathIn(path)) : undefined;
  const program = absolute(configuration.program);
  if (!program) throw new UserError("the launch configuration needs a 'program': the file to run");
  if (isStreamPath(program)) return client.open(program, engine);
  const settings = Object.fromEntries(
    Object.entries(configuration).filter(([name]) => settingNames.includes(name)),
  ) as Settings;
  const { problems, run } = await client.start({
    program,
    stimulus: absolute(configuration.stimulus),
    settings,
    cwd,
    editorSettings,
    engine,
    record: absolute(configuration.record),
  });
  for (const problem of problems) editor.say("stderr", `${spellProblem(problem)}\n`);
  if (!run) throw new UserError(describeErrors(problems));
  if (input) await run.call("input", { input: { kind: "type", text: input } });
  return run;
}

/** Without an id, the latest run that is in use, or else the latest of all; of `program`, if that is given. */
export async function attachRun(client: Client, { run, program, cwd }: Configuration): Promise<Run> {
  if (run) return client.attach(run);
  const runs = (await client.runs()).filter((listed) => !program || listed.program === resolve(cwd, program));
  const chosen =
    runs.find(({ status }) => status === "running") ??
    runs.find(({ status }) => status === "paused") ??
    runs[0];
  if (!chosen)
    throw new UserError(
      `the daemon has no run${program ? ` of ${program}` : ""}; start one with 'tarragon run'`,
    );
  return client.attach(chosen.id);
}

function describeErrors(problems: readonly Problem[]): string {
  const [first, ...others] = problems.filter(({ severity }) => severity === "error");
  return `${spellProblem(first)}${others.length > 0 ? ` (and ${others.length} more)` : ""}`;
}
