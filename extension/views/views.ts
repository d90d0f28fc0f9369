// The table of views. docs/views.md is the manual.
import type { Disposable, ExtensionContext } from "vscode";
import type { Daemon } from "../daemon";
import { Debuggees } from "./kit/debuggee";
import { showValuesInline } from "./inline-values/host";
import { offerNavigation } from "./navigation/host";
import { offerPicture } from "./picture/host";
import { RunsTree } from "./runs/host";
import { Waveforms } from "./waveforms/host";
import { WhyTree } from "./why/host";

export function showViews(context: ExtensionContext, daemon: Daemon): Disposable[] {
  const debuggees = new Debuggees(daemon);
  return [
    ...new Waveforms(context, debuggees).disposables,
    ...offerPicture(context.extensionUri, debuggees),
    ...new WhyTree(debuggees).disposables,
    ...new RunsTree(daemon).disposables,
    ...offerNavigation(debuggees),
    ...showValuesInline(),
    debuggees,
  ];
}
