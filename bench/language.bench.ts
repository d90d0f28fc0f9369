/** Mesa in the editor: how much of the Cedar release is understood, how soon, and how quick a keystroke is. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver/node";
import { realFiles } from "../language/source/real-files";
import { mesa } from "../language/mesa/language";
import { scan } from "../language/mesa/syntax/scan";
import type { CheckReport } from "../language/editor/check";
import { filesUnder } from "../language/editor/find-files";
import { Workspace } from "../language/editor/workspace";
import { commandLine, elapsedMs, median, type Bench, type Benchmark } from "./kit";

const lineCount = 5000;
const keystrokes = 60;
/** Longer than a typist's pause, so that each keystroke finds the server idle. */
const pauseMs = 150;

export const benchmark: Benchmark = async (bench) => {
  await measureKeystrokes(bench);
  const release = process.env.CEDAR_RELEASE && resolve(process.env.CEDAR_RELEASE);
  if (!release) return bench.absent("the Cedar release", "set CEDAR_RELEASE to its folder");
  measureCheck(bench, release);
  await measureIndexing(bench, release);
  measureResolution(bench, release);
};

function measureCheck(bench: Bench, release: string): void {
  const meter = join(bench.scratch, "meter.cjs");
  writeFileSync(meter, 'process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())));');
  const start = performance.now();
  const call = ["--require", meter, commandLine, "check", release, "--json"];
  const { stdout, stderr } = spawnSync(process.execPath, call, { encoding: "utf8", maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - start) / 1000;
  const { files, diagnostics } = JSON.parse(stdout) as CheckReport;
  const usage = JSON.parse(stderr.slice(stderr.lastIndexOf("{"))) as NodeJS.ResourceUsage;
  const faulty = new Set(diagnostics.filter(({ severity }) => severity === "error").map(({ file }) => file));
  const detail = `${files} files, ${((usage.userCPUTime + usage.systemCPUTime) / 1e6).toFixed(1)} s of processor time`;
  bench.report({ name: "time to check the release", value: seconds, unit: "s", atMost: 20, detail });
  bench.report({ name: "peak memory of that check", value: usage.maxRSS / 1024, unit: "MB", atMost: 1024 });
  bench.report({ name: "files with errors", value: faulty.size, unit: "files", atMost: 10 });
}

/** Every identifier token counts, also one in text that did not parse or from a module that is not in the release. */
function measureResolution(bench: Bench, release: string): void {
  const workspace = new Workspace([mesa], realFiles);
  for (const path of filesUnder(release)) workspace.fileFound(path);
  let [identifiers, resolved] = [0, 0];
  for (const path of workspace.paths) {
    const document = workspace.document(path);
    if (!document) continue;
    const starts = new Set(document.occurrences.map(({ span }) => span.start));
    const names = scan(document.file).filter(({ kind }) => kind === "name");
    identifiers += names.length;
    resolved += names.filter(({ start }) => starts.has(start)).length;
  }
  const [value, detail] = [(100 * resolved) / identifiers, `${resolved} of ${identifiers}`];
  bench.report({ name: "identifiers that resolve", value, unit: "%", atLeast: 95, detail });
}

/** Types a statement into the middle of a long file, so that most keystrokes leave it with an error. */
async function measureKeystrokes(bench: Bench): Promise<void> {
  const uri = pathToFileURL(join(bench.scratch, "Long.mesa")).href;
  const lines = longModule();
  const line = lines.indexOf("    ENDLOOP;", lineCount / 2) + 1;
  const typed = "IF total > limit THEN { Step1[node.next, total]; total ← 0 };".slice(0, keystrokes);
  const times = await withServer(bench.scratch, async (connection) => {
    const diagnosed = (): Promise<unknown> =>
      new Promise((done) => connection.onNotification("textDocument/publishDiagnostics", done));
    const opened = diagnosed();
    const text = lines.toSpliced(line, 0, "").join("\n");
    await connection.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId: "mesa", version: 0, text },
    });
    await opened;
    const measured: number[] = [];
    for (const [character, key] of [...typed].entries()) {
      await sleep(pauseMs);
      const range = { start: { line, character }, end: { line, character } };
      const change = {
        textDocument: { uri, version: character + 1 },
        contentChanges: [{ range, text: key }],
      };
      measured.push(
        await elapsedMs(() =>
          Promise.all([diagnosed(), connection.sendNotification("textDocument/didChange", change)]),
        ),
      );
    }
    return measured;
  });
  const name = `keystroke to diagnostics in ${lines.length} lines, through the server`;
  const detail = `the median of ${times.length}; the slowest took ${Math.max(...times).toFixed(0)} ms`;
  bench.report({ name, value: median(times), unit: "ms", atMost: 50, detail });
}

