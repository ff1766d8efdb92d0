import { fingerprintOf, siteOf } from "./identity";
import type { FindingGroup, Report } from "./report";

// One function may make the same mistake on several lines. From the surest sign of which old finding
// a present one is, to none at all.
const LIKENESSES: readonly ((finding: FindingGroup) => string)[] = [
  (finding) => siteOf(finding) + finding.message,
  (finding) => finding.message,
  siteOf,
  () => "",
];

/** Each finding of the baseline excuses one present finding with its fingerprint. The rest are new. */
export function applyBaseline(report: Report, baseline: Report): Report {
  // Computed afresh, so that a baseline outlives a change to the recipe.
  const identify = (finding: FindingGroup): [FindingGroup, string] => [
    finding,
    fingerprintOf(finding),
  ];
  const unused = new Map(baseline.findings.map(identify));
  const unexcused = new Map(report.findings.map(identify));
  for (const likeness of LIKENESSES) {
    const candidates = new Map<string, FindingGroup[]>();
    for (const [old, fingerprint] of unused) {
      const key = fingerprint + likeness(old);
      const alike = candidates.get(key) ?? [];
      alike.push(old);
      candidates.set(key, alike);
    }
    for (const [finding, fingerprint] of unexcused) {
      const old = candidates.get(fingerprint + likeness(finding))?.pop();
      if (!old) continue;
      unused.delete(old);
      unexcused.delete(finding);
    }
  }
  return {
    ...report,
    findings: report.findings.map((finding) => ({
      ...finding,
      baseline: unexcused.has(finding) ? "new" : "known",
    })),
  };
}
