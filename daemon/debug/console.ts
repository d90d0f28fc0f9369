/** What is typed in the debug console: our own commands, then the machine's, and otherwise an expression. */
import { basename } from "node:path";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { describePoint, drawAnswer, endOfInput, parsePoint, UserError } from "../client/index";
import type { Session } from "./session";
import { describePosition } from "./stops";

/** What goes with a line. */
interface Circumstances {
  /** The frame that the user has selected. */
  readonly frameId?: number;
  readonly signal: AbortSignal;
}

interface ConsoleCommand {
  readonly usage: string;
  readonly purpose: string;
  perform(session: Session, rest: string, circumstances: Circumstances): Promise<string>;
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
    perform: async (session, name, { frameId, signal }) =>
      drawAnswer(await session.why({ name, frameId }, signal), basename),
  },
  {
    usage: ":bookmark LABEL",
    purpose: "name this moment",
    async perform({ run }, label) {
      const { notice, ...state } = await run.call("bookmark", { label });
      return `bookmarked ${describePosition(state)}${notice ? `, but ${notice}` : ""}`;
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
    usage: ":eof",
    purpose: "tell a program that asks that no more will be typed",
    async perform(session) {
      if (!session.run.description.hasKeyboard) throw new UserError("this machine has no keyboard");
      await session.controller.givingInput(async () =>
        session.changed(await session.run.call("input", { input: endOfInput })),
      );
      return "";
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
  const result = await session.controller.forConsole(() => perform(session, expression, { frameId, signal }));
  return result === undefined
    ? session.stack.evaluate(expression, frameId)
    : { result, variablesReference: 0 };
}

/** Undefined if the line is no command. */
async function perform(
  session: Session,
  line: string,
  circumstances: Circumstances,
): Promise<string | undefined> {
  const [, word, rest] = /^\s*(:\w+)\s*(.*?)\s*$/s.exec(line) ?? [];
  if (word !== undefined) {
    const command = commands.find(({ usage }) => usage.split(" ")[0] === word);
    if (!command) throw new UserError(`there is no command ${word}; :help lists them`);
    return command.perform(session, rest, circumstances);
  }
  return session.controller.givingInput(() => giveToMachine(session, line));
}

async function giveToMachine(session: Session, line: string): Promise<string | undefined> {
  const { run, controller } = session;
  const answer = await run.call("command", { line });
  if (answer?.stride) {
    session.announceInput(answer.state);
    controller.reportContinued();
    controller.travel({ stride: answer.stride });
  } else if (answer) await session.changed(answer.state);
  if (answer) return answer.reply ?? "";
  // There is nothing to evaluate in a running program, and it may well be waiting for a line.
  if (!controller.isMoving || !run.description.hasKeyboard) return undefined;
  const typed = await run.call("command", { line: `type ${JSON.stringify(`${line}\n`)}` });
  if (typed) await session.changed(typed.state);
  return typed?.reply ?? "";
}

function parseMoment(text: string): { moment?: number; subStep?: number } {
  if (text === "end") return {};
  const point = parsePoint(text);
  if (!point) throw new UserError(`'${text}' is neither a moment, such as 12 or 12.3, nor a bookmark`);
  return point.subStep === Infinity ? { moment: point.moment } : point;
}
