// Coverage in VS Code's terms. A line is a statement, and each node that is declared on it is one of its branches.
import { BranchCoverage, FileCoverage, StatementCoverage, Uri } from "vscode";
import type { Coverable } from "../../daemon/client";
import { lineRange } from "../files";

/** One line of a definition may stand for thousands of nodes. They are all counted, but not all listed. */
const nodesListedLimit = 50;

const itemsByFile = new WeakMap<FileCoverage, readonly Coverable[]>();

export function fileCoverageOf(file: string, items: readonly Coverable[]): FileCoverage {
  const lines = byLine(items).map((onLine) => ({ isCovered: onLine.some(({ isCovered }) => isCovered) }));
  const nodes = items.filter(({ node }) => node !== undefined);
  const coverage = new FileCoverage(
    Uri.file(file),
    countOf(lines),
    nodes.length > 0 ? countOf(nodes) : undefined,
  );
  itemsByFile.set(coverage, items);
  return coverage;
}

export function detailsOf(file: FileCoverage): StatementCoverage[] {
  return byLine(itemsByFile.get(file) ?? []).map((onLine) => {
    const range = lineRange(onLine[0].line);
    const branches = onLine
      .filter(({ node }) => node !== undefined)
      .sort((a, b) => Number(a.isCovered) - Number(b.isCovered))
      .slice(0, nodesListedLimit)
      .map(({ node, isCovered }) => new BranchCoverage(isCovered, range, `${node} toggles`));
    return new StatementCoverage(
      onLine.some(({ isCovered }) => isCovered),
      range,
      branches,
    );
  });
}

function countOf(items: readonly { isCovered: boolean }[]): { covered: number; total: number } {
  return { covered: items.filter(({ isCovered }) => isCovered).length, total: items.length };
}

/** The items are in order of line. */
function byLine(items: readonly Coverable[]): Coverable[][] {
  const lines: Coverable[][] = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (last?.[0].line === item.line) last.push(item);
    else lines.push([item]);
  }
  return lines;
}
