// A folder and a daemon of a test's own. Whatever it starts is stopped when the test ends.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { projectRoot } from "../../../language/test/support/outside";
import { Client, daemonStatus, Home, stopDaemon } from "../../client/index";

export const commandLine = join(projectRoot, "dist/cli.js");
export const example = (path) => join(projectRoot, "examples", path);

/** A Dragon program that counts for ever in its first local. */
export const endless = "start: LC 0\nloop:  ADDB 1\n       J loop\n";

export class Sandbox {
  folder = realpathSync(mkdtempSync(join(tmpdir(), "tarragon-test-")));
  home = new Home(join(this.folder, "home"));
  environment = { ...process.env, TARRAGON_HOME: this.home.folder };
  closers = [];

  path(name) {
    return join(this.folder, name);
  }

  write(name, text) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), text);
    return this.path(name);
  }

  /** Puts an example's files here. */
  copy(name) {
    cpSync(example(name), this.folder, { recursive: true });
  }

  /** Starts the built command line. `done` gives its status and all that it wrote. */
  spawn(args, options = {}) {
    const child = spawn(process.execPath, [commandLine, ...args], {
      cwd: this.folder,
      env: this.environment,
      ...options,
    });
    const written = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) child[name].on("data", (data) => (written[name] += data));
    this.closers.push(() => child.kill("SIGKILL"));
    return Object.assign(child, {
      written,
      done: once(child, "close").then(([status]) => ({ status, ...written })),
    });
  }

  tarragon(...args) {
    const child = this.spawn(args);
    child.stdin.end();
    return child.done;
  }

  async json(...args) {
    const { stdout, stderr } = await this.tarragon(...args, "--json");
    if (stdout === "") throw new Error(stderr);
    return JSON.parse(stdout);
  }

  async client() {
    const client = await Client.connect({ home: this.home.folder });
    this.closers.push(() => client.close());
    return client;
  }

  log() {
    return readFileSync(this.home.logFile, "utf8");
  }

  /** Returns once the daemon's socket has gone. */
  async killDaemon() {
    const { pid } = await daemonStatus(this.home);
    process.kill(pid, "SIGKILL");
    await eventually(async () => (await daemonStatus(this.home).catch(() => ({ pid })))?.pid !== pid);
  }

  async close() {
    for (const close of this.closers.splice(0)) await close();
    await stopDaemon(this.home);
    // A child that has just been killed may finish a write. Unlike rmSync, this lists the folder again when it retries.
    await rm(this.folder, { recursive: true, force: true, maxRetries: 10 });
  }
}

/** Gives each test of the present suite a new sandbox, or with `shared`, gives them all one. */
export function useSandbox(assign, { shared = false } = {}) {
  let sandbox;
  (shared ? suiteSetup : setup)(() => void assign((sandbox = new Sandbox())));
  (shared ? suiteTeardown : teardown)(() => sandbox.close());
}

/** Waits for `look` to give something, and returns that. */
export async function eventually(look) {
  for (const deadline = Date.now() + 50_000; Date.now() < deadline; await delay(20)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`this never held: ${look}`);
}
