// What this checker leaves for `vkpool run`. See src/report/run-marks.ts.
import { appendFileSync, renameSync, writeFileSync } from "node:fs";
import { Mark, type EndMark, type MarkedFinding } from "../report/run-marks";

/** Past this many distinct findings, a new one counts as a repeat of the first with its id. */
const DISTINCT_FINDINGS = 20_000;
const PRIVATE = { mode: 0o600 };

export class RunFolder {
  private readonly counts: number[] = [];
  private readonly lines = new Map<string, number>();
  readonly problems: string[] = [];

  constructor(readonly stem: string) {}

  /** Counts an occurrence. If it is the first, the finding must be passed to `write` next. */
  count(id: string, identity: string): "first" | "repeat" {
    const line =
      this.lines.get(identity) ??
      (this.counts.length >= DISTINCT_FINDINGS ? this.lines.get(id) : undefined);
    if (line !== undefined) {
      this.counts[line] = (this.counts[line] ?? 0) + 1;
      return "repeat";
    }
    if (!this.lines.has(id)) this.lines.set(id, this.counts.length);
    this.lines.set(identity, this.counts.length);
    this.counts.push(1);
    return "first";
  }

  write(findings: readonly MarkedFinding[]): void {
    const text = findings.map((finding) => `${JSON.stringify(finding)}\n`).join("");
    if (text !== "")
      this.attempt(() => appendFileSync(`${this.stem}.${Mark.Findings}`, text, PRIVATE));
  }

  finish(summary: Omit<EndMark, "counts" | "problems">): void {
    const mark: EndMark = { ...summary, counts: this.counts, problems: this.problems };
    this.attempt(() => {
      writeFileSync(`${this.stem}.partial`, JSON.stringify(mark), PRIVATE);
      renameSync(`${this.stem}.partial`, `${this.stem}.${Mark.End}`);
    });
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
