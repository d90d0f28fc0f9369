/** SQLite, as a peer. It is a native add-on, so `BETTER_SQLITE3` names the folder of one that is already installed. */
import { createRequire } from "node:module";
import { resolve } from "node:path";

export interface Sqlite {
  exec(sql: string): void;
  prepare(sql: string): { run(...values: unknown[]): unknown };
  close(): void;
}

/** Undefined if none is named. */
export function openSqlite(path: string): Sqlite | undefined {
  const folder = process.env.BETTER_SQLITE3;
  if (!folder) return undefined;
  const Database = createRequire(__filename)(resolve(folder)) as new (path: string) => Sqlite;
  return new Database(path);
}
