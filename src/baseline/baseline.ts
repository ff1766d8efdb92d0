// Which findings a baseline excuses. The checker runs this too, so it imports no schema.
import { shortened } from "../settings/shorten";
import { isOpenEnded } from "../findings/callers";
import {
  ANY_CALLERS,
  identityKey,
  identityOf,
  isCounted,
  lineOf,
  originOf,
  type Identity,
} from "../findings/identity";
import { Matching, excusesMany, type Baseline, type Entry, type Present } from "./matching";
import type { FindingGroup, Report } from "../findings/report";
import type { Finding } from "../findings/schema";
import { counted } from "../findings/wording";

export type { Baseline };

const LONGEST_DESCRIPTION = 2000;

export const present = (finding: Finding): Present => ({
  ...identityOf(finding),
  isUnoptimised: finding.isUnoptimised,
  hint: { line: lineOf(finding), message: finding.message },
});

/** Undefined for a leak in an older report. */
const occurrencesOf = (finding: FindingGroup): number | undefined =>
  originOf(finding) ? finding.leaked : finding.count;

export const recordedOccurrencesOf = (finding: FindingGroup): number | undefined =>
  isCounted(finding) && !finding.mergesCallers ? occurrencesOf(finding) : undefined;

/** Format 1 has one finding for all the leaks at one call, with the creation of the first. */
export function recordedIdentityOf(finding: FindingGroup): Identity {
  const identity = identityOf(finding);
  const hasLostCreations = finding.mergesCallers && finding.count > 1 && identity.created;
  return hasLostCreations ? { ...identity, created: [ANY_CALLERS] } : identity;
}

export function baselineOf(findings: readonly FindingGroup[]): Baseline {
  return findings.map((finding) => ({
    ...recordedIdentityOf(finding),
    isUnoptimised: finding.isUnoptimised,
    occurrences: recordedOccurrencesOf(finding),
    hint: { line: lineOf(finding), message: finding.message },
    mostCallers: finding.mergesCallers ? finding.count : undefined,
  }));
}

function describe({ id, from, created = [], message }: Identity): string {
  const origin = created.length > 0 ? `, created in ${created.join(" < ")}` : "";
  const rest = message === undefined ? ` in ${from.join(" < ")}${origin}` : `: ${message}`;
  return shortened(id + rest, LONGEST_DESCRIPTION);
}

const AMBIGUOUS_NOTE =
  "the baseline knows this mistake on fewer lines of these same functions, and cannot tell which line is the new one";
const NO_OWN_FRAME = "no frame of the stack is your own code, as under an interpreter";

/** A finding, and the entry that it has a place in. */
interface Placed {
  readonly finding: FindingGroup;
  readonly now: Present;
  readonly entry: Entry;
}

/** How a place may rest on less than it should, and what to say of those that do. */
const DOUBTS: readonly [(placed: Placed) => boolean, (findings: string) => string][] = [
  [
    ({ now, entry: { excuse, guests } }) =>
      guests.has(now) &&
      !(excuse.isUnoptimised && now.isUnoptimised) &&
      (excuse.from.length !== now.from.length ||
        (!excusesMany(excuse) &&
          !excusesMany(now) &&
          excuse.created?.length !== now.created?.length)),
    (findings) =>
      `the baseline has other callers for ${findings}, as after a change of optimisation; if there was none, look at`,
  ],
  [
    ({ finding, entry: { excuse } }) =>
      excuse.occurrences === undefined && !isOpenEnded(excuse.from) && isCounted(finding),
    (findings) =>
      `the baseline has no count for ${findings} where ${NO_OWN_FRAME}, so a new mistake may pass; record it again, for`,
  ],
  [
    ({ finding, now, entry: { excuse } }) =>
      originOf(finding) !== undefined && isOpenEnded(now.created) && !isOpenEnded(excuse.created),
    (findings) =>
      `the report lacks the callers that created the objects of ${findings}, so a new leak may pass; write the report again, for`,
  ],
];

function doubtsAbout(placed: readonly Placed[]): string[] {
  return DOUBTS.flatMap(([applies, say]) => {
    const doubtful = placed.filter(applies);
    const [first] = doubtful;
    return first ? `${say(counted(doubtful.length, "known finding"))} ${describe(first.now)}` : [];
  });
}

function unusedPartOf({ excuse, room }: Entry, made: number | undefined): string[] {
  const { occurrences, lines = 1 } = excuse;
  if (made === undefined) return [describe(excuse)];
  if (occurrences === undefined)
    return room > 0 ? [`${describe(excuse)}, on ${room} of ${counted(lines, "line")}`] : [];
  return made < occurrences
    ? [`${describe(excuse)}, ${occurrences - made} of ${counted(occurrences, "time")}`]
    : [];
}

/** Marks each finding as new or known, and lists what the baseline has beyond them. */
export function applyBaseline(report: Report, baseline: Baseline): Report {
  const matching = new Matching(baseline);
  const all = report.findings.map((finding) => ({ finding, now: present(finding) }));
  matching.addAll(all.map(({ now }) => now));
  const placed = all.flatMap((each) => {
    const entry = matching.places.get(each.now);
    return entry ? { ...each, entry } : [];
  });
  const made = new Map<Entry, number>();
  for (const { finding, entry } of placed)
    made.set(entry, (made.get(entry) ?? 0) + (occurrencesOf(finding) ?? finding.count));
  const isExceeded = (entry: Entry): boolean =>
    (made.get(entry) ?? 0) > (entry.excuse.occurrences ?? Infinity);
  const known = placed.filter(({ entry }) => !isExceeded(entry));
  const excused = new Set(known.map(({ now }) => now));
  const withoutLines = new Set(baseline.filter(({ hint }) => !hint).map(identityKey));
  const excesses = [...made]
    .filter(([entry]) => isExceeded(entry))
    .map(
      ([{ excuse }, times]) =>
        `${excuse.id} occurred ${counted(times, "time")}, and the baseline excuses ${excuse.occurrences}: ${NO_OWN_FRAME}, so only the count tells a new mistake from a known one`,
    );
  return {
    ...report,
    findings: all.map(({ finding, now }) => {
      const notes = finding.notes.filter((note) => note !== AMBIGUOUS_NOTE);
      if (!matching.places.has(now) && withoutLines.has(identityKey(now)))
        notes.push(AMBIGUOUS_NOTE);
      return { ...finding, notes, baseline: excused.has(now) ? "known" : "new" };
    }),
    remarks: [...new Set([...report.remarks, ...excesses, ...doubtsAbout(known)])],
    unusedBaseline: matching.entries.flatMap((entry) => unusedPartOf(entry, made.get(entry))),
  };
}
