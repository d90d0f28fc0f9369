/** What is typed in the debug console: our own commands, then the machine's, and otherwise an expression. */
import { basename } from "node:path";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { describePoint, drawAnswer, parsePoint, UserError } from "../client/index";
import type { Session } from "./session";
import { describePosition } from "./stops";

interface ConsoleCommand {
  readonly usage: string;
  readonly purpose: string;
  perform(session: Session, rest: string, signal: AbortSignal): Promise<string>;
}

/** Each begins with a colon, which no name in any machine does. */
const commands: readonly ConsoleCommand[] = [
  {
    usage: ":goto MOMENT",
    purpose: "go to a moment (12), a sub-step (12.3), a bookmark, or the end of what has been run (end)",
    async perform({ controller, run }, rest) {
      const bookmark = (await run.call("overview", {})).bookmarks.findLast(({ label }) => label === rest);
      await controller.seek(bookmark ?? parseMoment(rest));
      return describePosition(controller.state);
    },
  },
  {
    usage: ":why NAME",
    purpose: "trace a value back to its causes",
    perform: async ({ run }, name, signal) =>
      drawAnswer(await run.call("why", { name }, { signal }), basename),
  },
  {
    usage: ":bookmark LABEL",
    purpose: "name this moment",
    async perform({ run }, label) {
      return `bookmarked ${describePosition(await run.call("bookmark", { label }))}`;
    },
  },
  {
    usage: ":branch [N]",
    purpose: "list the branches, or go to the end of one",
    async perform({ controller, run }, rest) {
      if (!/^\d*$/.test(rest)) throw new UserError(`'${rest}' is not the number of a branch`);
      if (rest !== "") await controller.seek({ branch: Number(rest) });
      const lines = (await run.call("overview", {})).branches.map(({ id, fork, frontier }) => {
        const from = fork ? `from moment ${describePoint(fork)} of branch ${fork.branch}` : "from the start";
        return `${id === controller.state.position.branch ? "*" : " "} ${id}: ${from}, to moment ${describePoint(frontier)}`;
      });
      return lines.join("\n");
    },
  },
  {
    usage: ":help",
    purpose: "list these",
    perform: async () => commands.map(({ usage, purpose }) => `${usage.padEnd(16)} ${purpose}`).join("\n"),
  },
];

export async function answerConsole(
  session: Session,
  { expression, frameId }: Dap.EvaluateArguments,
  signal: AbortSignal,
): Promise<Dap.EvaluateResponse["body"]> {
  const result = await perform(session, expression, signal);
  return result === undefined
    ? session.stack.evaluate(expression, frameId)
    : { result, variablesReference: 0 };
}

/** Undefined if the line is no command. */
async function perform(session: Session, line: string, signal: AbortSignal): Promise<string | undefined> {
  const { run, controller } = session;
  const [, word, rest] = /^\s*(:\w+)\s*(.*?)\s*$/s.exec(line) ?? [];
  if (word !== undefined) {
    const command = commands.find(({ usage }) => usage.split(" ")[0] === word);
    if (!command) throw new UserError(`there is no command ${word}; :help lists them`);
    return command.perform(session, rest, signal);
  }
  const answer = await run.call("command", { line });
  if (answer?.stride) {
    controller.reportContinued();
    controller.travel({ stride: answer.stride });
  } else if (answer) session.changed(answer.state);
  if (answer) return answer.reply ?? "";
  // There is nothing to evaluate in a running program, and it may well be waiting for a line.
  if (!controller.isMoving || !run.description.hasKeyboard) return undefined;
  await run.call("input", { input: { kind: "type", text: `${line}\n` } });
  return "";
}

function parseMoment(text: string): { moment?: number; subStep?: number } {
  if (text === "end") return {};
  const point = parsePoint(text);
  if (!point) throw new UserError(`'${text}' is neither a moment, such as 12 or 12.3, nor a bookmark`);
  return point.subStep === Infinity ? { moment: point.moment } : point;
}
