import assert from "node:assert/strict";
import { damageRepeatedly } from "./damage";
import { scratchFolder } from "./support";

suite("a real volume whose files are damaged", () => {
  const scratch = scratchFolder();

  test("it opens, or is refused in words and left as it is", async () => {
    const { opened, refused } = await damageRepeatedly(scratch(), 100);
    assert.ok(opened > 0 && refused > 0);
  });
});
