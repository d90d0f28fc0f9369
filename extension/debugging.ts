import { basename, resolve } from "node:path";
import {
  debug,
  DebugAdapterExecutable,
  window,
  workspace,
  type DebugConfiguration,
  type DebugConfigurationProvider,
  type Disposable,
  type Uri,
  type WorkspaceFolder,
} from "vscode";
import { command } from "./commands";
import type { Daemon } from "./daemon";
import { activeUri, fileOf, isDebuggable } from "./files";
import { asNode } from "./node-process";
import { runSettingsOf } from "./run-settings";

const debugType = "tarragon";

export function supportDebugging(commandLine: string, daemon: Daemon): Disposable[] {
  return [
    debug.registerDebugAdapterDescriptorFactory(debugType, {
      createDebugAdapterDescriptor: () =>
        new DebugAdapterExecutable(process.execPath, [commandLine, "dap"], { env: asNode }),
    }),
    debug.registerDebugConfigurationProvider(debugType, configurationsFor(daemon)),
    command("debug", async (uri?: Uri) => {
      const launch = launchOf(uri ?? activeUri());
      if (launch) await debug.startDebugging(uri && workspace.getWorkspaceFolder(uri), launch);
    }),
  ];
}

function configurationsFor(daemon: Daemon): DebugConfigurationProvider {
  return {
    // The configuration is empty when F5 is pressed and there is no launch.json.
    resolveDebugConfiguration: (_folder, configuration) =>
      configuration.request ? configuration : launchOf(activeUri(), configuration),

    async resolveDebugConfigurationWithSubstitutedVariables(folder, configuration) {
      if (configuration.request === "launch") {
        const launch = withAbsolutePaths(configuration, folder);
        return { ...runSettingsOf(String(launch.program)), ...launch };
      }
      const run: unknown = configuration.run ?? (await chooseRun(daemon));
      return run === undefined ? undefined : { ...configuration, run };
    },
  };
}

/** The adapter's own working folder means nothing to the user. */
function withAbsolutePaths(
  launch: DebugConfiguration,
  folder: WorkspaceFolder | undefined,
): DebugConfiguration {
  const resolved = { ...launch };
  for (const name of ["program", "stimulus"]) {
    if (folder && typeof launch[name] === "string") resolved[name] = resolve(folder.uri.fsPath, launch[name]);
  }
  return resolved;
}

async function chooseRun(daemon: Daemon): Promise<string | undefined> {
  const runs = await (await daemon.client()).runs();
  if (runs.length === 0) throw new Error("There is no run to attach to. Start one with 'tarragon run FILE'.");
  const items = runs.map(({ id, program, status, startedAt }) => ({
    id,
    label: basename(program),
    description: `${status}, started ${new Date(startedAt).toLocaleString()}`,
  }));
  return (await window.showQuickPick(items, { title: "Attach to a Run" }))?.id;
}

/** Undefined, and a message to the user, if this is nothing that runs. */
function launchOf(
  uri: Uri | undefined,
  given: Partial<DebugConfiguration> = {},
): DebugConfiguration | undefined {
  const file = uri && fileOf(uri);
  if (!file || !isDebuggable(file)) {
    void window.showInformationMessage(
      "Open a saved netlist, script, program, workload or stream to debug it with Tarragon.",
    );
    return undefined;
  }
  const program = file.fsPath;
  return {
    ...given,
    type: debugType,
    request: "launch",
    name: basename(program),
    program,
    stopOnEntry: !given.noDebug,
  };
}
