// What a page that shows the run being debugged may ask of the extension.
import type { Method, Place, Position, RunDescription, RunMethods, RunState } from "../../../daemon/client";

/** These go straight to the run. None changes it. */
export type Query = "edge" | "momentAt" | "overview" | "picture" | "sample" | "signals" | "survey" | "waves";

/** The run that is being debugged, or the one of the previous version that it is compared with. */
export type Version = "now" | "before";

export type Queries = { [Name in Query]: RunMethods[Name] & { params: { version?: Version } } };

export interface RunPageMethods<News = never> extends Queries {
  /** Sends the run now and whenever it changes, and the view's own news, until cancelled. */
  follow: Method<object, void, { shown?: ShownRun } | { news: News }>;
  /** Returns once the editor shows the stop. */
  seek: Method<Partial<Position>, void>;
  perform: Method<{ command: PageCommand; subject?: Subject }, void>;
}

export interface ShownRun {
  readonly id: string;
  readonly presentation: RunDescription["presentation"];
  readonly state: RunState;
  /** Present if there is a previous version, with the signal that differed first. */
  readonly comparison?: { readonly signal?: string };
}

/** What a command is about. Pages attach one to whatever has a context menu. */
export interface Subject {
  readonly name: string;
  readonly label?: string;
  readonly place?: Place;
}

export type PageCommand =
  | "why"
  | "goToSource"
  | "addSignal"
  | "showPicture"
  | "chooseFocus"
  | "exportWaveforms"
  | "bookmark"
  | "goToMoment";
