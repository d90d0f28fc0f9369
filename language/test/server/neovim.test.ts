import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { installedProgram, projectRoot } from "../support/outside";

const gates =
  "-- Gates.\nInverter: circuit[in, out] = { up: CTran[in, Vdd, out]; down: ETran[in, out, Gnd] };\n";
// Neovim counts columns in bytes, and the protocol does not: the arrow has three.
const line = (name) => `  r: resistor[a, b] = 1K; e: ETran[a, b, Gnd | W ← 4]; not: ${name}[a, b];`;
const main = `library[gates];\nVdd: node;\ncircuit = {\n  a, b: node;\n${line("Invertor")}\n};\n`;

suite("tarragon lsp", () => {
  let folder;
  setup(() => (folder = mkdtempSync(join(tmpdir(), "tarragon-neovim-"))));
  teardown(() => rmSync(folder, { recursive: true }));

  test("gives Neovim a diagnostic, its fix, a hover and a definition", function () {
    const neovim = installedProgram(this, "nvim");
    writeFileSync(join(folder, "gates.thy"), gates);
    writeFileSync(join(folder, "main.thy"), main);
    copyFileSync(join(__dirname, "neovim.lua"), join(folder, "edit.lua"));
    const command = [process.execPath, join(projectRoot, "dist/cli.js"), "lsp", "--stdio"];
    const env = {
      ...process.env,
      XDG_CACHE_HOME: folder,
      XDG_STATE_HOME: folder,
      TARRAGON_COMMAND: JSON.stringify(command),
    };
    const printed = execFileSync(neovim, ["--headless", "--clean", "-n", "-c", "luafile edit.lua"], {
      cwd: folder,
      env,
      stdio: "pipe",
      timeout: 55_000,
    });
    const seen = JSON.parse(printed);
    assert.equal(seen.failure, undefined);
    assert.match(seen.fault, /did you mean 'Inverter'/);
    assert.equal(seen.line, line("Inverter"));
    assert.match(seen.hover, /\[in, out\]/);
    assert.equal(seen.definition, "gates.thy:2");
  });
});
