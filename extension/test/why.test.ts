import { commands } from "./support/vscode";
import assert from "node:assert/strict";
import { questionFor } from "../../daemon/client";
import { WhyTree } from "../views/why/host";
import { debuggeeOf, debuggeesOf, inverter } from "./support/debuggee";

const deep = `Deep: CEDAR PROGRAM = BEGIN
Sum: PROC [n: INT] RETURNS [INT] = { IF n = 0 THEN RETURN [0]; RETURN [n + Sum[n - 1]]; };
answer: INT ← 0;  answer ← Sum[20];
END.
`;

suite("the Why view", () => {
  let tree;
  let debuggees;

  async function ask(files, name) {
    debuggees = debuggeesOf(await debuggeeOf(files));
    tree = new WhyTree(debuggees);
    await commands.executeCommand("tarragon.why", { subject: { name } });
    return (await tree.getChildren())[0];
  }

  /** Follows the calls of `Sum` down from `entry`, unfolding as a user would, and gives each one's entry. */
  async function callsBelow(entry) {
    const next = (await tree.getChildren(entry)).find(({ link }) => link.name === "Sum[…]");
    return next ? [next, ...(await callsBelow(next))] : [];
  }

  test("a recursion is followed to its base, through the links that each answer leaves open", async () => {
    const calls = await callsBelow(await ask({ "Deep.mesa": deep }, "answer"));
    const sums = Array.from({ length: 21 }, (_, depth) => String(((20 - depth) * (21 - depth)) / 2));
    assert.deepEqual([...new Set(calls.map(({ link }) => link.value))], sums);
    assert.ok(calls.length > sums.length, "no link was left open");
  });

  test("a link's context menu names what the machine knows, and shows what people do", async () => {
    const [{ link, subject }] = await callsBelow(await ask({ "Deep.mesa": deep }, "answer"));
    assert.equal(subject.label, "Sum[…]");
    const answer = await debuggees.current.run.call("why", { name: subject.name, at: link.at });
    assert.equal(answer.value, "210");
  });

  test("data comes unfolded and before control, and an input ends the trail", async () => {
    const pass = { "pass.sim": "n enable in out 2 4\n", "pass.cmd": "h enable\nl in\ns\n" };
    const root = await ask(pass, "out");
    const items = [root, ...(await tree.getChildren(root))].map((entry) => tree.getTreeItem(entry));
    assert.deepEqual(
      items.map(({ label, collapsibleState }) => `${label} ${collapsibleState}`),
      ["out = 0 expanded", "in = 0 none", "when enable = 1 none"],
    );
  });

  test("an earlier turn of a loop says so, and unfolds to its own causes", async () => {
    const root = await ask({ "Deep.mesa": deep }, "answer");
    const names = root.link.causes.map(({ name }) => name);
    const entry = { ...root, link: { ...root.link, causes: undefined, folded: true } };
    const { description, collapsibleState } = tree.getTreeItem(entry);
    assert.deepEqual(
      [description.split(" · ")[0], collapsibleState],
      ["an earlier turn of the loop", "collapsed"],
    );
    assert.deepEqual(
      (await tree.getChildren(entry)).map(({ link }) => link.name),
      names,
    );
  });

  test("the answer goes when its run does", async () => {
    await ask(inverter, "out");
    debuggees.show(undefined);
    assert.deepEqual(await tree.getChildren(), []);
  });

  test("an answer that comes after its run has gone is not shown", async () => {
    await ask(inverter, "out");
    const asking = commands.executeCommand("tarragon.why", { subject: { name: "out" } });
    debuggees.show(undefined);
    await asking;
    assert.deepEqual(await tree.getChildren(), []);
  });

  test("a thing is asked about by its storage, or else its expression, or else its name", () => {
    const things = [{ storage: "s", expression: "e" }, { expression: "e" }, {}];
    assert.deepEqual(
      things.map((thing) => questionFor({ name: "n", ...thing }).name),
      ["s", "e", "n"],
    );
  });
});
