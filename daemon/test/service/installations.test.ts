// The built programs, copied as an installer would: with new dates, and without the build's code caches.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import {
  appendFileSync,
  cpSync,
  readdirSync,
  readFileSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { commandLine, eventually, example, useSandbox } from "../support/sandbox";

suite("installations", () => {
  let sandbox;
  useSandbox((made) => (sandbox = made));

  function install(name, year, change = "") {
    const folder = sandbox.path(name);
    cpSync(dirname(commandLine), folder, {
      recursive: true,
      filter: (path) => !/(\.cache|types|views)$/.test(path),
    });
    appendFileSync(join(folder, "worker.bundle.js"), change);
    utimesSync(join(folder, "daemon.js"), new Date(year, 0), new Date(year, 0));
    return folder;
  }

  const tarragonOf = (folder, ...args) =>
    promisify(execFile)(process.execPath, [join(folder, "cli.js"), ...args], { env: sandbox.environment });

  /** As an editor does, it comes back at once whenever the daemon goes. */
  async function follow(folder) {
    const { Client } = createRequire(__filename)(join(folder, "index.js"));
    const client = await Client.connect({ home: sandbox.home.folder });
    sandbox.closers.push(() => client.close());
    client.followRuns({ signal: new AbortController().signal, onPart() {} }).catch(() => {});
    return client;
  }

  const starts = () => sandbox.log().match(/started as process/g).length;

  test("two of one build share a daemon", async () => {
    await follow(install("editor", 2001));
    await tarragonOf(install("shell", 2002), "run", example("counter/counter.thy"));
    assert.equal(starts(), 1);
  });

  test("of two builds of one version the later takes over once, and the other's runs go on", async () => {
    const earlier = install("editor", 2001);
    const later = install("shell", 2002, "// mended\n");
    const { run } = await (await follow(earlier)).start({ program: example("counter/counter.thy") });
    await run.call("travel", { until: 10 });
    for (const folder of [later, earlier, later]) await tarragonOf(folder, "daemon", "start");
    assert.equal((await run.call("state", {})).position.moment, 10);
    assert.deepEqual([starts(), sandbox.home.readAddress().program], [2, join(later, "daemon.js")]);
  });

  test("a daemon whose own files have been built again is replaced", async () => {
    await tarragonOf(install("checkout", 2001), "daemon", "start");
    await tarragonOf(install("checkout", 2002), "daemon", "start");
    assert.equal(starts(), 2);
  });

  suite("the code cache", () => {
    let folder;
    setup(() => (folder = install("editor", 2001)));

    const cachesOf = (program) =>
      readdirSync(sandbox.path("home/code-cache"))
        .filter((name) => name.startsWith(program) && name.endsWith(".cache"))
        .map((name) => sandbox.path(`home/code-cache/${name}`));
    const version = async () => (await tarragonOf(folder, "--version")).stdout;

    test("is written into the home on first use, by each program, and is then left alone", async () => {
      await tarragonOf(folder, "daemon", "start");
      await eventually(() => ["cli", "daemon", "worker"].every((program) => cachesOf(program).length === 1));
      const { ino } = statSync(cachesOf("cli")[0]);
      await version();
      assert.equal(statSync(cachesOf("cli")[0]).ino, ino);
    });

    test("is written again if it is torn or damaged", async () => {
      const expected = await version();
      const [path] = cachesOf("cli");
      for (const spoil of [
        (bytes) => bytes.subarray(0, 5000),
        (bytes) => bytes.fill(0xff, 5000),
        () => Buffer.of(),
      ]) {
        const spoilt = spoil(readFileSync(path));
        writeFileSync(path, spoilt);
        assert.equal(await version(), expected);
        assert.ok(!readFileSync(path).equals(spoilt));
      }
    });

    test("is not used for another bundle, even of the same length", async () => {
      await version();
      const bundle = join(folder, "cli.bundle.js");
      writeFileSync(bundle, readFileSync(bundle, "latin1").replace("} (Node ${", "} (Edon ${"), "latin1");
      assert.match(await version(), /\(Edon /);
    });

    test("is not used on another platform", async () => {
      await version();
      const pretend = sandbox.write(
        "pretend.cjs",
        'Object.defineProperty(process, "platform", { value: "sunos" });',
      );
      sandbox.environment.NODE_OPTIONS = `--require ${JSON.stringify(pretend)}`;
      await version();
      assert.equal(cachesOf("cli").length, 2);
    });

    test("is done without, silently, where the home cannot be made", async () => {
      sandbox.environment.TARRAGON_HOME = `${sandbox.write("a file", "")}/home`;
      const { stdout, stderr } = await tarragonOf(folder, "--version");
      assert.deepEqual([stdout.startsWith("tarragon "), stderr], [true, ""]);
    });
  });
});
