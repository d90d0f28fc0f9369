/** What `tarragon run` does, whether the run is in the daemon or in this process. */
import { flagFor } from "../../language/base/setting";
import { UserError } from "../../language/base/user-error";
import type { Run } from "../client/attached-run";
import type { Started } from "../client/client";
import { checkOutput, type Output } from "../disk/output";
import { realPathOf } from "../store/durable";
import type { RunListing, RunState, StartRequest } from "../protocol/protocol";
import { kindFor } from "../disk/build";
import type { MachineKind } from "../machines/machine-kind";
import type { Report } from "../stream/queries/report";
import type { Journey } from "../stream/timeline/travel";
import { Commentary } from "./commentary";
import { Keyboard } from "./keyboard";
import { fail, interruptedStatus, interruption, printJson, shown, tell, tellProblems } from "./kit";
import { waveforms } from "./output-kinds";
import { writeOutput } from "./outputs";

export interface RunOptions {
  readonly daemon: boolean;
  readonly until?: number;
  readonly vcd?: string;
  readonly force?: boolean;
  readonly input?: string;
  readonly json?: boolean;
}

export async function runDesign(request: StartRequest, options: RunOptions): Promise<void> {
  checkFlags(kindFor(request.program), request, options);
  // Starting a run replaces the stream that it is recorded to, so whatever can be refused is refused first.
  checkedWaveFile(options, []);
  const host = (options.daemon ? await daemonHost() : undefined) ?? ownHost;
  try {
    const { problems, run } = await host.start(request);
    if (!tellProblems(problems) || !run) return;
    for (const notice of run.description.notices) tell(`tarragon: ${notice}`);
    try {
      const { failures } = await carryOut(run, options);
      if (failures.length > 0 && !request.record && !options.json) await tellWhereItIs(run, host);
    } finally {
      await run.release();
    }
  } finally {
    host.close();
  }
}

function checkFlags(
  kind: MachineKind,
  { settings = {}, record }: StartRequest,
  { input, vcd }: RunOptions,
): void {
  if (record !== undefined && vcd !== undefined && realPathOf(record) === realPathOf(vcd))
    throw new UserError(`--vcd would replace the stream ${vcd}; choose another name`);
  if (input !== undefined && !kind.hasKeyboard)
    throw new UserError(`the ${kind.name} machine has no keyboard for --input`);
  const foreign = Object.keys(settings).find((given) => !kind.settings.some(({ name }) => name === given));
  if (foreign) throw new UserError(`the ${kind.name} machine has no setting ${flagFor(foreign)}`);
}

function checkedWaveFile({ vcd, force }: RunOptions, sources: readonly string[]): Output | undefined {
  if (vcd === undefined) return undefined;
  const output = { path: vcd, kind: waveforms, askedBy: "--vcd", force, sources };
  checkOutput(output);
  return output;
}

/** After a surprise, the next thing to do is to ask why, and that needs the stream. */
async function tellWhereItIs(run: Run, host: Host): Promise<void> {
  const listed = (await host.runs()).find(({ id }) => id === run.id);
  if (listed) tell(`its stream is ${shown(listed.stream)}, until newer runs push it out`);
}

interface Host {
  start(request: StartRequest): Promise<Started>;
  runs(): Promise<RunListing[]>;
  close(): void;
}

const ownHost: Host = {
  async start(request) {
    const { startRun } = await import("../service/worker/begin");
    const { localRun } = await import("../service/worker/local-run");
    const { problems, run } = startRun(request);
    return { problems, run: run && localRun(run) };
  },
  runs: async () => [],
  close() {},
};

async function daemonHost(): Promise<Host | undefined> {
  const { Client, NoDaemon } = await import("../client/index");
  try {
    return await Client.connect();
  } catch (error) {
    if (!(error instanceof NoDaemon)) throw error;
    tell(`tarragon: running without the daemon, since ${error.message}`);
    return undefined;
  }
}

async function carryOut(run: Run, options: RunOptions): Promise<Report> {
  const waves = checkedWaveFile(options, run.description.sources);
  const signal = interruption();
  const commentary = new Commentary(options, run.description.hasKeyboard ? "console" : "script");
  const keyboard = await Keyboard.connect(run, options.input, signal);
  await runToItsStop(run, options, { commentary, keyboard }, signal).finally(() => keyboard.close());
  const report = await keyboard.amend(await run.call("report", {}));
  if (waves) await writeOutput(waves, (onPart, signal) => run.call("vcd", {}, { onPart, signal }));
  if (options.json) await printJson(report);
  else await commentary.conclude(report);
  fail(signal.aborted ? interruptedStatus : report.exitStatus);
  return report;
}

async function runToItsStop(
  run: Run,
  { until }: RunOptions,
  { commentary, keyboard }: { commentary: Commentary; keyboard: Keyboard },
  signal: AbortSignal,
): Promise<void> {
  const travel = (journey: Journey): Promise<RunState> =>
    run
      .call("travel", journey, { signal, onPart: (progress) => commentary.hear(progress) })
      .finally(() => commentary.bar.clear());
  for (;;) {
    const { halt } = await keyboard.accompany(travel, until);
    if (halt?.reason !== "pause" || signal.aborted) return;
    tell("tarragon: a debugger has paused the run; it resumes when the debugger continues or disconnects");
    await run.alone(signal);
    if (signal.aborted) return;
    await run.call("seek", {});
  }
}
