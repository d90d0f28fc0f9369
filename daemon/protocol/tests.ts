/** Designs as tests: what is asked, what is answered, and how the coverage of several adds up. */
import type { DesignRequest, Engine } from "../machines/machine-kind";
import type { Coverable } from "../machines/testing";
import type { Finding } from "../../language/source/diagnostics";

export interface TestRequest extends DesignRequest {
  readonly engine?: Engine;
  /** A design that is still running after so long has failed. */
  readonly limitMs: number;
  /** Where the stream goes if the test fails. If it does not, an earlier stream there is removed. */
  readonly keep?: string;
  readonly withCoverage?: boolean;
}

export interface TestResult {
  /** `broken` if it could not be built or run at all. */
  readonly verdict: "passed" | "failed" | "broken";
  /** Why it did not pass. */
  readonly failures: readonly Finding[];
  readonly warnings: readonly Finding[];
  readonly output: string;
  /** The output that was expected, if it was another. */
  readonly expected?: string;
  readonly durationMs: number;
  readonly stream?: string;
  readonly coverage?: readonly Coverable[];
}

/** What several tests have covered together: whatever any one of them has. */
export class Coverage {
  private readonly files = new Map<string, Map<string, Coverable>>();

  add(items: readonly Coverable[]): void {
    for (const item of items) {
      const known = this.files.get(item.file) ?? new Map<string, Coverable>();
      const key = `${item.line} ${item.node ?? ""}`;
      if (!known.get(key)?.isCovered) known.set(key, item);
      this.files.set(item.file, known);
    }
  }

  /** The files in order, each with its items by line. */
  byFile(): [string, Coverable[]][] {
    return [...this.files]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([file, items]) => [file, [...items.values()].sort((a, b) => a.line - b.line)]);
  }
}
