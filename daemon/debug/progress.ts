import { describePoint, type Progress } from "../client/index";
import type { Editor } from "./editor";
import type { Sources } from "./sources";

const showAfterMs = 400;
const updateEveryMs = 200;

export const progressId = "travel";

/** Passes on what happens during one movement: what the machine says, and how far a long one has got. */
export class ProgressReporter {
  private nextUpdateMs = performance.now() + showAfterMs;
  private isShown = false;
  private isWaiting = false;
  private hasWaited = false;

  /** `percentage` is given where the length of the way is known. */
  constructor(
    private readonly editor: Editor,
    private readonly sources: Sources,
    private readonly title: string,
    private readonly percentage?: (moment: number) => number,
  ) {}

  async hear({ position, output, notes, logs, isWaiting }: Progress): Promise<void> {
    const { editor } = this;
    if (output !== "") editor.say("stdout", output);
    for (const { severity, message, file, line } of notes) {
      const where = file === "" ? {} : await this.sources.locationOf({ file, line, column: 1 });
      editor.say("stderr", `${severity}: ${message}\n`, where);
    }
    if (logs.length > 0) editor.say("console", `${logs.join("\n")}\n`);
    if (isWaiting) return this.wait();
    if (this.isWaiting) this.nextUpdateMs = performance.now() + showAfterMs;
    this.isWaiting = false;
    if (!editor.abilities.supportsProgressReporting || performance.now() < this.nextUpdateMs) return;
    const news = {
      progressId,
      message: `moment ${describePoint(position)}`,
      percentage: this.percentage?.(position.moment),
    };
    if (this.isShown) editor.send("progressUpdate", news);
    else editor.send("progressStart", { ...news, title: this.title, cancellable: true });
    this.isShown = true;
    this.nextUpdateMs = performance.now() + updateEveryMs;
  }

  end(): void {
    if (this.isShown) this.editor.send("progressEnd", { progressId });
    this.isShown = false;
  }

  /** It is said once, or it would come between all the lines of a conversation. */
  private wait(): void {
    this.end();
    if (!this.hasWaited)
      this.editor.say(
        "console",
        "The program is waiting for input. Type a line here, or :eof to end the input.\n",
      );
    this.isWaiting = this.hasWaited = true;
  }
}
