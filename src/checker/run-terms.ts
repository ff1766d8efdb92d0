// What the terms of `vkpool run` mean for one program. They are read only once there is a finding.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { countNew } from "../report/baseline";
import { siteOf } from "../report/identity";
import { TERMS_FILE, type RunTerms } from "../report/run-marks";
import type { Finding } from "../report/schema";

const WITHOUT_RUN: RunTerms = {
  failOn: "error",
  baseline: [],
  sourceRoot: "/",
  stderr: undefined,
  layers: [],
};
/** Past this many of one id, each is compared with the baseline alone. The run still counts all. */
const COMPARED_FINDINGS = 100;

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
  private readonly verdicts = new Map<string, boolean>();
  private readonly knownById = new Map<string, Finding[]>();

  constructor(private readonly terms: RunTerms) {}

  has(finding: Finding): boolean {
    if (this.terms.baseline.length === 0) return false;
    const site = siteOf(finding);
    const verdict = this.verdicts.get(site) ?? this.judge(finding);
    this.verdicts.set(site, verdict);
    return verdict;
  }

  private judge(finding: Finding): boolean {
    const known = this.knownById.get(finding.id) ?? [];
    const excuses = this.terms.baseline.filter(({ id }) => id === finding.id);
    if (countNew([...known, finding], excuses) > 0) return false;
    if (known.length < COMPARED_FINDINGS) this.knownById.set(finding.id, [...known, finding]);
    return true;
  }
}
