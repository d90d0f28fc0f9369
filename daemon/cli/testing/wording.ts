/** How the results of tests are told on a terminal. */
import type { Coverage, TestResult } from "../../protocol/tests";
import type { Coverable } from "../../machines/testing";
import { grouped } from "../../../language/base/counting";
import { shown } from "../kit";
import { describeFinding } from "../outcome";

export type NamedResult = TestResult & { readonly name: string };

const listLimit = 10;
const marks: Record<TestResult["verdict"], string> = { passed: "ok    ", failed: "FAILED", broken: "BROKEN" };

export function describeTest({ name, verdict, durationMs, failures, warnings, stream }: NamedResult): string {
  const details = [
    ...firstFew(failures.map((failure) => describeFinding("failure", failure))),
    ...firstFew(warnings.map((warning) => describeFinding("warning", warning))),
    ...(stream ? [`its stream is ${shown(stream)}`] : []),
  ];
  const heading = `${marks[verdict]} ${name} (${grouped(Math.round(durationMs))} ms)\n`;
  return heading + details.map((line) => `       ${line}\n`).join("");
}

export function describeTotals(results: readonly TestResult[]): string {
  const countOf = (wanted: string): number => results.filter(({ verdict }) => verdict === wanted).length;
  const broken = countOf("broken") > 0 ? `, ${grouped(countOf("broken"))} could not be run` : "";
  return `\n${grouped(countOf("passed"))} passed, ${grouped(countOf("failed"))} failed${broken}\n`;
}

export function describeCoverage(coverage: Coverage): string {
  const lines = coverage.byFile().flatMap(([file, items]) => {
    const statements = items.filter(({ node }) => !node);
    const nodes = items.filter(({ node }) => node);
    const shares = [...shareOf(statements, "lines executed"), ...shareOf(nodes, "nodes toggled")];
    return shares.map((share) => `${shown(file)}: ${share}\n`);
  });
  return lines.length > 0 ? `\n${lines.join("")}` : "";
}

function shareOf(items: readonly Coverable[], what: string): string[] {
  if (items.length === 0) return [];
  const missed = items.filter(({ isCovered }) => !isCovered).map(({ node, line }) => node ?? String(line));
  const share = `${grouped(items.length - missed.length)} of ${grouped(items.length)} ${what}`;
  return [missed.length > 0 ? `${share}; not ${firstFew(missed).join(", ")}` : share];
}

function firstFew(texts: readonly string[]): readonly string[] {
  if (texts.length <= listLimit) return texts;
  return [...texts.slice(0, listLimit), `and ${grouped(texts.length - listLimit)} more`];
}
