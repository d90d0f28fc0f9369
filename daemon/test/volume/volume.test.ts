import assert from "node:assert/strict";
import { cpSync, mkdirSync, readdirSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { put, refuses, textOf, volumes, withFile } from "./support";

suite("a real volume", () => {
  const { open, pathOf, copy } = volumes();

  test("runs of pages, properties and odd names outlive closing", async () => {
    const names = ["../up", "CON", "Ledger", "books/2024 é", "ledger"];
    const data = Uint8Array.from({ length: 40 * 512 }, (_, index) => index % 251);
    const first = await open();
    for (const name of names)
      await first.transact((transaction) => transaction.create(name, 50, { owner: name }));
    await put(first, "ledger", 3, data);
    await first.transact((transaction) => transaction.setProperties("ledger", { byteLength: 7 }));
    await first.close();
    const second = await open();
    assert.deepEqual([second.files(), readdirSync(pathOf())], [names, ["volume"]]);
    await second.transact(async (transaction) => {
      assert.deepEqual(await transaction.read("ledger", 3, { count: 40 }), data);
      const { owner, byteLength, version, highWaterMark } = await transaction.properties("ledger");
      assert.deepEqual([owner, byteLength, version, highWaterMark], ["ledger", 7, 3, 43]);
    });
  });

  test("recovery reads text back as it was logged", async () => {
    const name = `\ufeff${"long ".repeat(13)}`;
    const volume = await open();
    await volume.transact((transaction) => transaction.create(name, 1, { stringName: "\ud83d".repeat(60) }));
    await put(volume, name, 0, "logged");
    copy("volume", "killed");
    const reopened = await open("killed");
    assert.equal(await textOf(reopened, name, 0), "logged");
    const { stringName } = await reopened.transact((transaction) => transaction.properties(name));
    assert.equal(stringName, "\ufffd".repeat(60));
  });

  test("work may commit its own transaction", async () => {
    const volume = await withFile(await open());
    await volume.transact((transaction) =>
      Promise.all([transaction.write("f", 0, "new"), transaction.commit()]),
    );
    assert.equal(await textOf(volume, "f", 0), "new");
  });

  test("what the system leaves in the folder is passed over, and files may be moved behind a link", async () => {
    mkdirSync(pathOf("volume", "lost+found"), { recursive: true });
    writeFileSync(pathOf("volume", ".DS_Store"), "");
    await (await withFile(await open())).close();
    writeFileSync(pathOf("volume", "volume", "007-stray.pages"), "");
    renameSync(pathOf("volume", "volume"), pathOf("elsewhere"));
    symlinkSync(pathOf("elsewhere"), pathOf("volume", "volume"), "junction");
    assert.deepEqual((await open()).files(), ["f"]);
  });

  test("of openers who come at once, exactly one gets in", async () => {
    const results = await Promise.allSettled(Array.from({ length: 6 }, () => open()));
    assert.deepEqual(
      results.flatMap(({ reason }) => reason?.code ?? []),
      Array(5).fill("in-use"),
    );
  });

  test("more files than it keeps open", async () => {
    const volume = await open("volume", { logPages: 1024 });
    await volume.transact(async (transaction) => {
      for (let index = 0; index < 70; index++)
        await Promise.all([
          transaction.create(`f${index}`, 1),
          transaction.write(`f${index}`, 0, `${index}`),
        ]);
    });
    assert.deepEqual([await textOf(volume, "f0", 0), await textOf(volume, "f69", 0)], ["0", "69"]);
  });

  test("a wrong call is refused, and the transaction goes on", async () => {
    const volume = await withFile(await open());
    const transaction = await volume.begin("T");
    await refuses(transaction.write("f", 32, "x"), "past-the-end");
    await refuses(transaction.write("f", 0, 5), "bad-argument");
    await refuses(transaction.read("f", 0.5), "bad-argument");
    await refuses(transaction.size(undefined), "bad-argument");
    await refuses(transaction.size(1n), "bad-argument");
    await refuses(transaction.read("f", "1"), "bad-argument", /not "1"/);
    await refuses(transaction.size("g"), "no-such-file");
    await refuses(
      transaction.setProperties("f", { version: 9 }),
      "bad-argument",
      /cannot set the property 'version'/,
    );
    await transaction.commit();
    await refuses(transaction.size("f"), "wrong-state", /T has already committed/);
    await volume.close();
    await refuses(volume.begin(), "closed");
  });

  test("concurrent commits share a force", async () => {
    let syncs = 0;
    const wrapDisk = (disk) =>
      Object.assign(Object.create(disk), { sync: (path) => (syncs++, disk.sync(path)) });
    const volume = await withFile(await open("volume", { wrapDisk, logPages: 1024 }));
    await put(volume, "f", 31, "raises the high-water mark");
    syncs = 0;
    await Promise.all(Array.from({ length: 16 }, (_, page) => put(volume, "f", page, `page ${page}`)));
    assert.equal(syncs, 1);
    copy("volume", "killed");
    const reopened = await open("killed");
    assert.equal(await textOf(reopened, "f", 15), "page 15");
    assert.equal((await reopened.transact((transaction) => transaction.properties("f"))).version, 18);
  });

  test("no increment is lost, though the clients deadlock", async () => {
    const volume = await withFile(await open("volume", { logPages: 2048 }));
    const increment = () =>
      volume.transact(async (transaction) =>
        transaction.write("f", 1, Uint8Array.of((await transaction.read("f", 1))[0] + 1)),
      );
    await Promise.all(Array.from({ length: 12 }, increment));
    assert.equal(await textOf(volume, "f", 1), "\x0c");
  });

  test("a conflict fails, times out or waits, as the caller chose", async () => {
    const volume = await withFile(await open());
    const [reader, writer] = [await volume.begin("reader"), await volume.begin("writer")];
    await reader.lock("f", "read");
    writer.lockTimeoutMs = 0;
    await refuses(
      writer.lock("f", "write"),
      "lock-conflict",
      /writer would have to wait for file f in write mode, behind reader/,
    );
    writer.lockTimeoutMs = 5;
    await refuses(writer.lock("f", "write"), "lock-timeout");
    writer.lockTimeoutMs = Infinity;
    const calls = Promise.all([writer.lock("f", "write"), writer.write("f", 0, "new"), writer.commit()]);
    await reader.releaseReadLocks();
    await calls;
    assert.equal(await textOf(volume, "f", 0), "new");
  });

  test("a transaction in doubt keeps the lock that its unlogged pages rely on", async () => {
    const volume = await withFile(await open());
    const transaction = await volume.begin();
    await refuses(transaction.create("f", 1), "file-exists");
    await transaction.write("f", 5, "direct");
    await transaction.prepare();
    await volume.close();
    await refuses(put(await open("volume", { lockTimeoutMs: 0 }), "f", 9, "x"), "lock-conflict");
  });

  test("closing finishes a commit, and fails a call that waits", async () => {
    const volume = await withFile(await open());
    const [committer, holder, waiter] = [await volume.begin(), await volume.begin(), await volume.begin()];
    await Promise.all([committer.write("f", 0, "new"), holder.write("f", 1, "x")]);
    await Promise.all([refuses(waiter.write("f", 1, "y"), "closed"), committer.commit(), volume.close()]);
    const reopened = await open();
    assert.deepEqual([await textOf(reopened, "f", 0), await textOf(reopened, "f", 1)], ["new", ""]);
  });

  for (const name of ["volume", "deep ".repeat(30).trim()]) {
    test(`a second opener of a folder of ${name.length} letters is refused until the first closes`, async () => {
      const first = await open(name);
      await refuses(open(name), "in-use", /already open/);
      await first.close();
      assert.deepEqual((await open(name)).files(), []);
    });
  }

  test("a folder that is not a volume, or is a newer one, is left untouched", async () => {
    mkdirSync(pathOf("volume"));
    writeFileSync(pathOf("volume", "notes.txt"), "");
    await refuses(open(), "not-a-volume", /not empty/);
    writeFileSync(pathOf("volume", "volume.json"), '{ "format": "tarragon-alpine-volume", "version": 2 }');
    await refuses(open(), "newer-format", /version 2 of the format/);
    await refuses(open("missing", { create: false }), "not-a-volume");
    assert.deepEqual(readdirSync(pathOf(), { recursive: true }).length, 3);
  });

  test("a volume in version 1 of the format, whose process was killed, opens whole", async () => {
    cpSync(join(__dirname, "version-1"), pathOf("volume"), { recursive: true });
    const volume = await open();
    assert.deepEqual(volume.recovery, {
      committed: ["tidy", "pay"],
      aborted: ["half"],
      inDoubt: ["booking"],
    });
    assert.deepEqual(volume.files(), ["accounts", "travel/seats é"]);
    assert.deepEqual(
      [await textOf(volume, "accounts", 0), await textOf(volume, "accounts", 1)],
      ["70", "80"],
    );
    const { owner, stringName, readAccess } = await volume.transact((transaction) =>
      transaction.properties("accounts"),
    );
    assert.deepEqual([owner, stringName, readAccess], ["bank", "Alice and Bob", ["audit"]]);
    await volume.inDoubt()[0].commit();
    assert.equal(await textOf(volume, "travel/seats é", 1), "sold");
  });
});