function longModule(): string[] {
  const procedure = (number: number): string[] => [
    `  Step${number}: PROC [node: Node, limit: INT ← 10] RETURNS [total: INT ← 0] = {`,
    "    -- Adds up the weights of the red nodes, as far as the limit.",
    "    FOR each: Node ← node, each.next WHILE each # NIL DO",
    "      SELECT each.colour FROM",
    "        red => total ← total + each.weight * MAX[limit, 1];",
    `        black => IF each.weight > limit THEN total ← Step${number >> 1}[node: each.next, limit: limit - 1];`,
    "        ENDCASE => ERROR Failed[total];",
    "    ENDLOOP;",
    "    IF total > limit THEN node.next ← NEW[NodeRep ← [colour: black, weight: total, next: NIL]];",
    "    };",
  ];
  return [
    "Long: CEDAR PROGRAM = BEGIN",
    "  Node: TYPE = REF NodeRep;",
    "  NodeRep: TYPE = RECORD [colour: {red, black}, weight: INT, next: Node];",
    "  Failed: ERROR [total: INT] = CODE;",
    ...Array.from({ length: lineCount / 10 }, (_, number) => procedure(number)).flat(),
    "  END.",
  ];
}

async function measureIndexing(bench: Bench, release: string): Promise<void> {
  const uri = pathToFileURL(join(release, "Short.mesa")).href;
  const textDocument = { uri, languageId: "mesa", version: 0, text: "Short: PROGRAM = { count: INT ← 0 }." };
  const times = await withServer(release, async (connection, isIndexed) => {
    await connection.sendNotification("textDocument/didOpen", { textDocument });
    const hover = { textDocument: { uri }, position: { line: 0, character: 20 } };
    const measured: number[] = [];
    do {
      await sleep(pauseMs);
      measured.push(await elapsedMs(() => connection.sendRequest("textDocument/hover", hover)));
    } while (!isIndexed());
    return measured;
  });
  const detail = `the median of ${times.length}; the slowest took ${Math.max(...times).toFixed(0)} ms`;
  bench.report({
    name: "a hover while the server indexes the release",
    value: median(times),
    unit: "ms",
    detail,
  });
}

async function withServer<Result>(
  folder: string,
  use: (connection: lsp.MessageConnection, isIndexed: () => boolean) => Promise<Result>,
): Promise<Result> {
  const server = spawn(process.execPath, [commandLine, "lsp", "--stdio"], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const connection = lsp.createMessageConnection(server.stdout, server.stdin);
  let isIndexed = false;
  connection.onRequest("window/workDoneProgress/create", ({ token }: lsp.WorkDoneProgressCreateParams) => {
    connection.onProgress(lsp.WorkDoneProgress.type, token, ({ kind }) => void (isIndexed = kind === "end"));
  });
  connection.listen();
  const died = once(server, "exit").then(() => Promise.reject(new Error("the language server ended")));
  const session = async (): Promise<Result> => {
    const capabilities = { window: { workDoneProgress: true } };
    await connection.sendRequest("initialize", {
      processId: null,
      rootUri: pathToFileURL(folder).href,
      capabilities,
    });
    await connection.sendNotification("initialized", {});
    return use(connection, () => isIndexed);
  };
  try {
    return await Promise.race([session(), died]);
  } finally {
    connection.dispose();
    server.kill();
  }
}
