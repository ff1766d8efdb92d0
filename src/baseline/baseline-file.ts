// The file that `--write-baseline` writes: one line for each known mistake, and nothing that varies.
import { z } from "zod";
import { baselineOf, recordedIdentityOf, recordedOccurrencesOf } from "./baseline";
import { isOpenEnded } from "../findings/callers";
import { ownFrames } from "../findings/frames";
import { ANY_CALLERS, identityKey, type Identity } from "../findings/identity";
import { conform, excerpt, parseJson, reportFrom, toAscii } from "../findings/json";
import { excusesMany, groupBy, totalOf, type Baseline, type Excuse } from "./matching";
import type { FindingGroup } from "../findings/report";

/** Version 1 was a whole report. */
const BASELINE_VERSION = 2;
const MOST_LINES = 100_000;
const MOST_LINES_IN_ALL = 1_000_000;
/** Far more than a stack has, for an entry that is written by hand. */
const MOST_CALLERS = 64;

const callersSchema = z.array(z.string()).max(MOST_CALLERS);

const baselineSchema = z.object({
  unoptimised: z.boolean().optional(),
  findings: z.array(
    z.strictObject({
      id: z.string(),
      call: z.string().optional(),
      from: callersSchema,
      object: z.string().optional(),
      created: callersSchema.optional(),
      message: z.string().optional(),
      lines: z.number().int().min(1).max(MOST_LINES).default(1),
      occurrences: z.number().int().min(1).optional(),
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
      `its baselineVersion is ${excerpt(JSON.stringify(baselineVersion))}, and this vkpool reads ${BASELINE_VERSION}`,
    );
  }
  const { findings, unoptimised } = conform(baselineSchema, data);
  const lines = findings.reduce((sum, entry) => sum + entry.lines, 0);
  if (lines > MOST_LINES_IN_ALL)
    throw new Error(`its "lines" add up to ${lines}, and the limit is ${MOST_LINES_IN_ALL}`);
  return findings.map((entry) => ({ ...entry, isUnoptimised: unoptimised }));
}

function entryOf(finding: FindingGroup): Identity {
  const identity = recordedIdentityOf(finding);
  const hasLostCallers = finding.mergesCallers && finding.count > 1 && identity.from.length > 0;
  return hasLostCallers && !isOpenEnded(identity.from)
    ? { ...identity, from: [...identity.from.slice(0, 1), ANY_CALLERS] }
    : identity;
}

/** For findings with one identity. */
function entryFor(alike: readonly FindingGroup[]): Partial<Excuse> {
  const [identity] = alike.slice(0, 1).map(entryOf);
  const occurrences = totalOf(alike.map(recordedOccurrencesOf));
  if (occurrences) return { ...identity, occurrences };
  const hasLines = alike.length > 1 && identity && !excusesMany(identity);
  return { ...identity, lines: hasLines ? alike.length : undefined };
}

/** A finding without any source file says nothing of how the program was built. */
function isUnoptimised(findings: readonly FindingGroup[]): boolean {
  const telling = findings.filter(({ call }) => ownFrames(call.stack).some(({ file }) => file));
  return telling.length > 0 && telling.every((finding) => finding.isUnoptimised);
}

export function renderBaseline(findings: readonly FindingGroup[]): string {
  const entries = [...groupBy(findings, (finding) => identityKey(entryOf(finding))).values()];
  const lines = entries.map((alike) => `\n    ${JSON.stringify(entryFor(alike))}`).sort();
  const build = isUnoptimised(findings) ? '\n  "unoptimised": true,' : "";
  return toAscii(
    `{\n  "baselineVersion": ${BASELINE_VERSION},${build}\n  "findings": [${lines.join(",")}\n  ]\n}\n`,
  );
}
