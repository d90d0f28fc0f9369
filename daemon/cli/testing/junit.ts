/** JUnit XML, in the common form that CI systems read. */
import { posix, relative, sep } from "node:path";
import { describeFinding } from "../outcome";
import type { NamedResult } from "./wording";

/** Readers of XML refuse a text of some megabytes. The end of the output is kept. */
const textLimitCharacters = 64 * 1024;

export function junitOf(results: readonly NamedResult[]): string {
  const totals = attributes({
    name: "tarragon",
    tests: results.length,
    failures: results.filter(({ verdict }) => verdict === "failed").length,
    errors: results.filter(({ verdict }) => verdict === "broken").length,
    time: seconds(results.reduce((sum, { durationMs }) => sum + durationMs, 0)),
  });
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${totals}>`,
    `  <testsuite${totals}>`,
    ...results.flatMap(testCaseOf).map((line) => `    ${line}`),
    "  </testsuite>",
    "</testsuites>",
  ];
  return `${lines.join("\n")}\n`;
}

function testCaseOf({ name, verdict, durationMs, failures, output, stream }: NamedResult): string[] {
  const { dir, base } = posix.parse(name);
  const lines = [
    `<testcase${attributes({ classname: dir || ".", name: base, file: name, time: seconds(durationMs) })}>`,
  ];
  if (verdict !== "passed") {
    const tag = verdict === "failed" ? "failure" : "error";
    const all = failures.map((failure) => describeFinding("failure", failure)).join("\n");
    const message = attributes({ message: failures.at(0)?.message ?? "" });
    lines.push(`  <${tag}${message}>${escaped(all.slice(0, textLimitCharacters))}</${tag}>`);
  }
  const said =
    output.slice(-textLimitCharacters) + (stream ? `\n[[ATTACHMENT|${attachmentPathOf(stream)}]]\n` : "");
  if (said !== "") lines.push(`  <system-out>${escaped(said)}</system-out>`);
  return [...lines, "</testcase>"];
}

/** Jenkins wants an absolute path. GitLab wants one from the project's folder, which it names in the environment. */
function attachmentPathOf(stream: string): string {
  const project = process.env.CI_PROJECT_DIR;
  return project ? relative(project, stream).replaceAll(sep, "/") : stream;
}

function seconds(durationMs: number): string {
  return (durationMs / 1000).toFixed(3);
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escaped(String(value))}"`)
    .join("");
}

/** XML has no way at all to write most control characters. */
function escaped(text: string): string {
  return text
    .replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd")
    .replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
