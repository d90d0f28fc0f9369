// Bundles everything that runs on its own into dist/. CommonJS throughout: several dependencies call `require`.
// The bundles need no package at run time. The `dependencies` of package.json are those that our types mention.
import { build } from "esbuild";

const programs = {
  cli: "daemon/cli/main.ts",
  daemon: "daemon/service/main.ts",
  worker: "daemon/service/worker.ts",
  index: "daemon/index.ts",
  extension: "extension/extension.ts",
};

await build({
  entryPoints: programs,
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  mainFields: ["module", "main"],
  external: ["vscode", "bufferutil", "utf-8-validate"],
  logLevel: "warning",
});
