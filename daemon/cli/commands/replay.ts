import type { Command } from "commander";
import { counted } from "../../../language/base/counting";
import { checkOutput, type Output } from "../../disk/output";
import { describePoint, endOf } from "../../machines/point";
import type { Branch } from "../../stream/timeline/history";
import { perform, performInBatches } from "../../stream/timeline/task";
import type { Timeline } from "../../stream/timeline/timeline";
import { writeVcd } from "../../stream/queries/vcd";
import { type Verification, verify } from "../../stream/queries/verify";
import { Commentary } from "../commentary";
import { glanceAt } from "../glance";
import { examples, fail, outputPath, printJson, tell, wholeNumber } from "../kit";
import { waveforms } from "../output-kinds";
import { forceOption, writeOutput } from "../outputs";
import { ProgressBar } from "../progress";
import { openStream, recordedPoint, streamCommand, type StreamOptions } from "../streams";

interface Options extends StreamOptions {
  readonly to?: number;
  readonly verify?: boolean;
  readonly vcd?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

export function addReplayCommand(program: Command): void {
  streamCommand(program, "replay")
    .description("show a recorded run at its end, or at any moment")
    .option("--to <moment>", "stop after this moment, and show the state there", wholeNumber)
    .option("--verify", "run it all again from the start, and compare every recorded digest")
    .option("--vcd <out.vcd>", "write its waveforms, up to that moment", outputPath)
    .addOption(forceOption())
    .option("--json", "print the object that `run --json` prints")
    .addHelpText(
      "after",
      examples(
        ["tarragon replay counter.tgs --to 12", "See the circuit as it was at moment 12"],
        ["tarragon replay counter.tgs --verify --engine reference", "Check the run against the other engine"],
      ),
    )
    .action(replay);
}

async function replay(path: string, options: Options): Promise<void> {
  const { recording, branch } = await openStream(path, options);
  const { timeline } = recording;
  const target = recordedPoint(branch, options.to === undefined ? undefined : endOf(options.to));
  const { vcd, force } = options;
  const waves: Output | undefined =
    vcd === undefined ? undefined : { path: vcd, kind: waveforms, askedBy: "--vcd", force, sources: [path] };
  if (waves) checkOutput(waves);
  const mustVerify = options.verify || recording.isOfAnotherModel;
  const verification = mustVerify ? await verifyAloud(timeline, branch) : undefined;
  await perform(timeline.seek(target, branch.id));
  const report = recording.report();
  if (waves)
    await writeOutput(waves, (write, signal) =>
      performInBatches<string>(
        (add) => writeVcd(timeline, { to: target.moment }, add),
        (pieces) => write(pieces.join("")),
        signal,
      ),
    );
  if (options.json) await printJson({ ...report, verification });
  else {
    const source = timeline.blueprint.kind.hasKeyboard ? "replayedConsole" : "script";
    await new Commentary({}, source).conclude(report, [
      ...(options.to === undefined ? [] : glanceAt(timeline.machine.inspector)),
      ...(verification && !verification.parting
        ? [`verified: ${counted(verification.matched, "recorded digest")} matched`]
        : []),
    ]);
  }
  if (report.exitStatus) fail(report.exitStatus);
  if (options.verify && verification?.parting) fail();
}

async function verifyAloud(timeline: Timeline, branch: Branch): Promise<Verification> {
  const bar = new ProgressBar("moments", branch.frontier.moment);
  const verification = await perform(verify(timeline, branch, (moment) => bar.show(moment)));
  bar.clear();
  const { parting } = verification;
  if (parting) {
    tell(
      `tarragon: the replay diverges from the record by moment ${describePoint(parting)}: it gives ${parting.replayed}, not ${parting.recorded}`,
    );
  }
  return verification;
}
