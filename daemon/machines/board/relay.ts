import type { FineEvent } from "../events";
import type { Outcome, RunRequest } from "../machine";
import type { Point } from "../point";
import type { Chip, Processor } from "./parts";
import type { Scene } from "./scene";

const severities = ["failure", "warning"] as const;

/** Runs a part, and passes on what it says in the board's terms. `shift` turns the part's points into the board's. */
export function runPart(
  { transcript, names }: Scene,
  part: Processor | Chip,
  request: RunRequest,
  shift: Point,
): Outcome {
  const own = part.machine.transcript;
  const [printed, failed, warned] = [
    own.outputLength,
    own.notesLength("failure"),
    own.notesLength("warning"),
  ];
  const shifted = <Placed extends Point>(placed: Placed): Placed => ({
    ...placed,
    moment: placed.moment + shift.moment,
    subStep: placed.subStep + shift.subStep,
  });
  const { observer } = request;
  const tell = (event: FineEvent): void =>
    observer?.({ ...shifted(event), name: names.qualified(part, event.name), part: part.name });
  const outcome = part.machine.run(observer ? { ...request, observer: tell } : request);
  if (own.outputLength > printed) transcript.print(own.outputFrom(printed));
  for (const severity of severities) {
    const before = severity === "failure" ? failed : warned;
    if (own.notesLength(severity) === before) continue;
    for (const note of own.notes(severity, before))
      transcript.note({ ...shifted(note), message: `${part.name}: ${note.message}` });
  }
  return outcome;
}
