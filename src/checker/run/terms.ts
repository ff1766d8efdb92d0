// What the terms of `vkpool run` mean for one program. They are read only once there is a finding.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { present } from "../../baseline/baseline";
import { siteOf } from "../../findings/identity";
import { Matching, type Entry } from "../../baseline/matching";
import { TERMS_FILE, type RunTerms } from "./marks";
import type { Finding } from "../../findings/schema";

const WITHOUT_RUN: RunTerms = {
  failOn: "error",
  baseline: [],
  sourceRoot: "/",
  stderr: undefined,
  layers: [],
};

/** `stem` is that of the program's marks. The program may have outlived its run. */
export function readTerms(stem: string | undefined): RunTerms {
  if (stem === undefined) return WITHOUT_RUN;
  try {
    return JSON.parse(readFileSync(join(dirname(stem), TERMS_FILE), "utf8")) as RunTerms;
  } catch {
    return WITHOUT_RUN;
  }
}

/** Tells a program's findings, as they come, from those of the baseline. */
export class KnownFindings {
  private readonly matching: Matching;
  private readonly bySite = new Map<string, Entry | undefined>();
  private readonly byNumber = new Map<number | undefined, Entry | undefined>();
  private readonly occurrences = new Map<Entry, number>();

  constructor({ baseline }: RunTerms) {
    this.matching = new Matching(baseline);
  }

  /** For each finding when it first occurs. */
  add(number: number | undefined, finding: Finding): void {
    if (this.matching.entries.length === 0) return;
    const site = siteOf(finding);
    if (!this.bySite.has(site)) this.bySite.set(site, this.matching.add(present(finding)));
    this.byNumber.set(number, this.bySite.get(site));
  }

  /** Counts more occurrences of a finding, and says whether the baseline still excuses it. */
  excuses(number: number | undefined, times: number): boolean {
    const entry = this.byNumber.get(number);
    if (!entry) return false;
    const total = (this.occurrences.get(entry) ?? 0) + times;
    this.occurrences.set(entry, total);
    return total <= (entry.excuse.occurrences ?? Infinity);
  }
}
