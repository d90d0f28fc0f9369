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

// Each webview is a script and a style sheet of the same name.
await build({
  entryPoints: ["waveforms", "picture"].flatMap((page) =>
    ["main.ts", "style.css"].map((file) => ({ in: `extension/views/pages/${page}/${file}`, out: page })),
  ),
  outdir: "dist/views",
  bundle: true,
  target: "chrome120",
  logLevel: "warning",
});
