// Renames at random in the examples. Each that is accepted must leave every design in its folder as it was.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import fc from "fast-check";
import { UserError } from "../../language/base/user-error";
import { filesUnder } from "../../language/editor/find-files";
import { renamableAt, rename } from "../../language/editor/rename/rename";
import { Revision } from "../../language/editor/revision";
import { Workspace } from "../../language/editor/workspace";
import { languages } from "../../language/languages";
import { memoryFiles } from "../../language/source/file-system";
import { Loader } from "../../language/source/loader";
import { holds } from "../../language/test/support/property";
import { Recording } from "../disk/recording";
import { buildWith } from "../disk/build";

const examples = resolve(__dirname, "../../examples");
/** The calculator and the kernel wait for keys for ever, and a board with a shadow is slow. */
const momentLimitOf = (path) => (path.endsWith(".board.json") ? 5000 : 10_000_000);
/** Names that some language knows by themselves. */
const specialNames = [
  "Step",
  "ETran",
  "Vdd",
  "gnd",
  "VSS",
  "start",
  "PrintNumber",
  "INT",
  "Console",
  "s",
  "x",
];

function workspaceOf(texts) {
  const workspace = new Workspace(languages, memoryFiles(texts));
  for (const path of Object.keys(texts)) workspace.fileFound(path);
  return workspace;
}

/** What a file comes to, in terms that hold no name: its errors, and how its run ends. */
function outcomeOf(path, workspace) {
  const errors = workspace.document(path).diagnostics.filter(({ severity }) => severity === "error");
  const checked = { path, errors: errors.map(({ code }) => code) };
  const { blueprint } = path.endsWith(".df")
    ? {}
    : attempt(() => buildWith(new Loader(workspace.files), path, {}));
  if (!blueprint) return checked;
  const recording = Recording.start(blueprint);
  recording.run({ until: momentLimitOf(path) });
  const { stop, moment, exitStatus, failures, output } = recording.report();
  // A circuit and a workload print the names of their nodes and files, and a program does not.
  const isProgram = /\.(dragon|mesa|config|json)$/.test(path);
  const printed = isProgram ? output : (output.match(/=[01X]+\b|\n/g) ?? []).join("");
  return { ...checked, stop, moment, exitStatus, failedLines: failures.map(({ line }) => line), printed };
}

function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof UserError) return {};
    throw error;
  }
}

const outcomesIn = (workspace) => workspace.paths.sort().map((path) => outcomeOf(path, workspace));

suite("a rename at random", () => {
  const tally = { fresh: 0, accepted: 0 };

  for (const example of readdirSync(examples)) {
    test(`is refused or harmless in ${example}`, async () => {
      const paths = [...filesUnder(join(examples, example))];
      const texts = Object.fromEntries(paths.map((path) => [path, readFileSync(path, "utf8")]));
      const workspace = workspaceOf(texts);
      const expected = outcomesIn(workspace);
      const places = workspace.paths
        .flatMap((path) => workspace.document(path).occurrences)
        .filter(({ definition }) => definition.span && definition.span.file.path in texts)
        .map(({ span, definition }) => ({ path: span.file.path, offset: span.start, name: definition.name }));
      // A program takes far longer to build than a small circuit or a workload.
      const runs = paths.some((path) => /\.(dragon|mesa)$/.test(path)) ? 4 : 50;
      const names = fc.oneof(
        fc.constant("fresh"),
        fc.constantFrom(...specialNames),
        fc.constantFrom(...places.map(({ name }) => name)),
      );

      const isHarmless = async ({ path, offset, name }, newName) => {
        if (newName === "fresh") tally.fresh++;
        let edits;
        try {
          edits = await rename(workspace, renamableAt(workspace.document(path), offset), newName);
        } catch (error) {
          if (error instanceof UserError) return;
          throw error;
        }
        if (newName === "fresh") tally.accepted++;
        const revised = workspaceOf({ ...texts, ...Object.fromEntries(new Revision(edits).texts()) });
        assert.deepEqual(outcomesIn(revised), expected, `${name} became ${newName}`);
      };
      await holds(
        fc.asyncProperty(fc.noShrink(fc.constantFrom(...places)), fc.noShrink(names), isHarmless),
        runs,
      );
    });
  }

  test("to a new name is accepted three times in four, at the least", () => {
    assert.ok(
      tally.accepted > 0 && tally.accepted >= 0.75 * tally.fresh,
      `${tally.accepted} of ${tally.fresh}`,
    );
  });
});
