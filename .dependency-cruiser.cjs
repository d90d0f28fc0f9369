// The import rules of docs/architecture.md. Tests may import whatever they test.

/** `from` may import, of our own code, only itself and what `allowed` lists. */
function layer(from, allowed) {
  return {
    name: `layer-${from.replace(/\W+/g, "-")}`,
    severity: "error",
    from: { path: `^${from}/` },
    to: { path: "^(language|daemon|extension)/", pathNot: `^(${[from, ...allowed].join("|")})` },
  };
}

/** A package that only one folder may know. */
function confined(name, packages, home) {
  return {
    name: `${name}-stays-at-the-edge`,
    severity: "error",
    from: { pathNot: home },
    to: { path: packages },
  };
}

const groundwork = "language/(base|source)";
const machineFolder = "^daemon/machines/[^/]+/";
const machineInterface = "daemon/machines/[^/]+$";

module.exports = {
  forbidden: [
    { name: "no-cycles", severity: "error", from: {}, to: { circular: true } },
    { name: "no-cycles-of-folders", severity: "error", scope: "folder", from: {}, to: { circular: true } },
    layer("language", []),
    layer("language/base", []),
    layer("language/source", ["language/base"]),
    layer("language/circuit", ["language/(base|source|editor)"]),
    layer("language/circuit/netlist", [groundwork]),
    layer("language/circuit/parameters", [groundwork, "language/circuit/netlist"]),
    layer("language/circuit/(reader|rules|write)", [groundwork, "language/circuit/(netlist|parameters)"]),
    layer("daemon/wasm", []),
    layer("daemon/store", [groundwork]),
    layer("daemon/machines", ["language", "daemon/(wasm|store)"]),
    layer("daemon/stream", [groundwork, machineInterface]),
    layer("daemon/disk", [groundwork, "daemon/(store|machines|stream)"]),
    layer("daemon/protocol", [groundwork, machineInterface, "daemon/stream"]),
    layer("daemon/client", [groundwork, machineInterface, "daemon/(stream|protocol)"]),
    layer("daemon/service", [groundwork, machineInterface, "daemon/(store|stream|disk|protocol|client)"]),
    layer("daemon/launcher", ["daemon/client/home-folder"]),
    layer("daemon/debug", ["daemon/(client|protocol)"]),
    layer("daemon/cli", ["language", "daemon"]),
    layer("extension", ["daemon/(client|protocol)"]),
    {
      name: "circuits-are-read-without-the-editor",
      severity: "error",
      from: { path: "^(language/circuit/(?!editor/)|daemon/machines/)" },
      to: { path: "^language/circuit/editor/" },
    },
    {
      // A board is made of the other machines, and a device may use pieces of one, as the volume does of Alpine.
      name: "machines-do-not-know-each-other",
      severity: "error",
      from: { path: "^daemon/machines/(?!board/|devices/)([^/]+)/" },
      to: { path: machineFolder, pathNot: "^daemon/machines/($1|devices)/" },
    },
    {
      name: "devices-do-not-know-their-hosts",
      severity: "error",
      from: { path: "^daemon/machines/devices/" },
      to: { path: "^daemon/machines/[^/]+/machine\\.ts$", reachable: true },
    },
    {
      name: "only-the-table-lists-machines",
      severity: "error",
      from: { path: "^daemon/machines/(?!kinds\\.ts)[^/]+$" },
      to: { path: machineFolder },
    },
    {
      name: "machines-do-no-input-or-output",
      severity: "error",
      from: { path: "^daemon/(machines|wasm|store/engine)/" },
      to: { dependencyTypes: ["core"], pathNot: "^(node:)?(path|crypto|zlib)$" },
    },
    {
      name: "machines-and-streams-reach-no-disk",
      severity: "error",
      from: { path: "^daemon/(machines|stream)/" },
      to: { path: "^language/source/real-files", reachable: true },
    },
    confined("vscode", "^vscode$|node_modules/(@types/vscode|vscode-languageclient)/", "^extension/"),
    confined("lsp", "node_modules/vscode-languageserver", "^language/server/"),
    confined("dap", "node_modules/@vscode/debug", "^daemon/debug/"),
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    exclude: { path: "^(language|daemon|extension)/test/" },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["node", "import", "require", "default"],
    },
  },
};
