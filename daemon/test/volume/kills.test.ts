import assert from "node:assert/strict";
import { killRepeatedly } from "./kills";
import { scratchFolder } from "./support";

suite("a real volume whose process is killed", () => {
  const scratch = scratchFolder();

  test("keeps every acknowledged commit, whole", async () => {
    assert.ok((await killRepeatedly(scratch(), 6)) > 0);
  });
});
