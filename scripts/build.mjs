// Bundles everything that runs on its own into dist/. CommonJS throughout: several dependencies call `require`.
// The bundles need no package at run time. The `dependencies` of package.json are those that our types mention.
import { execFileSync } from "node:child_process";
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { toJsonSchema } from "@valibot/to-json-schema";
import { build } from "esbuild";
import { tsImport } from "tsx/esm/api";
import { noticesFor } from "./notices.mjs";

const libraries = { index: "daemon/index.ts", extension: "extension/extension.ts" };
const programs = {
  cli: "daemon/cli/main.ts",
  daemon: "daemon/service/main.ts",
  worker: "daemon/service/worker/main.ts",
};

/** A run-time library's `texts.ts` reads the source files beside it. A bundle holds their texts instead. */
const libraryTexts = {
  name: "library-texts",
  setup({ onLoad }) {
    onLoad({ filter: /[\\/]library[\\/]texts\.ts$/ }, ({ path }) => {
      const names = readdirSync(dirname(path)).filter((name) => /\.(mesa|dragon)$/.test(name));
      const texts = names.map((name) => [name, readFileSync(join(dirname(path), name), "utf8")]);
      return { contents: `export const texts = ${JSON.stringify(Object.fromEntries(texts))};` };
    });
  },
};

const common = {
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  mainFields: ["module", "main"],
  external: ["vscode", "bufferutil", "utf-8-validate"],
  plugins: [libraryTexts],
  logLevel: "warning",
  metafile: true,
};

/** The bundle as a function, as Node would wrap it. In ASCII it needs no decoding, and half the memory. */
function wrapped(text) {
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const body = text.replace(/^#!.*/, "").replace(/[\u0080-\uffff]/g, escaped);
  return `(function (exports, require, module, __filename, __dirname) {${body}\n})`;
}

function writeProgram({ path, text }, launcher) {
  writeFileSync(path.replace(/\.js$/, ".bundle.js"), wrapped(text));
  writeFileSync(path, `#!/usr/bin/env node\n${launcher}`);
  chmodSync(path, 0o755);
}

/** Each program writes its code cache when it is first used. These are taken from a home that is made for the purpose. */
function makeCodeCaches() {
  const home = mkdtempSync(join(tmpdir(), "tarragon-build-"));
  const run = (...args) =>
    execFileSync(process.execPath, args, { env: { ...process.env, TARRAGON_HOME: home }, stdio: "pipe" });
  try {
    run("dist/cli.js", "run", "examples/counter/counter.thy", "--no-daemon");
    // Started like this, they find nothing to do, and leave.
    run("dist/daemon.js");
    run("dist/worker.js");
    for (const name of readdirSync(join(home, "code-cache")))
      cpSync(join(home, "code-cache", name), `dist/${name}`);
  } finally {
    rmSync(home, { recursive: true });
  }
}

mkdirSync("dist", { recursive: true });
for (const name of readdirSync("dist")) if (name.endsWith(".cache")) rmSync(`dist/${name}`);
const results = await Promise.all([
  // A script has no `import()` of its own.
  build({ ...common, entryPoints: programs, write: false, supported: { "dynamic-import": false } }),
  build({ ...common, entryPoints: libraries }),
  build({ ...common, entryPoints: ["daemon/launcher/main.ts"], write: false }),
]);
for (const program of results[0].outputFiles) writeProgram(program, results[2].outputFiles[0].text);
writeFileSync(
  "dist/NOTICES.txt",
  noticesFor(results.flatMap(({ metafile }) => Object.keys(metafile.inputs))),
);
makeCodeCaches();

// Editors complete and check a board by the same schema that its reader uses.
const { boardSchema } = await tsImport("../language/board/schema.ts", import.meta.url);
const jsonSchema = {
  title: "Tarragon board",
  allowComments: true,
  allowTrailingCommas: true,
  ...toJsonSchema(boardSchema),
};
writeFileSync("grammars/board.schema.json", `${JSON.stringify(jsonSchema, undefined, 2)}\n`);

// A view that has a page is built to a script and a style sheet, named after its folder.
const pages = readdirSync("extension/views").filter((name) =>
  existsSync(`extension/views/${name}/page/main.ts`),
);
await build({
  entryPoints: pages.flatMap((page) =>
    ["main.ts", "style.css"].map((file) => ({ in: `extension/views/${page}/page/${file}`, out: page })),
  ),
  outdir: "dist/views",
  bundle: true,
  target: "chrome120",
  logLevel: "warning",
});
