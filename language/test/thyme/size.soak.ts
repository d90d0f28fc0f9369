import assert from "node:assert/strict";
import { SourceFile } from "../../source/source-file";
import { parseThyme } from "../../thyme/parse";

test("a Thyme file with too many tokens gets one message", () => {
  const { diagnostics } = parseThyme(new SourceFile("/junk.thy", "a, ".repeat(30_000_000)));
  assert.deepEqual(
    diagnostics.map(({ message }) => message),
    ["this file passes the limit of 10,000,000 tokens"],
  );
});
