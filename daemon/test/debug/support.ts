import { DebugClient } from "@vscode/debugadapter-testsupport";

/** An editor, with an adapter of its own in a sandbox. */
export class Debugger extends DebugClient {
  events = [];

  constructor(sandbox) {
    super("", "", "tarragon");
    this.defaultTimeout = 50_000;
    const adapter = sandbox.spawn(["dap"]);
    this.connect(adapter.stdout, adapter.stdin);
  }

  emit(name, event) {
    this.events.push(event);
    return super.emit(name, event);
  }

  /** Everything said under a category of output. */
  said(category) {
    return this.bodiesOf("output")
      .flatMap((body) => (body.category === category ? body.output : []))
      .join("");
  }

  bodiesOf(name) {
    return this.events.filter(({ event }) => event === name).map(({ body }) => body);
  }

  async ask(command, args = {}) {
    return (await this.send(command, args)).body;
  }

  /** Gives a request, and returns the stop that it leads to. */
  async move(command, args = {}) {
    const [{ body }] = await Promise.all([
      this.waitForEvent("stopped"),
      this.send(command, { threadId: 1, ...args }),
    ]);
    return body;
  }

  async open(configuration, request = "launch") {
    await this.send("initialize", {
      adapterID: "tarragon",
      pathFormat: "path",
      supportsVariableType: true,
      supportsMemoryReferences: true,
      supportsMemoryEvent: true,
      supportsInvalidatedEvent: true,
      supportsProgressReporting: true,
    });
    await this.send(request, configuration);
  }

  async begin(configuration, request = "launch") {
    await this.open({ stopOnEntry: true, ...configuration }, request);
    return this.move("configurationDone");
  }

  async frames(levels = 0) {
    return (await this.ask("stackTrace", { threadId: 1, levels })).stackFrames;
  }

  async line() {
    return (await this.frames(1))[0].line;
  }

  async value(expression) {
    return (await this.ask("evaluate", { expression, context: "watch" })).result;
  }

  async console(expression) {
    return (await this.ask("evaluate", { expression, context: "repl" })).result;
  }

  async position() {
    return (await this.ask("tarragon/state")).state.position;
  }

  async breakAt(path, ...breakpoints) {
    return (await this.ask("setBreakpoints", { source: { path }, breakpoints })).breakpoints;
  }
}
