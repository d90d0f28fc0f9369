/**
 * A place in a machine's time.
 *
 * Moment n is the machine's nth step: an instruction, a settle, a statement. Moment 0 is whatever comes before
 * the first. A machine may split a moment into sub-steps, numbered from 0; one that does not is always at
 * sub-step 0. The state "at" a point is the state once that sub-step is done, and the state "at" a moment is the
 * state after its last sub-step.
 */
export interface Point {
  readonly moment: number;
  readonly subStep: number;
}

export const origin: Point = { moment: 0, subStep: 0 };

/** Later than every sub-step of `moment`, and earlier than the next moment. */
export function endOf(moment: number): Point {
  return { moment, subStep: Infinity };
}

export const never: Point = endOf(Infinity);

/** Negative if `first` is the earlier, positive if it is the later, 0 if they are the same. */
export function comparePoints(first: Point, second: Point): number {
  if (first.moment !== second.moment) return first.moment < second.moment ? -1 : 1;
  if (first.subStep !== second.subStep) return first.subStep < second.subStep ? -1 : 1;
  return 0;
}

export function earlierOf(first: Point, second: Point): Point {
  return comparePoints(first, second) <= 0 ? first : second;
}

/** The point before one that is not the origin. */
export function justBefore({ moment, subStep }: Point): Point {
  return subStep > 0 ? { moment, subStep: subStep - 1 } : endOf(moment - 1);
}

/** Reads what `describePoint` writes, with commas or without. A moment alone means its end. */
export function parsePoint(text: string): Point | undefined {
  const [, moment, subStep = Infinity] =
    /^(\d{1,15})(?:\.(\d{1,15}))?$/.exec(text.replace(/[,_]/g, "")) ?? [];
  return moment === undefined ? undefined : { moment: Number(moment), subStep: Number(subStep) };
}

/** As people write it: "12", or "12.3" for a later sub-step of moment 12. */
export function describePoint({ moment, subStep }: Point): string {
  return subStep > 0 && subStep < Infinity ? `${moment}.${subStep}` : `${moment}`;
}
