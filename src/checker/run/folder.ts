// What this checker leaves for `vkpool run`. See src/checker/run/marks.ts.
import { appendFileSync, renameSync, writeFileSync } from "node:fs";
import { noteLimitReached } from "../../model/basics/limits";
import { Mark, type EndMark, type MarkedFinding } from "./marks";
import type { FindingKey } from "../reporting/finding-key";

/**
 * Past this many findings, one that only reorders the callers of another is a repeat of that. A
 * recursion through ten lines has millions of orders.
 */
const DETAILED_FINDINGS = 1000;
/** Past this many, a new one counts as a repeat of the first with its id. */
const DISTINCT_FINDINGS = 20_000;
const PRIVATE = { mode: 0o600 };

export class RunFolder {
  private readonly counts: number[] = [];
  private readonly leaked: number[] = [];
  private readonly byKey = new Map<string, number>();
  private readonly byUnorderedKey = new Map<string, number>();
  private readonly byId = new Map<string, number>();
  readonly problems: string[] = [];

  constructor(readonly stem: string) {}

  /** Counts an occurrence, and gives its finding's number. A new one must go to `write` next. */
  count(key: FindingKey, leaked = 0): { finding: number; isNew: boolean } {
    const known = this.numberOf(key);
    const finding = known ?? this.add(key);
    this.countAgain(finding, leaked);
    return { finding, isNew: known === undefined };
  }

  countAgain(finding: number, leaked = 0): void {
    this.counts[finding] = (this.counts[finding] ?? 0) + 1;
    this.leaked[finding] = (this.leaked[finding] ?? 0) + leaked;
  }

  /** Whether the finding is to have its timelines, which take most of its size. */
  isDetailed(finding: number): boolean {
    return finding < DETAILED_FINDINGS;
  }

  write(findings: readonly MarkedFinding[]): void {
    const text = findings.map((finding) => `${JSON.stringify(finding)}\n`).join("");
    if (text !== "")
      this.attempt(() => appendFileSync(`${this.stem}.${Mark.Findings}`, text, PRIVATE));
  }

  finish(summary: Omit<EndMark, "counts" | "leaked" | "problems">): void {
    const { counts, leaked, problems } = this;
    const mark: EndMark = { ...summary, counts, leaked, problems };
    this.attempt(() => {
      writeFileSync(`${this.stem}.partial`, JSON.stringify(mark), PRIVATE);
      renameSync(`${this.stem}.partial`, `${this.stem}.${Mark.End}`);
    });
  }

  private numberOf({ id, exact, unordered }: FindingKey): number | undefined {
    const { length } = this.counts;
    const known =
      this.byKey.get(exact) ??
      (length >= DETAILED_FINDINGS ? this.byUnorderedKey.get(unordered()) : undefined);
    if (known !== undefined || length < DISTINCT_FINDINGS) return known;
    noteLimitReached(`one process has more than ${DISTINCT_FINDINGS} distinct findings`);
    return this.byId.get(id);
  }

  private add({ id, exact, unordered }: FindingKey): number {
    const finding = this.counts.length;
    this.byKey.set(exact, finding);
    this.byUnorderedKey.set(unordered(), finding);
    if (!this.byId.has(id)) this.byId.set(id, finding);
    return finding;
  }

  /** The program may outlive its run, and should still get its findings. */
  private attempt(write: () => void): void {
    try {
      write();
    } catch (error) {
      if (this.problems.length === 0)
        this.problems.push(`could not write findings: ${(error as Error).message}`);
    }
  }
}
