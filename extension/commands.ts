import { commands, window, type Disposable } from "vscode";
import { messageOf } from "../daemon/client";

/** Registers `tarragon.NAME`. If it fails the user sees a message, without a stack trace. */
export function command<Arguments extends unknown[]>(
  name: string,
  run: (...args: Arguments) => Promise<unknown>,
): Disposable {
  return commands.registerCommand(`tarragon.${name}`, (...args: Arguments) =>
    run(...args).catch((error: unknown) => void window.showErrorMessage(`Tarragon: ${messageOf(error)}`)),
  );
}

/** For the promise of a task that the user did not ask for, and of whose failure the output channel has told. */
export function ignore(): void {}
