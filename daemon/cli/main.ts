#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { messageOf, systemCodeOf, UserError } from "../../language/source/user-error";
import { release } from "../stream/release";
import { addAsmCommand } from "./commands/asm";
import { addCheckCommand } from "./commands/check";
import { addCompileCommand } from "./commands/compile";
import { addDaemonCommand } from "./commands/daemon";
import { addDapCommand } from "./commands/dap";
import { addDiffCommand } from "./commands/diff";
import { addDisasmCommand } from "./commands/disasm";
import { addCrashtestCommand } from "./commands/crashtest";
import { addDfCommand } from "./commands/df";
import { addEventsCommand } from "./commands/events";
import { addFlattenCommand } from "./commands/flatten";
import { addLspCommand } from "./commands/lsp";
import { addReplayCommand } from "./commands/replay";
import { addRunCommand } from "./commands/run";
import { addTestCommand } from "./commands/test";
import { addSearchCommand } from "./commands/search";
import { addTextCommand } from "./commands/text";
import { addWhyCommand } from "./commands/why";
import { examples, tell } from "./kit";

/** In the order of `--help`. */
const commands: readonly ((program: Command) => void)[] = [
  addRunCommand,
  addReplayCommand,
  addEventsCommand,
  addWhyCommand,
  addDiffCommand,
  addCheckCommand,
  addTestCommand,
  addFlattenCommand,
  addCrashtestCommand,
  addSearchCommand,
  addDfCommand,
  addAsmCommand,
  addDisasmCommand,
  addCompileCommand,
  addTextCommand,
  addDaemonCommand,
  addLspCommand,
  addDapCommand,
];

function makeProgram(): Command {
  const { version, platform, arch } = process;
  const program = new Command("tarragon")
    .description(
      "Runs circuits, the Dragon processor and the Alpine file log as streams that can be replayed.",
    )
    .version(`tarragon ${release} (Node ${version}, ${platform} ${arch})`)
    .showHelpAfterError("Add --help to see how it is used.")
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, "tarragon:")) })
    .exitOverride();
  for (const add of commands) add(program);
  return program.addHelpText(
    "after",
    examples(
      ["tarragon run counter.thy --record counter.tgs", "Run a circuit under its script, and keep the run"],
      ["tarragon replay counter.tgs --to 12", "See it as it was at moment 12"],
      ["tarragon why counter.tgs q1 --at 12", "Ask how a node got its value"],
    ),
  );
}

function explain(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
    return;
  }
  // A reader such as `head` has seen enough.
  if (systemCodeOf(error) === "EPIPE") return;
  process.exitCode = 2;
  if (error instanceof UserError) tell(`tarragon: ${error.message}`);
  else if (process.env.TARRAGON_TRACE && error instanceof Error) tell(error.stack ?? error.message);
  else tell(`tarragon: internal error: ${messageOf(error)}. Please report it; TARRAGON_TRACE=1 shows more.`);
}

process.on("uncaughtException", (error) => {
  explain(error);
  process.exit();
});

makeProgram().parseAsync().catch(explain);
