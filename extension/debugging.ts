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
} from "vscode";
import { command } from "./commands";
import { activeUri, fileOf, isDebuggable } from "./files";
import { asNode } from "./node-process";

const debugType = "tarragon";

export function supportDebugging(commandLine: string): Disposable[] {
  return [
    debug.registerDebugAdapterDescriptorFactory(debugType, {
      createDebugAdapterDescriptor: () =>
        new DebugAdapterExecutable(process.execPath, [commandLine, "dap"], { env: asNode }),
    }),
    debug.registerDebugConfigurationProvider(debugType, configurations),
    command("debug", async (uri?: Uri) => {
      const launch = launchOf(uri ?? activeUri());
      if (launch) await debug.startDebugging(uri && workspace.getWorkspaceFolder(uri), launch);
    }),
  ];
}

const configurations: DebugConfigurationProvider = {
  // The configuration is empty when F5 is pressed and there is no launch.json.
  resolveDebugConfiguration: (_folder, configuration) =>
    configuration.request ? configuration : launchOf(activeUri(), configuration),

  // The adapter's own working folder means nothing to the user.
  resolveDebugConfigurationWithSubstitutedVariables(folder, configuration) {
    const resolved = { ...configuration };
    for (const name of ["program", "stimulus"]) {
      if (folder && typeof resolved[name] === "string")
        resolved[name] = resolve(folder.uri.fsPath, resolved[name]);
    }
    return resolved;
  },
};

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
