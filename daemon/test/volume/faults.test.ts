import assert from "node:assert/strict";
import { readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { mock } from "node:test";
import { put, refuses, textOf, volumes, withFile } from "./support";

/** Once armed, fails the chosen operation with `code`, after doing it: the worst case, in which it may have lasted. */
function faultyDisk(methods, code) {
  const fault = { countdown: Infinity };
  fault.wrapDisk = (disk) => {
    const failing =
      (method) =>
      (...values) => {
        disk[method](...values);
        if (--fault.countdown === 0) throw Object.assign(new Error(code), { code });
      };
    return Object.assign(
      Object.create(disk),
      Object.fromEntries(methods.map((method) => [method, failing(method)])),
    );
  };
  return fault;
}

suite("a real volume on a failing disk", () => {
  const { open, pathOf, copy } = volumes();

  for (const [method, code, words] of [
    ["sync", "EIO", /the disk reported an error/],
    ["write", "ENOSPC", /the disk is full/],
  ]) {
    test(`a failed ${method} fails the commit, and loses nothing earlier`, async () => {
      const fault = faultyDisk([method], code);
      const volume = await withFile(await open("volume", fault));
      await put(volume, "f", 0, "earlier");
      fault.countdown = 1;
      await refuses(put(volume, "f", 0, "later"), "disk-failed", words);
      await refuses(volume.begin(), "disk-failed", /open it again/);
      await volume.close();
      assert.equal(await textOf(await open(), "f", 0), "earlier");
    });
  }

  test("a file that cannot grow aborts only its transaction", async () => {
    const fault = faultyDisk(["resize"], "ENOSPC");
    const volume = await withFile(await open("volume", fault));
    fault.countdown = 1;
    await refuses(
      volume.transact((transaction) => transaction.resize("f", 64)),
      "no-space",
      /the disk is full/,
    );
    assert.equal(await volume.transact((transaction) => transaction.size("f")), 32);
  });

  test("whichever operation fails, exactly the acknowledged commits last", async () => {
    const steps = [
      (transaction) => transaction.write("f", 0, "new"),
      (transaction) => Promise.all([transaction.create("g", 1), transaction.write("g", 0, "g")]),
      (transaction) => transaction.delete("f"),
    ];
    const states = ["f=old", "f=new", "f=new g=g", "g=g"];
    for (let failAt = 1, hasFailed = true; hasFailed; failAt++) {
      const fault = faultyDisk(["write", "sync", "resize", "remove"], "EIO");
      const volume = await withFile(await open(`${failAt}`, { ...fault, logPages: 64 }));
      fault.countdown = failAt;
      let acknowledged = 0;
      for (const step of steps)
        await volume.transact(step).then(
          () => acknowledged++,
          ({ code }) => assert.equal(code, "disk-failed"),
        );
      await volume.close().catch(({ code }) => assert.equal(code, "disk-failed"));
      hasFailed = fault.countdown <= 0;
      const reopened = await open(`${failAt}`);
      const found = await Promise.all(
        reopened.files().map(async (file) => `${file}=${await textOf(reopened, file, 0)}`),
      );
      assert.equal(found.join(" "), states[acknowledged], `when operation ${failAt} fails`);
      await reopened.close();
    }
  });

  test("a volume that could not be made can be made again", async () => {
    await refuses(
      open("volume", Object.assign(faultyDisk(["sync"], "ENOSPC"), { countdown: 1 })),
      "disk-failed",
    );
    assert.deepEqual((await open()).files(), []);
  });

  test("a file that was cut short is reported, and can be deleted", async () => {
    const first = await withFile(await open());
    await put(first, "f", 9, "last");
    await first.close();
    truncateSync(pathOf("volume", "volume", readdirSync(pathOf("volume", "volume"))[0]), 2000);
    const second = await open();
    await refuses(
      textOf(second, "f", 0),
      "damaged",
      /'f' has been cut short: .* holds 2 pages, and had at least 10/,
    );
    await second.close();
    await (await open()).transact((transaction) => transaction.delete("f"));
  });

  suite("with a damaged log", () => {
    /** Two commits, and the process dies: at once, or after an idle spell. */
    async function killed(idleMs = 0) {
      const timers = mock.method(globalThis, "setTimeout", () => 0).mock;
      const volume = await withFile(await open());
      await put(volume, "f", 0, "first");
      await put(volume, "f", 0, "second");
      for (const [fire, afterMs] of timers.calls.map((call) => call.arguments)) if (afterMs <= idleMs) fire();
      timers.restore();
      copy("volume", "killed");
    }

    teardown(() => mock.reset());

    function spoil(text) {
      const log = readFileSync(pathOf("killed", "log"));
      log[log.indexOf(text)] ^= 1;
      writeFileSync(pathOf("killed", "log"), log);
      return log;
    }

    test("damage below the durable position is reported, and the log is left as it is", async () => {
      await killed();
      const log = spoil("first");
      await refuses(open("killed"), "damaged", /damaged at position \d+ .* this is no torn tail/);
      assert.deepEqual(readFileSync(pathOf("killed", "log")), log);
    });

    test("so is damage to the very last commit, soon after it", async () => {
      await killed(20);
      spoil("second");
      await refuses(open("killed"), "damaged");
    });

    test("a torn tail is dropped", async () => {
      await killed();
      spoil("second");
      assert.equal(await textOf(await open("killed"), "f", 0), "first");
    });

    test("a bad restart file is done without", async () => {
      await killed();
      writeFileSync(pathOf("killed", "restart"), "nonsense".repeat(64));
      assert.equal(await textOf(await open("killed"), "f", 0), "second");
    });

    test("a log that was cut short is reported", async () => {
      await killed();
      truncateSync(pathOf("killed", "log"), 5120);
      await refuses(open("killed"), "damaged", /has 10 pages where it should have 256/);
    });
  });
});
