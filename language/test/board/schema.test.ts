import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { toJsonSchema } from "@valibot/to-json-schema";
import { boardSchema } from "../../board/schema";
import { projectRoot } from "../support/outside";

test("the boards' JSON schema is what the reader checks (UPDATE=1 writes it again)", () => {
  const path = join(projectRoot, "grammars/board.schema.json");
  const made = {
    title: "Tarragon board",
    allowComments: true,
    allowTrailingCommas: true,
    ...toJsonSchema(boardSchema),
  };
  if (process.env.UPDATE) writeFileSync(path, JSON.stringify(made, undefined, 2));
  assert.deepEqual(JSON.parse(readFileSync(path, "utf8")), made);
});
