import { commands, debug, languages, Uri, workspace } from "./support/vscode";
import assert from "node:assert/strict";
import { setImmediate as nextTurn } from "node:timers/promises";
import { TestTree } from "../testing/tree";
import { showValuesInline } from "../views/inline-values/host";
import { RunsTree } from "../views/runs/host";

suite("the list of runs", () => {
  const listing = (id, status) => ({
    id,
    status,
    machine: "dragon",
    program: `/project/${id}.mesa`,
    startedAt: "2020-01-02",
  });

  async function outline(runs, files) {
    workspace.files = files;
    const tree = new RunsTree({ client: async () => ({ followRuns: ({ onPart }) => onPart(runs) }) });
    await nextTurn();
    const name = ({ label, resourceUri, description }) =>
      `${label ?? resourceUri.path}: ${description.split(" ·")[0]}`;
    return tree
      .getChildren()
      .map((group) => [
        group.heading,
        ...tree.getChildren(group).map((entry) => name(tree.getTreeItem(entry))),
      ]);
  }

  test("has open runs, then the workspace's streams in order, then those recorded", async () => {
    assert.deepEqual(
      await outline([listing("a", "closed"), listing("b", "paused")], ["z.tgs", "old/y.tgs"]),
      [
        ["Open Runs", "b.mesa: paused"],
        ["Streams in the Workspace", "/project/old/y.tgs: old", "/project/z.tgs: "],
        ["Recorded", "a.mesa: dragon"],
      ],
    );
  });

  test("shows which runs have forks or bookmarks", () => {
    const tree = new RunsTree({ client: async () => ({ followRuns() {} }) });
    const rowOf = (counts) => tree.getTreeItem({ ...listing("a", "closed"), ...counts }).description;
    assert.match(rowOf({ forks: 1, bookmarks: 2 }), /^dragon · 1 fork · 2 bookmarks · /);
    assert.equal(rowOf({ forks: 0, bookmarks: 0 }), rowOf({}));
  });

  test("has no empty group", async () => {
    assert.deepEqual(await outline([listing("b", "running")], []), [["Open Runs", "b.mesa: running"]]);
  });

  test("starts one debugger for a double click, and another for a later click", async () => {
    await outline([], []);
    const started = [];
    debug.startDebugging = async (_folder, { run }) => started.push(run);
    const click = () => commands.executeCommand("tarragon.debugRun", listing("a", "closed"));
    await Promise.all([click(), click()]);
    assert.deepEqual(started, ["a"]);
    await click();
    assert.deepEqual(started, ["a", "a"]);
  });
});

suite("finding tests", () => {
  class Items extends Map {
    add = (item) => this.set(item.id, item);
  }

  let checked;
  let controller;
  let tree;
  const pathsOf = (items) => items.map(({ uri }) => workspace.asRelativePath(uri));

  setup(() => {
    workspace.files = ["a/one.cmd", "a/b/two.cmd", "a/plain.mesa", "three.alpine"];
    checked = /one|two|three/;
    controller = {
      items: new Items(),
      createTestItem: (id, label, uri) => ({ id, label, uri, children: new Items() }),
      invalidateTestResults() {},
    };
    const client = { hasChecks: async (designs) => designs.map(({ program }) => checked.test(program)) };
    tree = new TestTree(controller, { client: async () => client }, assert.ifError);
  });

  test("the designs that have checks stand under their folders, which can be run or left out", async () => {
    assert.deepEqual(pathsOf(await tree.select()), ["a/one.cmd", "a/b/two.cmd", "three.alpine"]);
    const folder = controller.items.get("a");
    assert.deepEqual(pathsOf(await tree.select([folder], [folder.children.get("b")])), ["a/one.cmd"]);
  });

  test("a file that loses its checks takes its empty folder along, and the other items are kept", async () => {
    const [one] = await tree.select();
    checked = /one|three/;
    tree.changed(Uri.file("/project/a/b/two.cmd"));
    assert.equal((await tree.select())[0], one);
    assert.deepEqual([...controller.items.get("a").children.keys()], ["one.cmd"]);
  });

  test("a change starts no search until someone has asked for the tests", async () => {
    tree.changed(Uri.file("/project/three.alpine"));
    await nextTurn();
    assert.equal(controller.items.size, 0);
  });
});

suite("values at the ends of lines", () => {
  const lines = [
    "outer ← 1;",
    "Add: PROC [step: INT] = {",
    "  total ← 0; -- outer",
    "  total ← total + step;",
    "  later ← 2}",
  ];

  async function valuesAt(line, customRequest) {
    showValuesInline();
    debug.activeDebugSession = { customRequest };
    const document = { languageId: "mesa", lineCount: lines.length, lineAt: (row) => ({ text: lines[row] }) };
    const values = await languages.inlineValues.provideInlineValues(document, undefined, {
      stoppedLocation: { start: { line } },
    });
    return values.map(({ expression, range }) => `${expression} ${range.line}`);
  }

  test("each stored name is shown once, nearest to the stop, and only within its procedure", async () => {
    const stored = async (_, { name }) => ({ dataId: /^[a-z]/.test(name) ? name : null });
    assert.deepEqual(await valuesAt(3, stored), ["total 3", "step 3"]);
    assert.deepEqual(await valuesAt(2, stored), ["total 2", "step 1"]);
  });

  test("there are none if the session ends meanwhile", async () => {
    assert.deepEqual(await valuesAt(3, () => Promise.reject(new Error("ended"))), []);
  });
});
