// What a command is about: a thing in a view, a row of the Variables pane, or the name at the editor's cursor.
import { debug, DebugStackFrame, Uri, window, type DebugSession, type TextEditor } from "vscode";
import { UserError } from "../../../daemon/client";
import { withoutIcons } from "../../labels";
import type { Debuggee } from "./debuggee";
import type { Subject } from "./messages";
import { mentionsIn } from "./mentions";
import { pickAsTyped } from "./pick";

/** What VS Code hands a command from each of those places. From the palette it hands nothing. */
export type Origin =
  | Uri
  | { readonly subject?: Subject }
  | {
      readonly container: { readonly variablesReference?: number };
      readonly variable: { readonly name: string };
    }
  | undefined;

/** In these, a name belongs to a definition, and so stands for a node in each of its instances. */
const definingLanguageIds = ["thyme", "spice"];

/** Undefined if the user had to be asked, and declined. */
export async function subjectOf(
  debuggee: Debuggee,
  origin: Origin,
  title: string,
): Promise<Subject | undefined> {
  if (origin && "subject" in origin && origin.subject) return origin.subject;
  if (origin && "variable" in origin) {
    const { name } = origin.variable;
    const subject = await stored(debuggee.session, name, origin.container.variablesReference);
    if (!subject) throw new UserError(`${name} is not something that is stored`);
    return subject;
  }
  const editor = window.activeTextEditor;
  const pointed = editor && (!origin || origin instanceof Uri) ? nameAtCursor(editor) : undefined;
  const name = origin instanceof Uri && pointed ? pointed : await askForName(debuggee, title, pointed);
  if (!name) return undefined;
  const isLocal = name === pointed && definingLanguageIds.includes(editor?.document.languageId ?? "");
  return resolveName(debuggee, name, isLocal, title);
}

/** The storage that a name means in the frame that the user has selected, or among the children of a variable. */
export async function stored(
  session: DebugSession,
  name: string,
  variablesReference?: number,
): Promise<Subject | undefined> {
  const frameId =
    debug.activeStackItem instanceof DebugStackFrame ? debug.activeStackItem.frameId : undefined;
  const answer: { dataId: string | null; description: string } = await session.customRequest(
    "dataBreakpointInfo",
    { name, variablesReference, frameId },
  );
  return answer.dataId === null ? undefined : { name: answer.dataId, label: answer.description };
}

async function resolveName(
  debuggee: Debuggee,
  name: string,
  isLocal: boolean,
  title: string,
): Promise<Subject | undefined> {
  const direct = await stored(debuggee.session, name);
  if (direct && !isLocal) return direct;
  const others = (await debuggee.run.call("find", { name })).flatMap(({ storage, expression }) =>
    storage === undefined || storage === direct?.name ? [] : { name: storage, label: expression },
  );
  const subjects = direct ? [direct, ...others] : others;
  if (subjects.length === 1) return subjects[0];
  if (subjects.length === 0) {
    // The machine's own refusal may suggest a name.
    await debuggee.run.call("evaluate", { expression: name });
    throw new UserError(`${name} is not something that is stored`);
  }
  const items = subjects.map((subject) => ({ subject, label: withoutIcons(subject.label ?? subject.name) }));
  return (await window.showQuickPick(items, { title, placeHolder: `Which ${name}?` }))?.subject;
}

function nameAtCursor({ document, selection }: TextEditor): string | undefined {
  if (!selection.isEmpty && selection.isSingleLine) return document.getText(selection).trim();
  const { line, character } = selection.active;
  const mentions = mentionsIn(document.lineAt(line).text, document.languageId);
  return mentions.find(({ start, end }) => start <= character && character <= end)?.name;
}

/** Offers the run's usual signals, and takes any other name too. */
async function askForName({ run }: Debuggee, title: string, suggestion = ""): Promise<string | undefined> {
  const names = (await run.call("signals", {})).map(({ name }) => name);
  const options = { title, value: suggestion, placeholder: "A node, bus, register, variable or page" };
  const picked = await pickAsTyped(options, (typed) =>
    Array.from(new Set(typed ? [typed, ...names] : names), (name) => ({ name, label: withoutIcons(name) })),
  );
  return picked?.name;
}
