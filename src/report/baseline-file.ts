// The file that `--write-baseline` writes: one line for each known mistake, and nothing that varies.
import { z } from "zod";
import { baselineOf, excusesMany, recordedIdentityOf, type Baseline } from "./baseline";
import { isOpenEnded } from "./callers";
import { ANY_CALLERS, identityKey, type Identity } from "./identity";
import { conform, parseJson, reportFrom, toAscii } from "./json";
import type { FindingGroup } from "./report";

/** Version 1 was a whole report. */
const BASELINE_VERSION = 2;
const MOST_LINES = 100_000;

const baselineSchema = z.object({
  findings: z.array(
    z.strictObject({
      id: z.string(),
      call: z.string().optional(),
      from: z.array(z.string()),
      object: z.string().optional(),
      created: z.array(z.string()).optional(),
      message: z.string().optional(),
      lines: z.number().int().min(1).max(MOST_LINES).default(1),
    }),
  ),
});

/** Takes a JSON report too. Throws an error whose message says what is wrong with the file. */
export function parseBaseline(bytes: Buffer): Baseline {
  const data = parseJson(bytes);
  const { baselineVersion, formatVersion } = (data ?? {}) as Record<string, unknown>;
  if (formatVersion !== undefined) return baselineOf(reportFrom(data).findings);
  if (baselineVersion === undefined)
    throw new Error("it has no baselineVersion, so `--write-baseline FILE` did not write it");
  if (baselineVersion !== BASELINE_VERSION) {
    throw new Error(
      `its baselineVersion is ${JSON.stringify(baselineVersion)}, and this vkpool reads ${BASELINE_VERSION}`,
    );
  }
  return conform(baselineSchema, data).findings.flatMap(({ lines, ...identity }) =>
    Array.from({ length: lines }, () => identity),
  );
}

function entryOf(finding: FindingGroup): Identity {
  const identity = recordedIdentityOf(finding);
  const hasLostCallers = finding.mergesCallers && finding.count > 1 && identity.from.length > 0;
  return hasLostCallers && !isOpenEnded(identity.from)
    ? { ...identity, from: [...identity.from.slice(0, 1), ANY_CALLERS] }
    : identity;
}

export function renderBaseline(findings: readonly FindingGroup[]): string {
  const entries = new Map<string, Identity & { lines?: number }>();
  for (const entry of findings.map(entryOf)) {
    const key = identityKey(entry);
    const known = excusesMany(entry) ? undefined : entries.get(key);
    entries.set(key, known ? { ...entry, lines: (known.lines ?? 1) + 1 } : entry);
  }
  const lines = [...entries.values()].map((entry) => `\n    ${JSON.stringify(entry)}`).sort();
  return toAscii(
    `{\n  "baselineVersion": ${BASELINE_VERSION},\n  "findings": [${lines.join(",")}\n  ]\n}\n`,
  );
}
