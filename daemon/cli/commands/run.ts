import type { Command } from "commander";
import { UserError } from "../../../language/base/user-error";
import { kinds } from "../../machines/kinds";
import type { Engine } from "../../machines/machine-kind";
import { isStreamPath } from "../../stream/format/stream-path";
import { designOfFiles } from "../design-files";
import { addSettings, engineOption, examples, outputPath, settingsFrom, wholeNumber } from "../kit";
import { forceOption } from "../outputs";
import { runDesign, type RunOptions } from "../running";

interface Options extends RunOptions {
  readonly engine: Engine;
  readonly record?: string;
}

export function addRunCommand(program: Command): void {
  const allSettings = kinds.flatMap(({ settings }) => settings);
  const command = program
    .command("run")
    .description("run a design, recording it")
    .argument("<file>", kinds.flatMap(({ programEndings }) => programEndings).join(" "))
    .argument("[more...]", "a circuit's scripts or vectors, .prm file and .al files, in any order")
    .option("--record <out.tgs>", "keep the stream in this file, and not in the daemon's home", outputPath)
    .option("--vcd <out.vcd>", "write waveforms too", outputPath)
    .addOption(forceOption())
    .option("--until <moment>", "stop after this moment", wholeNumber)
    .option("--input <text>", "type this at the console, in place of standard input")
    .addOption(engineOption())
    .option("--no-daemon", "run in this process")
    .option("--json", "print one object that tells how it ended")
    .addHelpText(
      "after",
      examples(
        ["tarragon run counter.thy", "Run a circuit under counter.cmd"],
        ["tarragon run chip.sim reset.cmd --vcd chip.vcd", "Name the script, and write waveforms"],
        ["tarragon run scmos100.prm chip.sim chip.al -test.cmd", "Give the files as IRSIM takes them"],
        [
          "tarragon run sieve.dragon --until 1e6 --record sieve.tgs",
          "Keep a program's first million instructions",
        ],
      ),
    )
    .action((file: string, more: string[], options: Options) => {
      if (isStreamPath(file)) throw new UserError(`${file} is a stream; use 'tarragon replay' for it`);
      const { engine, record, force } = options;
      const design = designOfFiles([file, ...more], settingsFrom(options, allSettings));
      return runDesign({ ...design, engine, record, force, logFolder: process.cwd() }, options);
    });
  addSettings(command, allSettings);
}
