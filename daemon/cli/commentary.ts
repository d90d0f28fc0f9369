import { fstatSync } from "node:fs";
import type { Progress } from "../protocol/protocol";
import type { Note } from "../machines/transcript";
import type { Finding } from "../../language/source/diagnostics";
import type { Report } from "../stream/queries/report";
import { print, printData, printExactly, tell } from "./kit";
import { conclusionOf, describeFinding } from "./outcome";
import { ProgressBar } from "./progress";

/** More of either kind than this would scroll the first, which matter most, off the screen. */
const findingLimit = 50;

/** A program that the user runs may command the terminal. A netlist's names may not, and nor may a stream that was sent. */
const printers = { console: printExactly, replayedConsole: printData, script: print };

type OutputSource = keyof typeof printers;

/** Shows what a machine says as it runs. With `json` it shows only progress, since the report has the rest. */
export class Commentary {
  readonly bar: ProgressBar;
  private readonly isSilent: boolean;
  private outputLength = 0;
  private isMidLine = false;
  private readonly told = { failure: 0, warning: 0 };

  constructor(
    { json = false, until }: { json?: boolean; until?: number },
    private readonly source: OutputSource,
  ) {
    this.isSilent = json;
    this.bar = new ProgressBar("moments", until);
  }

  async hear({ position, output, notes }: Progress): Promise<void> {
    if (!this.isSilent) {
      await this.printOutput(output);
      for (const note of notes) this.tellFinding(note.severity, note);
    }
    // The bar would wipe out a prompt.
    if (!this.isMidLine) this.bar.show(position.moment);
  }

  /** A program that has a console owns standard output, so what is said about its run goes to standard error. */
  async conclude(report: Report, more: readonly string[] = []): Promise<void> {
    await this.catchUp(report);
    const text = [...report.remarks, ...more, conclusionOf(report)].join("\n");
    if (this.source !== "script") this.tellOnItsOwnLine(text);
    else await print(`${this.isMidLine ? "\n" : ""}${text}\n`);
  }

  /** Shows whatever is in the report and has not been shown yet. */
  private async catchUp({ output, warnings, failures }: Report): Promise<void> {
    await this.printOutput(output.slice(this.outputLength));
    for (const warning of warnings.slice(this.told.warning)) this.tellFinding("warning", warning);
    for (const failure of failures.slice(this.told.failure)) this.tellFinding("failure", failure);
  }

  private async printOutput(output: string): Promise<void> {
    if (output === "") return;
    this.bar.clear();
    this.outputLength += output.length;
    this.isMidLine = !output.endsWith("\n");
    await printers[this.source](output);
  }

  private tellFinding(severity: Note["severity"], finding: Finding): void {
    const count = ++this.told[severity];
    this.bar.clear();
    if (count <= findingLimit) this.tellOnItsOwnLine(describeFinding(severity, finding));
    else if (count === findingLimit + 1) tell(`further ${severity}s are not shown; --json lists them`);
  }

  private tellOnItsOwnLine(text: string): void {
    const mustEndLine = this.isMidLine && outputsAreOne();
    if (mustEndLine) this.isMidLine = false;
    tell(mustEndLine ? `\n${text}` : text);
  }
}

/** Whether standard output and standard error go to the same terminal, pipe or file. */
function outputsAreOne(): boolean {
  if (process.stdout.isTTY) return true;
  try {
    const [output, errors] = [1, 2].map((descriptor) => fstatSync(descriptor, { bigint: true }));
    return output.ino !== 0n && output.ino === errors.ino && output.dev === errors.dev;
  } catch {
    // On Windows, not every kind of handle can be asked.
    return false;
  }
}
