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
  "README.mesa": ["plaintext", "# Mesa notes\nsome text here\n"],
  "README.alpine": ["plaintext", "# Alpine notes\nsome text here\n"],
};

/** No glance knows these, but too little of them reads as ours. */
const unlike = {
  "a.o.cmd": "savedcmd_a.o := gcc -c a.c\n",
  "st.cmd": '#!../../bin/ioc\n< envPaths\ndbLoadRecords("a.db")\niocInit\n',
  "sports.df": 'ADD TABLE "Customer"\n  AREA "Schema Area"\n',
  "disk.df": "Filesystem 1K-blocks Used\n/dev/sda 1 1\n",
  "hello.sim": 'Begin\n  Integer n;\n  n := 1;\n  OutText("Hi"); OutImage;\nEnd;\n',
  "NOTES.alpine": "# Building\nThe image is small.\nIt has no shell.\n",
};

/** The first file of each is ours, and wrong. */
const broken = [
  { "a.cmd": "stepsze 10\n" },
  { "a.cmd": "frobnicate a 1\n" },
  { "a.cmd": "drive(a, 1)\nwait(10)\n", "a.sim": "n a b GND 2 4\n" },
  { "a.alpine": "# a workload\nbeg" },
  { "a.alpine": "begn T\ncomit T\n" },
  { "a.alpine": `begin T\n${"what (now)?\n".repeat(8)}` },
  { "a.df": "Directry [Lab]<Top>\n  ??? !\n" },
  { "a.df": "A.mesa yesterday\nB.mesa today\n" },
  { "a.sim": "q a b\nz (c)\n" },
  { "a.sim": "fet a b c 2 4\nfet b c d 2 4\n" },
];

suite("another tool's files", () => {
  for (const [name, [language, text]] of Object.entries(foreign)) {
    test(`${name} gets no diagnostics`, () => {
      assert.deepEqual(edit(languages, { [name]: text }).diagnostics(), []);
      assert.equal(foreignLanguageOf({ path: name, text }), language);
    });
  }

  for (const [name, text] of Object.entries(unlike))
    test(`${name} gets none either`, () =>
      assert.deepEqual(edit(languages, { [name]: text }).diagnostics(), []));

  test("do not include a file of ours that is half typed or badly broken", () => {
    for (const files of broken)
      assert.match(edit(languages, files).diagnostics().join(), /: error /, JSON.stringify(files));
  });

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
