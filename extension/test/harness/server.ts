// One VS Code server with the packaged extension installed, and one browser, for all the tests of a run.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { projectRoot } from "../../../language/test/support/outside";

const quietSettings = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "workbench.quickOpen.closeOnFocusLost": false,
  "workbench.reduceMotion": "on",
  "telemetry.telemetryLevel": "off",
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "security.workspace.trust.enabled": false,
  "git.enabled": false,
  "remote.autoForwardPorts": false,
  "debug.openDebug": "openOnSessionStart",
  "debug.showInStatusBar": "always",
  "files.exclude": { ".watched": true },
  "files.autoSave": "off",
  "files.hotExit": "off",
  "editor.minimap.enabled": false,
};

const output = (program, args, options) =>
  execFileSync(program, args, { cwd: projectRoot, encoding: "utf8", stdio: "pipe", ...options }).trim();

/** The texts of the file `name` of each entry in a folder of /proc, whose entries may go at any time. */
function filesIn(folder, name) {
  const unlessGone = (read) => {
    try {
      return read();
    } catch {
      return [];
    }
  };
  return unlessGone(() => readdirSync(folder)).flatMap((entry) =>
    unlessGone(() => readFileSync(join(folder, entry, name), "utf8")),
  );
}

function withDescendants(pid) {
  const children = filesIn(`/proc/${pid}/task`, "children").flatMap((text) => text.match(/\d+/g) ?? []);
  return [pid, ...children.flatMap(withDescendants)];
}

class Server {
  folder = realpathSync(mkdtempSync(join(tmpdir(), "tarragon-vscode-")));
  vsix = join(this.folder, "tarragon.vsix");
  env = {
    ...process.env,
    TARRAGON_HOME: join(this.folder, "home"),
    TMPDIR: this.folder,
    XDG_DATA_HOME: this.folder,
    EXTENSIONS_GALLERY: "{}",
  };

  async start() {
    const program = output(".ci/install-vscode", []);
    const folders = Object.entries({
      config: "config.yaml",
      "user-data-dir": "data",
      "extensions-dir": "extensions",
    }).flatMap(([flag, name]) => [`--${flag}`, join(this.folder, name)]);
    output(process.execPath, ["scripts/package.mjs", this.vsix]);
    output(program, [...folders, "--install-extension", this.vsix], { env: this.env });
    this.url = await this.listen(program, folders);
    this.browser = await chromium.launch({
      executablePath: process.env.CHROMIUM ?? output("which", ["chromium"]),
      args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    this.context = await this.browser.newContext({ viewport: { width: 1400, height: 900 } });
    this.context.setDefaultTimeout(30_000);
  }

  /** Whoever reaches the port gets a shell, so it is on loopback only. */
  listen(program, folders) {
    const disabled = ["telemetry", "update-check", "getting-started-override", "proxy"];
    const flags = [
      "--bind-addr",
      "127.0.0.1:0",
      "--auth",
      "none",
      ...disabled.map((name) => `--disable-${name}`),
    ];
    this.process = spawn(process.execPath, [program, ...folders, ...flags], {
      // The extension must need no Node of the user's. Unless it is told otherwise, VS Code asks a shell for the path.
      env: { ...this.env, PATH: join(this.folder, "no programs"), VSCODE_CLI: "1" },
      detached: true,
      stdio: ["ignore", "pipe", "ignore"],
    });
    return new Promise((resolve, reject) => {
      let log = "";
      this.process.once("exit", () => reject(new Error(`VS Code did not start:\n${log}`)));
      this.process.stdout.on("data", (text) => {
        const url = /listening on (http:\S+)/.exec((log += text))?.[1];
        if (url) resolve(url);
      });
    });
  }

  /** The user's settings, for the next window. */
  configure(settings) {
    const folder = join(this.folder, "data", "User");
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "settings.json"), JSON.stringify({ ...quietSettings, ...settings }));
  }

  /** Nothing in a window shows when VS Code has begun to watch the disk, but Linux lists each process's watches. */
  isWatching(folder) {
    const watch = ` ino:${statSync(folder, { bigint: true }).ino.toString(16)} `;
    return withDescendants(this.process.pid).some((pid) =>
      filesIn(`/proc/${pid}/fdinfo`, "").some((text) => text.includes(watch)),
    );
  }

  /** Runs the command line against the same daemon as the extension's, and returns what it prints. */
  tarragon(...args) {
    return output(process.execPath, ["dist/cli.js", ...args], { env: this.env });
  }

  async stop() {
    await this.browser?.close();
    if (this.process?.exitCode === null) {
      process.kill(-this.process.pid, "SIGKILL");
      await once(this.process, "exit");
    }
    // The daemon outlives its clients, and so the server's process group.
    if (existsSync(this.env.TARRAGON_HOME)) this.tarragon("daemon", "stop");
    await rm(this.folder, { recursive: true, force: true, maxRetries: 10 });
  }
}

export const server = new Server();
