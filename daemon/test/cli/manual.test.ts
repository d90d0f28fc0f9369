// Every `tarragon` command in an `sh` block of the manual or of an example's README is run, in order.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { projectRoot } from "../../../language/test/support/outside";
import { commandLine, useSandbox } from "../support/sandbox";

const examplePages = readdirSync(join(projectRoot, "examples")).map((name) => `examples/${name}/README.md`);
const manualPages = [
  "README.md",
  ...readdirSync(join(projectRoot, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const read = (page) => readFileSync(join(projectRoot, page), "utf8");

function commandsOf(page) {
  const blocks = [...read(page).matchAll(/^```sh\n([^]*?)^```/gm)].map(([, block]) => block);
  return blocks
    .flatMap((block) => block.split("\n"))
    .filter((line) => /(^|\| )tarragon |^(cd|cp|sed) (?!tarragon)/.test(line));
}

suite("the manual", () => {
  let sandbox;
  useSandbox((made) => (sandbox = made), { shared: true });

  suiteSetup(function () {
    if (process.platform === "win32") this.skip();
    chmodSync(
      sandbox.write("bin/tarragon", `#!/bin/sh\nexec "${process.execPath}" "${commandLine}" "$@"\n`),
      0o755,
    );
    sandbox.environment.PATH = sandbox.path("bin") + delimiter + process.env.PATH;
  });

  /** A command may fail a check only on a page that says "status 1", and may never be a wrong call. */
  function runCommandsOf(page) {
    const folder = sandbox.path(page.replace(/\W/g, "-"));
    cpSync(join(projectRoot, "examples"), join(folder, "examples"), { recursive: true });
    const allowed = /status 1/.test(read(page)) ? "0|1" : "0";
    const script = commandsOf(page).map(
      (line, index) =>
        `${line}\ncase $? in ${allowed}) ;; *) echo "command ${index} failed" >&2; exit 1 ;; esac`,
    );
    const cwd = join(folder, page.startsWith("examples/") ? dirname(page) : "");
    const { status, stderr } = spawnSync("sh", ["-c", script.join("\n")], {
      cwd,
      env: sandbox.environment,
      encoding: "utf8",
      stdio: ["ignore", "ignore", "pipe"],
    });
    assert.equal(
      status,
      0,
      `${commandsOf(page)[/command (\d+) failed/.exec(stderr)?.[1]]}\n${stderr.slice(-600)}`,
    );
  }

  for (const page of examplePages) {
    test(`${page} shows commands that work`, () => {
      assert.ok(commandsOf(page).length > 0);
      runCommandsOf(page);
    });
  }

  for (const page of manualPages.filter((page) => commandsOf(page).length > 0)) {
    test(`${page} shows commands that work`, () => runCommandsOf(page));
  }

  test("the library's page shows programs that work", () => {
    const folder = sandbox.path("library");
    cpSync(join(projectRoot, "examples"), join(folder, "examples"), { recursive: true });
    const library = JSON.stringify(pathToFileURL(join(projectRoot, "dist/index.js")));
    const outputs = [...read("docs/library.md").matchAll(/^```js\n([^]*?)^```/gm)].map(([, code]) => {
      const program = sandbox.write("library/example.mjs", code.replace('"tarragon"', library));
      return execFileSync(process.execPath, [program], {
        cwd: folder,
        env: sandbox.environment,
        encoding: "utf8",
      });
    });
    assert.match(
      outputs.join(""),
      /assertions passed[^]*pulled low[^]*\n1 [1-9]\n9592 primes\n2\n\[\] 2 segments\n$/,
    );
  });

  test("every link leads somewhere, and the README leads to every page", () => {
    for (const page of [...manualPages, ...examplePages]) {
      const prose = read(page).replace(/```[^]*?```|`[^`\n]*`/g, "");
      for (const [, target] of prose.matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)) {
        assert.ok(existsSync(join(projectRoot, dirname(page), target)), `${page} links to ${target}`);
      }
    }
    assert.deepEqual(
      manualPages.slice(1).filter((page) => !read("README.md").includes(`(${page})`)),
      [],
    );
  });
});
