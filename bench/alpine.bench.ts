/** One-page commits on the real disk, beside SQLite and beside a bare write and sync; and the time to recover. */
import { closeSync, cpSync, fdatasyncSync, openSync, writeSync } from "node:fs";
import { join } from "node:path";
import type { Volume } from "../daemon/index";
import { type Bench, type Benchmark, elapsedMs, interleaved, tarragon } from "./kit";
import { openSqlite } from "./sqlite";

const { pageBytes } = tarragon;
const filePages = 1024;
const rounds = 15;
/** Enough, over all rounds, for both logs to wrap and be checkpointed many times. */
const commitsPerRound = 1600;

const page = Buffer.alloc(pageBytes, "tarragon");
let serial = 0;

/** Changes `page`, so that no contender can skip a write, and says where it goes. */
function nextPage(): number {
  page.writeUInt32LE(++serial);
  return (serial * 37) % filePages;
}

async function commitsPerSecond(commitAll: () => unknown): Promise<number> {
  return (1000 * commitsPerRound) / (await elapsedMs(commitAll));
}

function timesOver(commit: () => unknown): () => Promise<number> {
  return () =>
    commitsPerSecond(() => {
      for (let done = 0; done < commitsPerRound; done++) commit();
    });
}

async function commitPages(volume: Volume, count: number): Promise<void> {
  for (let done = 0; done < count; done++) {
    await volume.transact((transaction) => transaction.write("pages", nextPage(), page));
  }
}

function withClients(volume: Volume, clients: number): () => Promise<number> {
  const client = (): Promise<void> => commitPages(volume, commitsPerRound / clients);
  return () => commitsPerSecond(() => Promise.all(Array.from({ length: clients }, client)));
}

async function filledVolume(folder: string, files: number): Promise<Volume> {
  const volume = await tarragon.Volume.open(folder);
  for (let index = 0; index < files; index++) {
    const name = index === 0 ? "pages" : `other${index}`;
    await volume.transact(async (transaction) => {
      await transaction.create(name, filePages);
      await transaction.write(name, 0, Buffer.alloc(filePages * pageBytes, 1));
    });
  }
  await volume.checkpoint();
  return volume;
}

async function measureCommits({ scratch, report, absent }: Bench): Promise<void> {
  const volume = await filledVolume(join(scratch, "commits"), 1);
  const bareFile = openSync(join(scratch, "bare"), "w");
  for (let index = 0; index < filePages; index++) writeSync(bareFile, page);
  const database = openSqlite(join(scratch, "sqlite.db"));
  database?.exec(
    "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE pages (id INTEGER PRIMARY KEY, data BLOB)",
  );
  const insert = database?.prepare("INSERT INTO pages VALUES (?, ?)");
  for (let index = 0; index < filePages; index++) insert?.run(index, page);
  const update = database?.prepare("UPDATE pages SET data = ? WHERE id = ?");
  const rates = await interleaved(rounds, {
    one: withClients(volume, 1),
    sqlite: timesOver(() => update?.run(page, nextPage())),
    sixteen: withClients(volume, 16),
    bare: timesOver(() => {
      writeSync(bareFile, page, 0, pageBytes, nextPage() * pageBytes);
      fdatasyncSync(bareFile);
    }),
  });
  await volume.close();
  database?.close();
  closeSync(bareFile);

  const compare = (name: string, ours: number, peer: string, theirs: number, atLeast?: number): void => {
    const detail = `${Math.round(ours)} and ${Math.round(theirs)} commits a second`;
    report({ name, value: ours / theirs, unit: `x ${peer}`, atLeast, detail });
  };
  compare("one-page commits, one client", rates.one, "a bare write and sync", rates.bare);
  if (!database) return absent("SQLite", "set BETTER_SQLITE3 to the folder of an installed better-sqlite3");
  compare("one-page commits, one client", rates.one, "SQLite", rates.sqlite, 0.9);
  // SQLite has one writer at a time, so more clients would only add waiting to its figure.
  compare("one-page commits, 16 clients", rates.sixteen, "SQLite", rates.sqlite, 4);
}

/** Times the opening of a volume of this many files, which stopped this many commits after a checkpoint. */
async function recoveryOf(scratch: string, files: number, commits: number): Promise<() => Promise<number>> {
  const [live, stopped] = ["live", "stopped"].map((name) => join(scratch, `${name}-${files}-${commits}`));
  const volume = await filledVolume(live, files);
  await commitPages(volume, commits);
  // Only these change afterwards, so putting them back puts the whole volume back.
  const changing = { recursive: true, filter: (path: string) => !/(\block|-other\d+\.pages)$/.test(path) };
  cpSync(live, stopped, changing);
  await volume.close();
  return async () => {
    cpSync(stopped, live, changing);
    const start = performance.now();
    const reopened = await tarragon.Volume.open(live);
    const recoveryMs = performance.now() - start;
    await reopened.close();
    if (reopened.recovery.committed.length !== commits) throw new Error("recovery did not redo every commit");
    return recoveryMs;
  };
}

async function measureRecovery({ scratch, report }: Bench): Promise<void> {
  const { small, large, longer } = await interleaved(7, {
    small: await recoveryOf(scratch, 1, 250),
    large: await recoveryOf(scratch, 200, 250),
    longer: await recoveryOf(scratch, 1, 2500),
  });
  const beside = (otherMs: number): string => `${otherMs.toFixed(0)} and ${small.toFixed(0)} ms`;
  report({
    name: "recovery of a volume 200 times as large",
    value: large / small,
    unit: "x the time",
    atMost: 1.5,
    detail: beside(large),
  });
  report({
    name: "recovery of 10 times as many commits",
    value: longer / small,
    unit: "x the time",
    atMost: 10,
    detail: beside(longer),
  });
}

export const benchmark: Benchmark = async (bench) => {
  await measureCommits(bench);
  await measureRecovery(bench);
};
