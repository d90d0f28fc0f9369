import { basename, dirname, resolve } from "node:path";
import {
  debug,
  DebugAdapterExecutable,
  SourceBreakpoint,
  Uri,
  window,
  workspace,
  type DebugConfiguration,
  type DebugConfigurationProvider,
  type Disposable,
  type Memento,
} from "vscode";
import type { DesignRequest, RunListing } from "../daemon/client";
import { command } from "./commands";
import { keepFocusInConsole } from "./console-focus";
import type { Daemon } from "./daemon";
import { designOf } from "./designs";
import { activeUri, fileOf, isDebuggable, isOfCircuit } from "./files";
import { withoutIcons } from "./labels";
import type { LanguageService } from "./language-service";
import { asNode } from "./node-process";
import { startDebugging } from "./start-debugging";
import { chooseTop } from "./top-circuit";

export const debugType = "tarragon";

interface Services {
  readonly daemon: Daemon;
  readonly languageService: LanguageService;
  /** The workspace's, for what the user chose last time. */
  readonly memory: Memento;
}

export function supportDebugging(commandLine: string, services: Services): Disposable[] {
  return [
    debug.registerDebugAdapterDescriptorFactory(debugType, {
      createDebugAdapterDescriptor({ configuration: { program = "" } }) {
        const words = [commandLine, "dap", "--program", String(program)];
        return new DebugAdapterExecutable(process.execPath, words, { env: asNode });
      },
    }),
    debug.registerDebugConfigurationProvider(debugType, configurationsFor(services)),
    ...keepFocusInConsole(debugType),
    command("debug", async (uri?: Uri) => {
      const launch = launchOf(uri ?? activeUri());
      if (launch) await startDebugging(uri && workspace.getWorkspaceFolder(uri), launch);
    }),
  ];
}

function configurationsFor(services: Services): DebugConfigurationProvider {
  return {
    // The configuration is empty when F5 is pressed and there is no launch.json.
    resolveDebugConfiguration: (_folder, configuration) =>
      configuration.request ? configuration : launchOf(activeUri(), configuration),

    async resolveDebugConfigurationWithSubstitutedVariables(folder, given) {
      // The adapter's own working folder means nothing to the user.
      const cwd = resolve(folder?.uri.fsPath ?? "", String(given.cwd ?? ""));
      const configuration = { ...given, cwd, hasDecodedViews: true, selectsFrames: true };
      if (given.request === "launch" && typeof given.program === "string") {
        const design = designOf(resolve(cwd, given.program));
        return withTop({ ...configuration, ...design }, services);
      }
      if (given.request !== "attach" || given.run || given.program) return configuration;
      const run = await chooseRun(services.daemon);
      return run && { ...configuration, run: run.id, program: run.program };
    },
  };
}

/** Undefined if the user had to choose a cell, and would not. */
async function withTop(
  launch: DebugConfiguration & DesignRequest & { cwd: string },
  { languageService, memory }: Services,
): Promise<DebugConfiguration | undefined> {
  if (!isOfCircuit(Uri.file(launch.program))) return launch;
  const stimulus = typeof launch.stimulus === "string" ? resolve(launch.cwd, launch.stimulus) : undefined;
  const program = stimulus ? launch.program : await languageService.programOf(launch.program);
  const choices = launch.top === undefined ? await languageService.topChoices(program, stimulus) : [];
  if (choices.length === 0) return { ...launch, program };
  const top = await chooseTop(program, choices, memory);
  return top === undefined ? undefined : { ...launch, program, top };
}

async function chooseRun(daemon: Daemon): Promise<RunListing | undefined> {
  const runs = await (await daemon.client()).runs();
  if (runs.length === 0) throw new Error("There is no run to attach to. Start one with 'tarragon run FILE'.");
  const items = runs.map((run) => ({
    run,
    label: withoutIcons(basename(run.program)),
    description: `${run.status}, started ${new Date(run.startedAt).toLocaleString()}`,
  }));
  return (await window.showQuickPick(items, { title: "Attach to a Run" }))?.run;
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
    stopOnEntry: !given.noDebug && !hasBreakpointIn(dirname(program)),
  };
}

/** Someone who has set a breakpoint expects to run to it. Anyone else would see only the end of the run. */
function hasBreakpointIn(folder: string): boolean {
  return debug.breakpoints
    .filter((breakpoint) => breakpoint instanceof SourceBreakpoint)
    .some(({ enabled, location: { uri } }) => enabled && isDebuggable(uri) && dirname(uri.fsPath) === folder);
}
