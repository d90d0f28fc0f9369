// What to tell a person whose run probably did not do what they meant. None of it is part of the state.
import { basename, extname } from "node:path";
import { grouped } from "../../../language/base/counting";
import { isAdvance, type Line } from "../../../language/circuit/stimulus/stimulus";
import { placeOfLine } from "../../../language/circuit/stimulus/queries";
import type { Note, Transcript } from "../transcript";
import { X } from "./network/signals";
import type { CircuitContext } from "./context";

const outputTailLength = 200;
const manyNodes = 500;

export function adviceOn(context: CircuitContext, transcript: Transcript): string[] {
  const [firstFailure] = transcript.notes("failure");
  const advice = [
    onNoStimulus(context) ??
      onNoStep(context) ??
      onEarlyAssertion(context, firstFailure) ??
      onUnknowns(context, transcript),
    onStandIn(context),
  ];
  return advice.filter((remark) => remark !== undefined);
}

/** A netlist that has neither a script nor a `run` statement is given a run of no length. */
function onNoStimulus({ circuit, driver }: CircuitContext): string | undefined {
  const { controls, generators } = circuit.netlist;
  const [only] = driver.stimulus.lines;
  if (controls.runs.length > 0 || only?.action.kind !== "run" || driver.cursor.timeFs > 0) return undefined;
  const { file } = placeOfLine(driver.stimulus, only);
  const script = `${basename(file, extname(file))}.cmd`;
  const remedy = `put a script beside it as ${script}, or name a script or test vectors after it`;
  return generators.length > 0
    ? `no time passed, so the generators stood still: add a 'run' statement, ${remedy}`
    : `there is no stimulus, so the circuit only settled once: ${remedy}`;
}

function onNoStep({ driver, point }: CircuitContext): string | undefined {
  if (point.moment > 0 || !driver.isOver || driver.tcl?.progress.ending === "error") return undefined;
  return "nothing was simulated, since the stimulus takes no step: in a script, inputs act at the next 's' or 'c'";
}

/** Asserting before the step is the commonest slip in a script. */
function onEarlyAssertion(
  { driver: { stimulus, cursor } }: CircuitContext,
  failure: Note | undefined,
): string | undefined {
  if (!failure) return undefined;
  const where = ({ file, line }: { file: string; line: number }): string => `${basename(file)}:${line}`;
  let [pending, failed]: (Line | undefined)[] = [];
  for (const line of stimulus.lines.slice(0, cursor.index)) {
    if (isAdvance(line.action)) pending = undefined;
    else if (line.action.kind === "drive") pending = line;
    if (line.line !== failure.line || stimulus.sources[line.source].file !== failure.file) continue;
    // A script may be called many times, and there is no telling which call failed.
    if (!pending || line.action.kind !== "assert") return undefined;
    failed ??= pending;
  }
  return (
    failed &&
    `the inputs set at ${where(placeOfLine(stimulus, failed))} had not yet acted at ${where(failure)}: is an 's' missing?`
  );
}

/** A memory has many nodes at X when all is well, so this waits until a check has failed or the output ends in an X. */
function onUnknowns({ circuit, driver }: CircuitContext, transcript: Transcript): string | undefined {
  const isShown = /= ?[01]*X/.test(
    transcript.outputFrom(Math.max(transcript.outputLength - outputTailLength, 0)),
  );
  if ((driver.cursor.checksFailed === 0 && !isShown) || circuit.parts.model.initialLevel === "any")
    return undefined;
  const { levels } = circuit;
  const unknowns = levels.reduce((count, level) => count + Number(level === X), 0);
  if (unknowns < Math.min(0.9 * levels.length, Math.max(levels.length / 3, manyNodes))) return undefined;
  return `${grouped(unknowns)} of ${grouped(levels.length)} nodes are X; if this chip cannot be reset from X, try --initial-level any`;
}

function onStandIn({ circuit }: CircuitContext): string | undefined {
  if (!circuit.simulator.hasStandIn) return undefined;
  return "the compiled engine could not have the memory that it needs, so the slower reference engine ran; the results are the same";
}
