// Everything that shows a run which is being debugged. docs/views.md is the manual.
import type { Disposable, ExtensionContext } from "vscode";
import type { Daemon } from "../daemon";
import { Debuggees } from "./debuggee";
import { showValuesInline } from "./inline-values";
import { offerNavigation } from "./navigation";
import { Picture } from "./picture";
import { RunsTree } from "./runs";
import { Waveforms } from "./waveforms";
import { WhyTree } from "./why";

export function showViews(context: ExtensionContext, daemon: Daemon): Disposable[] {
  const debuggees = new Debuggees(daemon);
  return [
    new Waveforms(context, debuggees),
    new Picture(context.extensionUri, debuggees),
    new WhyTree(debuggees),
    new RunsTree(daemon),
    ...offerNavigation(debuggees),
    ...showValuesInline(),
    debuggees,
  ];
}
