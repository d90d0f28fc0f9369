import type { Progress } from "../client/protocol";
import type { Note } from "../machines/transcript";
import type { Finding, Report } from "../stream/report";
import { print, tell } from "./kit";
import { describeFinding } from "./outcome";
import { ProgressBar } from "./progress";

/** More of either kind than this would scroll the first, which matter most, off the screen. */
const findingLimit = 50;

/** Shows what a machine says as it runs. With `json` it shows only progress, since the report has the rest. */
export class Commentary {
  readonly bar: ProgressBar;
  private readonly isSilent: boolean;
  private outputLength = 0;
  private isMidLine = false;
  private readonly told = { failure: 0, warning: 0 };

  constructor({ json = false, until }: { json?: boolean; until?: number }) {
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

  /** Shows whatever is in the report and has not been shown yet. */
  async catchUp({ output, warnings, failures }: Report): Promise<void> {
    await this.printOutput(output.slice(this.outputLength));
    for (const warning of warnings.slice(this.told.warning)) this.tellFinding("warning", warning);
    for (const failure of failures.slice(this.told.failure)) this.tellFinding("failure", failure);
  }

  private async printOutput(output: string): Promise<void> {
    if (output === "") return;
    this.bar.clear();
    this.outputLength += output.length;
    this.isMidLine = !output.endsWith("\n");
    await print(output);
  }

  private tellFinding(severity: Note["severity"], finding: Finding): void {
    const count = ++this.told[severity];
    this.bar.clear();
    if (count <= findingLimit) tell(describeFinding(severity, finding));
    else if (count === findingLimit + 1) tell(`further ${severity}s are not shown; --json lists them`);
  }
}
