// Installs the package outside the checkout, in both the ways that users do. It needs the npm registry.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { projectRoot } from "../../language/test/support/outside";

const typed = `import { build, type Blueprint } from "tarragon";
const blueprint: Blueprint = build("counter.thy");
// @ts-expect-error Were the types missing, this would pass.
blueprint.kind.name.toFixed();
`;

suite("installation", () => {
  let folder;
  const run = (cwd, command, ...args) =>
    execFileSync(command, args, {
      cwd,
      encoding: "utf8",
      stdio: "pipe",
      env: { ...process.env, TARRAGON_HOME: join(folder, "home") },
    }).trim();

  setup(() => (folder = mkdtempSync(join(tmpdir(), "tarragon install é "))));
  teardown(() => rmSync(folder, { recursive: true, maxRetries: 3 }));

  function installAndUse(source) {
    const project = join(folder, "project");
    const write = (name, text) => writeFileSync(join(project, name), text);
    mkdirSync(project);
    write("package.json", "{}");
    run(project, "npm", "install", "--no-audit", "--no-fund", source);

    const tarragon = (...args) => run(project, join(project, "node_modules/.bin/tarragon"), ...args);
    cpSync(join(project, "node_modules/tarragon/examples"), join(project, "examples"), { recursive: true });
    try {
      assert.equal(JSON.parse(tarragon("run", "examples/counter/counter.thy", "--json")).stop, "end");
      assert.match(tarragon("run", "examples/hello/hello.dragon"), /hello/i);
    } finally {
      tarragon("daemon", "stop");
    }

    const use = 'console.log(build("examples/counter/counter.thy").kind.name);';
    write("use.mjs", `import { build } from "tarragon"; ${use}`);
    write("use.cjs", `const { build } = require("tarragon"); ${use}`);
    for (const name of ["use.mjs", "use.cjs"]) assert.equal(run(project, process.execPath, name), "circuit");

    for (const name of ["typed.mts", "typed.cts"]) write(name, typed);
    const compiler = join(projectRoot, "node_modules/typescript/bin/tsc");
    run(
      project,
      process.execPath,
      compiler,
      "--noEmit",
      "--strict",
      "--module",
      "nodenext",
      "typed.mts",
      "typed.cts",
    );
  }

  test("from npm pack", () => {
    const archive = run(projectRoot, "npm", "pack", "--pack-destination", folder).split("\n").at(-1);
    installAndUse(join(folder, archive));
  });

  test("from a git URL", () => {
    installAndUse(`git+${pathToFileURL(projectRoot)}#${run(projectRoot, "git", "rev-parse", "HEAD")}`);
  });
});
