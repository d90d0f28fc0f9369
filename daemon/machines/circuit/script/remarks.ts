// What to tell a person of their script at the end of a run. None of it is part of the state.
import { basename } from "node:path";
import { counted } from "../../../../language/base/counting";
import type { Transcript } from "../../transcript";
import type { CircuitContext } from "../context";
import { digitsAt } from "../values";
import { formatTime } from "./queries";

const shownLimit = 32;

export function remarksOnScript(context: CircuitContext, transcript: Transcript): string[] {
  return [onAnalyzer(context), onUntil(context, transcript), onAwaited(context), onTimers(context)].filter(
    (remark) => remark !== undefined,
  );
}

/** IRSIM would have left its window open on them. */
function onAnalyzer({ circuit, driver }: CircuitContext): string | undefined {
  const { analyzed } = driver;
  if (analyzed.length === 0 || driver.stimulus.analyzer?.isPrinted) return undefined;
  const values = analyzed
    .slice(0, shownLimit)
    .map(({ name, nodes }) => `${name}=${digitsAt(circuit.levels, nodes)}`);
  return `the analyzer ends with ${values.join(" ")}${analyzed.length > shownLimit ? " ..." : ""}; --vcd writes its waveforms`;
}

function onUntil({ driver }: CircuitContext, transcript: Transcript): string | undefined {
  if (driver.cursor.checksFailed === 0) return undefined;
  for (const { file, line, message } of transcript.notes("failure")) {
    const [, cycles] = /^assertion failed: .* after (\d+) cycles$/.exec(message) ?? [];
    if (cycles)
      return (
        `${basename(file)}:${line}: warning: 'until' gave up after ${counted(Number(cycles), "cycle")}, ` +
        `as IRSIM's manual says; IRSIM itself would run one more`
      );
  }
  return undefined;
}

function onAwaited({ circuit, driver }: CircuitContext): string | undefined {
  const { awaited = [] } = driver.setup;
  if (awaited.length === 0 || !driver.isOver) return undefined;
  const triggers = circuit.listOf([...new Set(awaited.map(({ trigger }) => trigger))]);
  return `${counted(awaited.length, "'assertWhen'", "'assertWhen' lines")} never came to be checked, for want of a change of ${triggers}`;
}

function onTimers({ driver }: CircuitContext): string | undefined {
  const waiting = driver.tcl?.handlers.state.timers.filter(({ name }) => name === "at") ?? [];
  if (waiting.length === 0 || !driver.isOver) return undefined;
  const [due, end] = [waiting[0].dueFs, driver.cursor.timeFs].map((timeFs) => formatTime(timeFs));
  return `${counted(waiting.length, "'at' body", "'at' bodies")} never ran: the script ended at ${end}, and the next was due at ${due}`;
}
