import { commands, window, type Disposable } from "vscode";

/** Shows the failure of something that the user asked for as a message, without a stack trace. */
export function reportFailure(error: unknown): void {
  void window.showErrorMessage(`Tarragon: ${error instanceof Error ? error.message : String(error)}`);
}

/** Registers `tarragon.NAME`. */
export function command<Arguments extends unknown[]>(
  name: string,
  run: (...args: Arguments) => Promise<unknown>,
): Disposable {
  return commands.registerCommand(`tarragon.${name}`, (...args: Arguments) =>
    run(...args).catch(reportFailure),
  );
}

/** For the promise of a task that the user did not ask for, and of whose failure the output channel has told. */
export function ignore(): void {}
