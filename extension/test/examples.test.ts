import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { languages } from "../../language/languages";
import { projectRoot } from "../../language/test/support/outside";
import { mainFileOf } from "../example-files";

suite("opening an example", () => {
  test("each has a source to show beside its README", () => {
    const examples = join(projectRoot, "examples");
    const endings = languages.flatMap((language) => language.endings);
    const folders = readdirSync(examples, { withFileTypes: true }).filter((entry) => entry.isDirectory());
    for (const { name } of folders) {
      const main = mainFileOf(join(examples, name));
      assert.ok(
        endings.some((ending) => main?.endsWith(ending)),
        `${name} would open ${main}`,
      );
    }
  });
});
