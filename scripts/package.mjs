// Packs the built extension: node scripts/package.mjs [OUT.vsix]
import { createVSIX } from "@vscode/vsce";

await createVSIX({
  packagePath: process.argv[2],
  // The bundles hold all that they need.
  dependencies: false,
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
