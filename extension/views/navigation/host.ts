// Going places: to a moment, a step back, a line of source. The status bar says where that is.
import { debug, Range, StatusBarAlignment, Uri, ViewColumn, window, type Disposable } from "vscode";
import {
  decodedScheme,
  describePoint,
  describeTime,
  isRealTime,
  UserError,
  type Place,
  type Position,
  type Step,
} from "../../../daemon/client";
import { command } from "../../commands";
import { withoutIcons } from "../../labels";
import type { Debuggee, Debuggees } from "../kit/debuggee";
import { parseDestination } from "./destination";
import { pickAsTyped } from "../kit/pick";
import { subjectOf, type Origin } from "../kit/subjects";

type Target = Partial<Position>;
type Destination = { label: string; alwaysShow?: boolean; target: Target | { ticks: number } };

const waiting = {
  text: "$(keyboard) Waiting for input",
  command: "workbench.panel.repl.view.focus",
  tooltip: "Type a line in the debug console",
};

export function offerNavigation(debuggees: Debuggees): Disposable[] {
  const stepBack = (step: Step) => async (): Promise<void> => {
    const { session } = debuggees.require();
    await session.customRequest("tarragon/step", {
      step,
      backwards: true,
      threadId: debug.activeStackItem?.threadId,
    });
  };
  return [
    command("stepBackInto", stepBack("in")),
    command("stepBackOut", stepBack("out")),
    command("goToMoment", async () => goToMoment(debuggees.require())),
    command("bookmark", async () => bookmark(debuggees.require())),
    command("goToSource", async (origin: Origin) => goToSource(debuggees.require(), origin)),
    ...showMoment(debuggees),
  ];
}

function showMoment(debuggees: Debuggees): Disposable[] {
  const item = window.createStatusBarItem("tarragon.moment", StatusBarAlignment.Left);
  item.name = "Tarragon: Moment";
  const update = (): void => {
    if (!debuggees.current) return item.hide();
    const { position, frontier, time, moving, isWaiting } = debuggees.current.state;
    const facts = [
      `Moment ${describePoint(position)}${position.moment < frontier.moment ? ` of ${frontier.moment}` : ""}`,
      ...(time.ticks === position.moment && !isRealTime(time.unit) ? [] : [describeTime(time)]),
      ...(position.branch > 0 ? [`branch ${position.branch}`] : []),
    ];
    const text = moving ? "$(loading~spin) Running" : `$(history) ${facts.join(" · ")}`;
    Object.assign(
      item,
      isWaiting ? waiting : { text, command: "tarragon.goToMoment", tooltip: "Go to Moment" },
    );
    item.show();
  };
  return [item, debuggees.onDidChange(update)];
}

async function goToMoment(debuggee: Debuggee): Promise<void> {
  const { bookmarks, branches } = await debuggee.run.call("overview", {});
  const known = [
    ...bookmarks.map(({ label, ...target }) => ({
      label: `$(bookmark) ${withoutIcons(label)}`,
      description: `moment ${describePoint(target)}`,
      target,
    })),
    { label: "The start", description: "moment 0", target: { moment: 0, subStep: 0 } },
    ...branches.map(({ id, frontier }) => ({
      label: branches.length > 1 ? `The end of branch ${id}` : "The end",
      description: `moment ${frontier.moment}`,
      target: { branch: id },
    })),
  ];
  const placeholder = "A moment (12), a sub-step (12.3), a time (240 ns) or a bookmark";
  const picked = await pickAsTyped<Destination>({ title: "Go to Moment", placeholder }, (typed) => {
    const target = parseDestination(typed, debuggee.state.time.unit);
    return target ? [{ label: `Go to ${typed}`, alwaysShow: true, target }, ...known] : known;
  });
  if (!picked) return;
  const { target } = picked;
  const seek = "ticks" in target ? { moment: await debuggee.run.call("momentAt", target) } : target;
  await debuggee.session.customRequest("tarragon/seek", seek);
}

async function bookmark({ run, state }: Debuggee): Promise<void> {
  const label = await window.showInputBox({
    title: `Bookmark Moment ${describePoint(state.position)}`,
    prompt: "It is kept in the stream",
  });
  if (!label?.trim()) return;
  const { notice } = await run.call("bookmark", { label: label.trim() });
  if (notice) void window.showWarningMessage(`Tarragon: ${notice}`);
}

async function goToSource(debuggee: Debuggee, origin: Origin): Promise<void> {
  const subject = await subjectOf(debuggee, origin, "Go to Source");
  if (!subject) return;
  const place = subject.place ?? (await debuggee.run.call("evaluate", { expression: subject.name })).place;
  if (!place) throw new UserError(`${subject.label ?? subject.name} is not declared in any source`);
  await reveal(debuggee, place);
}

/** The debugger knows whether to show the file on disk or the stream's copy of it. */
export async function reveal({ session, run }: Debuggee, { file, line, column = 1 }: Place): Promise<void> {
  const { sources }: { sources: { path?: string; sourceReference?: number }[] } = await session.customRequest(
    "loadedSources",
    {},
  );
  const source = sources[run.description.sources.indexOf(file)];
  if (!source) throw new UserError(`${file} is not one of this run's sources`);
  const row = Math.max(line - 1, 0);
  const character = Math.max(column - 1, 0);
  const uri = source.sourceReference
    ? debug.asDebugSourceUri({ ...source, path: file }, session)
    : Uri.file(file).with({ scheme: source.path?.startsWith(decodedScheme) ? decodedScheme : "file" });
  await window.showTextDocument(uri, {
    selection: new Range(row, character, row, character),
    // The active group may be the picture's.
    viewColumn: window.visibleTextEditors.find(({ viewColumn }) => viewColumn)?.viewColumn ?? ViewColumn.One,
  });
}
