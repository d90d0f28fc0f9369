/** Tarragon as a library. docs/library.md is its manual. */
export { decode } from "../language/source/decode";
export { Diagnostics, type Diagnostic, type Problem, problemOf } from "../language/source/diagnostics";
export { type FileSystem, memoryFiles } from "../language/source/file-system";
export { realFiles } from "../language/source/real-files";
export { Loader } from "../language/source/loader";
export { type Place, SourceFile, type Span } from "../language/source/source-file";
export { UserError } from "../language/base/user-error";

export type { Blueprint } from "./machines/blueprint";
export { BuildError } from "./machines/build-error";
export type { FineEvent, Input } from "./machines/events";
export type { Inspector, Variable } from "./machines/inspector";
export type { Machine, Outcome, RunRequest } from "./machines/machine";
export type { Engine, MachineKind, Settings } from "./machines/machine-kind";
export { endOf, type Point } from "./machines/point";
export { digestOf } from "./machines/digest";
export type { Snapshot } from "./machines/snapshot";
export type { Trigger } from "./machines/trigger";

export { build, type BuildOptions, wireCircuit } from "./disk/build";
export { type OpenOptions, Recording, type RecordingOptions } from "./disk/recording";
export type { Breakpoint } from "./stream/timeline/breakpoints";
export type { Difference } from "./stream/queries/diff/difference";
export { release } from "./stream/format/release";
export type { Report } from "./stream/queries/report";
export type { Position } from "./stream/format/stream-event";
export type { Halt, Journey } from "./stream/timeline/travel";
export type { Verification } from "./stream/queries/verify";
export type { Link } from "./stream/queries/why";

export type { Run } from "./client/attached-run";
export { Client, type ClientOptions, type Started } from "./client/client";
export { daemonStatus, stopDaemon } from "./client/control";
export { Home } from "./client/home";
export type {
  DaemonStatus,
  Progress,
  RunListing,
  RunMethods,
  RunState,
  StartRequest,
  Trial,
} from "./protocol/protocol";

export * from "../language/circuit/library";
export * from "./machines/circuit/library";
export * from "./machines/dragon/library";
export * from "./machines/alpine/library";
export * from "./store/volume/library";
