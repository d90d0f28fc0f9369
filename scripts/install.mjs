// Installs the locked dependencies unless they are already in place, so that `npm start` and `npm test`
// work in a fresh clone and cost nothing extra afterwards.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const readPackages = (path) => JSON.parse(readFileSync(path, "utf8")).packages;

function isInstalled() {
  const record = "node_modules/.package-lock.json";
  if (!existsSync(record)) return false;
  const installed = readPackages(record);
  return Object.entries(readPackages("package-lock.json")).every(
    ([path, wanted]) => path === "" || wanted.optional || installed[path]?.version === wanted.version,
  );
}

if (!isInstalled()) {
  console.error("Installing dependencies...");
  // Nothing we use needs an install script, and skipping them means that no compiler is needed either.
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error", {
    stdio: ["ignore", 2, 2],
  });
}
