import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { filesUnder } from "../../editor/find-files";
import { languages } from "../../languages";
import { foreignLanguageOf } from "../../source/foreign";
import { edit } from "../support/editor";
import { projectRoot } from "../support/outside";

const foreign = {
  "Scratch.thy": [
    "isabelle",
    '(* Lists *)\ntheory Scratch\n  imports Main\nbegin\nlemma "rev (rev xs) = xs" by simp\nend\n',
  ],
  "plugin.sp": [
    "sourcepawn",
    '#include <sourcemod>\npublic void OnPluginStart()\n{\n  PrintToServer("hi");\n}\n',
  ],
  "total.sp": ["sql", "CREATE PROCEDURE total AS\nSELECT 1;\n"],
  "Dockerfile.oracle": ["dockerfile", "FROM oraclelinux:9-slim\nRUN microdnf install -y gzip\n"],
  "build.alpine": ["dockerfile", "ARG V=3\nFROM alpine:${V} AS build\nRUN apk add curl\n"],
  "start.cmd": ["bat", "cd app\r\nnpm start\r\npause\r\n"],
  "make.cmd": ["bat", "cmake .\nninja\nctest\ncpack\n"],
  "ocean.cdl": ["plaintext", "netcdf ocean {\ndimensions: x = 3;\n}\n"],
  "web.config": ["xml", "<configuration/>\n"],
};

suite("another tool's files", () => {
  for (const [name, [language, text]] of Object.entries(foreign)) {
    test(`${name} gets no diagnostics`, () => {
      assert.deepEqual(edit(languages, { [name]: text }).diagnostics(), []);
      assert.equal(foreignLanguageOf({ path: name, text }), language);
    });
  }

  test("are not confused with ours, though those be empty or mistaken", () => {
    const examples = Array.from(filesUnder(join(projectRoot, "examples")), (path) => [
      path,
      readFileSync(path, "utf8"),
    ]);
    const begun = [
      ["a.cmd", ""],
      ["a.cmd", "stepsze 10\n"],
      ["a.cmd", "proc start {} { h a }\nstart\n"],
      ["a.thy", "(* a comment, as in Pascal *)\ncircuit = {};"],
      ["a.alpine", "begn T\n"],
    ];
    for (const [path, text] of [...examples, ...begun])
      assert.equal(foreignLanguageOf({ path, text }), undefined, text);
  });
});
