/** SQLite, as a peer. It is a native add-on, so it has a package of its own here and is installed on first use. */
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";

export interface Sqlite {
  exec(sql: string): void;
  prepare(sql: string): { run(...values: unknown[]): unknown };
  close(): void;
}

type SqliteClass = new (path: string) => Sqlite;

function load(): SqliteClass | undefined {
  try {
    const Database = createRequire(__filename)("better-sqlite3") as SqliteClass;
    // The add-on itself is loaded only by the first database.
    new Database(":memory:").close();
    return Database;
  } catch {
    return undefined;
  }
}

/** Undefined if it cannot be installed. */
export function sqlite(): SqliteClass | undefined {
  const installed = load();
  if (installed) return installed;
  console.error("  Installing better-sqlite3...");
  spawnSync("npm ci --include=dev --no-audit --no-fund", { cwd: __dirname, shell: true, stdio: "ignore" });
  return load();
}
