// "Why?" For a page: the transaction that committed it, the statement that wrote it, and their log records.
import { spellStatement } from "../../../../language/alpine/forms";
import { quote, unpadded } from "../../../../language/alpine/text";
import type { Statement } from "../../../../language/alpine/workload";
import type { Place } from "../../../../language/source/source-file";
import type { Cause } from "../../inspector";
import { comparePoints, type Point } from "../../point";
import { type Author, authorOf, type Deed } from "../workload/authors";
import type { WorkloadRun } from "../workload/run";
import { describeStep } from "../workload/wording";
import type { Subject, Subjects } from "./subjects";

export function placeOfStatement(
  { workload }: WorkloadRun,
  statement: Statement | undefined,
): Place | undefined {
  return statement?.line ? { file: workload.file, line: statement.line, column: 1 } : undefined;
}

export function explain(run: WorkloadRun, subjects: Subjects, subject: Subject, at: Point): Cause {
  while (comparePoints(run.state.point, at) < 0 && !run.hasEnded) run.advance();
  const link = {
    name: subject.name,
    value: subjects.valueOf(subject),
    role: "data",
    at,
    causes: [],
  } as const;
  const { statement } = run;
  if (at.moment === 0 || !statement) return { ...link, how: "as it was at the start" };
  const place = placeOfStatement(run, statement);
  if (subject.kind !== "part") return { ...link, place, how: describeOccasion(run, subject, statement) };
  const isByCommit = run.volume.status === "up" && statement.kind === "commit";
  const occasion =
    run.volume.status === "down"
      ? "the crash"
      : statement.kind === "recover"
        ? "recovery"
        : spellStatement(statement);
  // A transaction is credited with its changes only once all of them are made.
  while (!run.atRest) run.advance();
  const author = authorOf(run.state.authors, subject.file, subject.part);
  if (!author) return { ...link, place, how: `left so by ${occasion}; no transaction has committed it` };
  return {
    ...link,
    place,
    how: describeAuthor(author, link.value, isByCommit ? undefined : occasion),
    causes: deedsOf(run, author),
  };
}

function describeOccasion({ step, happenings }: WorkloadRun, subject: Subject, statement: Statement): string {
  if (subject.kind === "record") return `logged by ${spellStatement(statement)}`;
  const message = happenings.findLast(({ kind }) => kind === "warning" || kind === "wait")?.message;
  if (subject.kind === "transaction" && typeof message === "string") return message;
  return `set by ${spellStatement(statement)}${step ? ` (${describeStep(step)})` : ""}`;
}

/** `occasion` is what set the value last, if that was not the commit itself. */
function describeAuthor(
  { change: { statement, record } }: Author,
  value: string,
  occasion: string | undefined,
): string {
  const transaction = "transaction" in statement ? statement.transaction : "";
  const logged = record === null ? "" : `, from log record ${record}`;
  if (!occasion) return `committed by ${transaction}${logged}`;
  const promised = "text" in statement ? quote(unpadded(statement.text)) : value;
  if (promised !== value) return `left so by ${occasion}, although ${transaction} had committed ${promised}`;
  return `committed by ${transaction}, and restored by ${occasion}${logged}`;
}

function deedsOf(run: WorkloadRun, { change, commit }: Author): Cause[] {
  const linkFor = ({ statement, at, record }: Deed, role: Cause["role"], how: string): Cause => ({
    name: record === null ? `line ${statement.line}` : `record ${record}`,
    value: spellStatement(statement),
    role,
    at,
    how,
    place: placeOfStatement(run, statement),
    causes: [],
  });
  const unlogged =
    change.statement.kind === "write"
      ? "written straight to the file, above its high-water mark, so it needed no record"
      : "noted until its transaction prepared";
  return [
    linkFor(change, "data", change.record === null ? unlogged : "logged"),
    linkFor(commit, "control", "the commit point"),
  ];
}
