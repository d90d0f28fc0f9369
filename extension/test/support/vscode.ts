// As much of VS Code's API as the views' hosts use. A test imports this before anything that imports "vscode".
import Module from "node:module";
import { URI, Utils } from "vscode-uri";

export class Disposable {
  constructor(readonly dispose = () => {}) {}

  static from = (...all) => new Disposable(() => all.forEach((each) => each.dispose()));
}

export class EventEmitter {
  listeners = new Set();
  fire = (value) => [...this.listeners].forEach((listener) => listener(value));
  event = (listener) => {
    this.listeners.add(listener);
    return new Disposable(() => this.listeners.delete(listener));
  };
}

/** A class that keeps its constructor's arguments under these names. */
const record = (...names) =>
  function (...values) {
    names.forEach((name, index) => (this[name] = values[index]));
  };

export const Range = record("line", "start", "endLine", "end");
export const TreeItem = record("label", "collapsibleState");
export const ThemeIcon = record("id", "color");
export const ThemeColor = record("id");
export const InlineValueEvaluatableExpression = record("range", "expression");
export const DebugStackFrame = record();
export const TreeItemCollapsibleState = { None: "none", Collapsed: "collapsed", Expanded: "expanded" };
export const Uri = Object.assign(URI, { joinPath: Utils.joinPath });

const never = new EventEmitter().event;
const registered = new Map();

export const commands = {
  registerCommand(name, run) {
    registered.set(name, run);
    return new Disposable(() => registered.delete(name));
  },
  executeCommand: async (name, ...values) => registered.get(name)?.(...values),
};

export const window = {
  createTreeView: () => ({ visible: true, onDidChangeVisibility: never, dispose() {} }),
  withProgress: (_options, task) => task(undefined, { onCancellationRequested: never }),
  showErrorMessage(message) {
    throw new Error(message);
  },
};
export const ProgressLocation = {};

export const workspace = {
  /** For a test to set: the paths of the workspace's files, which are in /project. */
  files: [],
  findFiles: async () => workspace.files.map((path) => URI.file(`/project/${path}`)),
  asRelativePath: ({ path }) => path.replace("/project/", ""),
  getConfiguration: () => new Map(),
  onDidGrantWorkspaceTrust: never,
  createFileSystemWatcher: () => ({ onDidCreate: never, onDidDelete: never, dispose() {} }),
};

export const debug = {};

export const languages = {
  registerInlineValuesProvider: (_languages, provider) => (languages.inlineValues = provider),
  registerEvaluatableExpressionProvider() {},
};

const resolve = Module._resolveFilename;
Module._resolveFilename = (name, ...rest) => (name === "vscode" ? __filename : resolve(name, ...rest));
