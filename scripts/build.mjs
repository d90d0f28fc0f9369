// Bundles everything that runs on its own into dist/. CommonJS throughout: several dependencies call `require`.
// The bundles need no package at run time. The `dependencies` of package.json are those that our types mention.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Script } from "node:vm";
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

function writeProgram({ path, text }) {
  const stem = path.replace(/\.js$/, "");
  const source = wrapped(text);
  writeFileSync(`${stem}.bundle.js`, source);
  const cache = new Script(source, { filename: `${stem}.bundle.js` }).createCachedData();
  writeFileSync(`${stem}.${process.platform}-${process.arch}-${process.version}.cache`, cache);
  writeFileSync(path, `#!/usr/bin/env node\n${readFileSync("scripts/launcher.cjs", "utf8")}`);
  chmodSync(path, 0o755);
}

/** V8 compiles a function when it is first called, so the command line's cache is taken again after a small run. */
function warmCommandLine() {
  const program = `
    process.argv = ["node", "tarragon", "run", "examples/counter/counter.thy", "--no-daemon"];
    const { script, cacheFile } = require("./dist/cli.js");
    process.on("exit", () => require("node:fs").writeFileSync(cacheFile, script.createCachedData()));`;
  spawnSync(process.execPath, { input: program });
}

mkdirSync("dist", { recursive: true });
// V8 knows a cache's source only by its length, so none may outlast its bundle.
for (const name of readdirSync("dist")) if (name.endsWith(".cache")) rmSync(`dist/${name}`);
const results = await Promise.all([
  // A script has no `import()` of its own.
  build({ ...common, entryPoints: programs, write: false, supported: { "dynamic-import": false } }),
  build({ ...common, entryPoints: libraries }),
]);
results[0].outputFiles.forEach(writeProgram);
writeFileSync(
  "dist/NOTICES.txt",
  noticesFor(results.flatMap(({ metafile }) => Object.keys(metafile.inputs))),
);
warmCommandLine();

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
