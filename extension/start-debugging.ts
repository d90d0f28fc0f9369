import { debug, type DebugConfiguration, type WorkspaceFolder } from "vscode";

const starting = new Set<string>();

/** A double click on a button is two commands, and must not start two debuggers. */
export async function startDebugging(
  folder: WorkspaceFolder | undefined,
  configuration: DebugConfiguration,
): Promise<void> {
  const key = JSON.stringify(configuration);
  if (starting.has(key)) return;
  starting.add(key);
  try {
    await debug.startDebugging(folder, configuration);
  } finally {
    starting.delete(key);
  }
}
