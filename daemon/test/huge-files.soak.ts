// Text of no meaning, just under the limit on a file's size, under every ending. Each must end in words.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { useSandbox } from "./support/sandbox";

const fileBytes = 2 ** 28 - 1024;
const hangAfterMs = 120_000;

const endings = "thy sim spice irsim oracle dragon mesa config df alpine board.json".split(" ");

/** Without which a file would be taken for another tool's. */
const headings = { config: "Huge: CONFIGURATION = {" };

/** How each file begins, and what fills the rest of it. */
const shapes = {
  "empty lines": ["", "\n"],
  "Windows line ends": ["", "\r\n"],
  "arrows and no-break spaces in Latin-1": ["", "\u00ac\u00a0"],
  "one line of words": ["", "ab "],
  "lines of words": ["", "a b c d\n"],
  "one name": ["", "a"],
  "one number": ["", "7"],
  marks: ["", "$%^&*)]}~`\\\n"],
  "open brackets": ["", "[({"],
  "an open quotation": ['"', "text "],
};

suite("a file of 256 MB", () => {
  let sandbox;
  useSandbox((made) => (sandbox = made));

  for (const ending of endings) {
    for (const [shape, [start, filling]] of Object.entries(shapes)) {
      test(`.${ending}: ${shape}`, async () => {
        const bytes = Buffer.alloc(fileBytes, filling, "latin1");
        bytes.write((headings[ending] ?? "") + start);
        writeFileSync(sandbox.path(`huge.${ending}`), bytes);
        if (ending === "irsim" || ending === "oracle") sandbox.write("huge.sim", "n a y Gnd\np a y Vdd\n");
        const env = { ...sandbox.environment, NODE_OPTIONS: "--max-old-space-size=2048" };
        const check = sandbox.spawn(["check", `huge.${ending}`], { env, timeout: hangAfterMs });
        const { status, stdout, stderr } = await check.done;
        assert.ok(status === 0 || status === 1, `status ${status}: ${stderr.slice(0, 500)}`);
        assert.ok(stdout.length + stderr.length < 2 ** 20, "it says more than anyone could read");
      });
    }
  }
});
