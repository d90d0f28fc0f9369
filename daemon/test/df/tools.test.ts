import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { suitsWindows } from "../../../language/df/tools/bring-over";
import { projectRoot } from "../../../language/test/support/outside";
import { scratchFolder } from "../volume/support";

suite("tarragon df", () => {
  const scratch = scratchFolder();
  const at = (path) => join(scratch(), path);
  const read = (path) => readFileSync(at(path), "utf8");
  const stack = "servers/Lab/Top/Stack.df";

  function write(path, text, date = "1986-05-14T12:00:00Z") {
    mkdirSync(dirname(at(path)), { recursive: true });
    writeFileSync(at(path), text);
    utimesSync(at(path), new Date(date), new Date(date));
  }

  const df = (...words) =>
    spawnSync(process.execPath, [join(projectRoot, "dist/cli.js"), "df", ...words], {
      cwd: scratch(),
      encoding: "utf8",
    });

  setup(() => cpSync(join(projectRoot, "examples/df-package"), at("servers"), { recursive: true }));

  test("verify passes a whole package, and fails one whose files are missing", () => {
    assert.equal(df("verify", stack).stderr, "Verified 3 files: 0 errors, 0 warnings.\n");
    rmSync(at("servers/Lab/Stack/Stack.mesa"));
    rmSync(at("servers/Lab/Top/Lists.df"));
    const { status, stdout } = df("verify", stack, "--json");
    assert.deepEqual(
      [status, JSON.parse(stdout).diagnostics.map(({ line, code }) => `${line} ${code}`)],
      [1, ["7 not-stored", "12 not-stored"]],
    );
    assert.equal(df("verify", "Nothing.df").status, 2);
  });

  test("list takes a name on a server, in either style and any case", () => {
    renameSync(at("servers/Lab/Top/Lists.df"), at("servers/Lab/Top/lists.DF!4"));
    for (const name of ["[lab]<top>stack.df", "/Lab/Top/Stack.df"]) {
      assert.equal(df("list", name, "--root", "servers", "--imported").stdout, "[Lab]<Lists>Lists.mesa\n");
    }
    assert.match(df("list", stack, "--only", "Stack.mesa,Queue.mesa").stderr, /Queue.mesa is not among/);
  });

  test("bringover fetches the version of the date, and replaces a newer file only by force", () => {
    write("servers/Lab/A.txt!1", "first", "1985-01-01T00:00:00Z");
    write("servers/Lab/A.txt.~2~", "second", "1986-01-01T00:00:00Z");
    const bringOver = (when, ...flags) => {
      write("a.df", `Directory /Lab/\n A.txt!2 ${when}`);
      return df("bringover", "a.df", "--root", "servers", "--to", "work", ...flags);
    };
    const first = "31-Dec-84 16:00:00 PST";
    assert.equal(bringOver(first, "-v").stderr, "Would copy 1 of 1 file: 0 errors, 0 warnings.\n");
    assert.ok(!existsSync(at("work")));
    bringOver(first);
    assert.deepEqual(
      [read("work/A.txt"), statSync(at("work/A.txt")).mtime],
      ["first", new Date("1985-01-01Z")],
    );
    bringOver("~=");
    assert.match(bringOver(first).stderr, /the local A.txt is newer, and is kept/);
    assert.equal(read("work/A.txt"), "second");
    bringOver(first, "--force");
    assert.equal(read("work/A.txt"), "first");
  });

  test("bringover keeps each file that it replaces as a version", () => {
    for (const number of [1, 2]) {
      write("work/Stack.mesa", `edit ${number}`, "1970-01-02T00:00:00Z");
      assert.match(
        df("bringover", stack, "--to", "work").stdout,
        new RegExp(`keeping it as Stack.mesa.~${number}~`),
      );
    }
    assert.deepEqual(
      ["Stack.mesa.~1~", "Stack.mesa.~2~", "Stack.mesa"].map((name) => read(`work/${name}`)),
      ["edit 1", "edit 2", read("servers/Lab/Stack/Stack.mesa")],
    );
  });

  test("bringover writes nothing outside its target", () => {
    write("outside.txt", "mine", "1970-01-02T00:00:00Z");
    mkdirSync(at("work"));
    symlinkSync(at("outside.txt"), at("work/Stack.mesa"));
    write(
      "a.df",
      "Directory /Lab/\n ../../outside.txt\n Stack>Stack.mesa\n Lists/Lists.mesa\nDirectory /../\n outside.txt",
    );
    const { status, stderr } = df("bringover", "a.df", "--root", "servers", "--to", "work", "--force");
    assert.match(stderr, /a.df:2:2: error: .* may not hold '\.\.'[^]*a link or a folder has that name/);
    assert.deepEqual(
      [status, read("outside.txt"), readdirSync(at("work"))],
      [1, "mine", ["Lists.mesa", "Stack.mesa"]],
    );
  });

  test("bringover takes nothing from under a broken heading, and counts it as not copied", () => {
    write("servers/A.txt", "another A.txt");
    write("a.df", "Directory [Lab<Stack>\n A.txt");
    const { stderr } = df("bringover", "a.df", "--root", "servers", "--to", "work");
    assert.match(stderr, /\nCopied 0 of 1 file: 1 error, 0 warnings/);
    assert.ok(!existsSync(at("work")));
  });

  test("bringover finds an accent stored apart from its letter, and makes a copy that can be edited", () => {
    write("servers/Cafe\u0301.txt", "text");
    chmodSync(at("servers/Cafe\u0301.txt"), 0o4555);
    write("a.df", "Directory /Lab/\n Café.txt");
    assert.equal(df("bringover", "a.df", "--root", "servers", "--to", "work").status, 0);
    assert.equal(statSync(at("work/Café.txt")).mode & 0o7200, 0o200);
  });

  test("links that loop do not make a search endless", () => {
    for (const name of ["loop", "loop!1"]) symlinkSync(at("servers"), at(`servers/${name}`), "junction");
    write("a.df", `Directory /${"loop/".repeat(40)}\n Absent.txt`);
    assert.match(df("verify", "a.df", "--root", "servers").stderr, /Absent.txt is not under/);
  });

  test("names that Windows forbids are known", () => {
    const names = ["Aux.mesa", "nul", "COM1.df", "a?.txt", "end.", "Auxiliary.mesa", "Console.mesa", "a.con"];
    assert.deepEqual(names.filter(suitsWindows), names.slice(-3));
  });

  test("format keeps UTF-16 and a byte-order mark", () => {
    for (const encoding of ["utf8", "utf16le"]) {
      write("a.df", Buffer.from("\ufeffdirectory /Lab/\r\n", encoding));
      df("format", "a.df", "--write");
      assert.equal(readFileSync(at("a.df"), encoding), "\ufeffDirectory /Lab/\r\n");
    }
  });

  test("format prints, checks or rewrites, and keeps the line ends and the encoding", () => {
    write("a.df", Buffer.from("--\xe9\xac\rdirectory /Lab/\ra.txt\r", "latin1"));
    assert.equal(df("format", "a.df").stdout, "--é←\nDirectory /Lab/\n  a.txt\n");
    assert.equal(df("format", "a.df", "--check").status, 1);
    df("format", "a.df", "--write");
    assert.equal(readFileSync(at("a.df"), "latin1"), "--\xe9\xac\rDirectory /Lab/\r  a.txt\r");
  });

  test("format --update sets the dates, its own too, and then has nothing to do", () => {
    write("servers/Lab/Stack/Stack.mesa", read("servers/Lab/Stack/Stack.mesa"));
    df("format", "--update", stack);
    assert.match(read(stack), /Stack.df +\d\d-.* GMT\n[^]*Stack.mesa +14-May-86 12:00:00 GMT\n/);
    assert.match(df("verify", stack).stderr, /0 errors, 0 warnings/);
    assert.equal(df("format", "--update", "--check", stack).status, 0);
  });
});
