/** The keyboard in the debugger: typing at it, and seeing what the program has yet to read. */
import { UserError } from "../../../../language/base/user-error";
import type { Command } from "../../inspector";
import type { StandardDevices } from "../standard-devices";
import { listed, type Shown } from "./source-view";

const mostShown = 200;

/** Whoever goes back and types means that in place of what was typed the first time. */
export function typingCommand(line: string, devices: StandardDevices): Command | undefined {
  const text = /^\s*type (.*)$/s.exec(line)?.[1];
  if (text === undefined) return undefined;
  const input = { kind: "type", text: typedBy(text) };
  if (!devices.hasCharacter) return { input };
  const pending = quoted(devices.pending);
  return {
    input,
    reply: `after ${pending}, which is still unread`,
    inThePast: { input: { ...input, replacesPending: true }, reply: `in place of the unread ${pending}` },
  };
}

export function keyboardScopes(devices: StandardDevices): Shown[] {
  if (!devices.hasCharacter) return [];
  return [
    { name: "Keyboard", value: "", parts: listed([{ name: "unread", value: quoted(devices.pending) }]) },
  ];
}

function quoted(text: string): string {
  return `${JSON.stringify(text.slice(0, mostShown))}${text.length > mostShown ? "…" : ""}`;
}

function typedBy(text: string): string {
  if (!text.trimStart().startsWith('"')) return `${text}\n`;
  try {
    return String(JSON.parse(text));
  } catch {
    throw new UserError(`${text} is no string; close its quotes, and write a backslash as \\\\`);
  }
}
