// The time cursor, as this page moves it. It is drawn where the user put it at once, and the run follows.
import type { Point, Position, RunState } from "../../../../daemon/client";
import { seek } from "../../kit/page/run";
import { clamp } from "../../kit/page/dom";

export class Cursor {
  position: Position = { branch: 0, moment: 0, subStep: 0 };
  frontier: Point = this.position;
  isSeeking = false;
  private wanted: Partial<Position> | undefined;

  constructor(
    private readonly onArrival: () => void,
    private readonly onError: (error: unknown) => void,
  ) {}

  hear({ position, frontier }: RunState): void {
    this.frontier = frontier;
    if (!this.isSeeking) this.position = position;
  }

  /** A view only looks at what was recorded. Going further is for the debugger. */
  goTo(target: Partial<Position> & { moment: number }): void {
    const { branch = this.position.branch } = target;
    const last = branch === this.position.branch ? this.frontier.moment : Infinity;
    const moment = clamp(target.moment, 0, last);
    const subStep = target.subStep ?? (moment === last ? this.frontier.subStep : undefined);
    this.position = { branch, moment, subStep: subStep ?? 0 };
    this.wanted = { branch, moment, subStep };
    if (!this.isSeeking) this.catchUp().then(this.onArrival, this.onError);
  }

  /** A drag asks for more places than can be visited, so those that are overtaken are skipped. */
  private async catchUp(): Promise<void> {
    this.isSeeking = true;
    try {
      for (let next; (next = this.wanted);) {
        this.wanted = undefined;
        await seek(next);
      }
    } finally {
      this.isSeeking = false;
    }
  }
}
