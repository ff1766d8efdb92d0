// Which findings a baseline excuses. The checker runs this too, so it imports no schema.
import { beginsWith, isOpenEnded, mayBeSameCallers, named } from "./callers";
import { ANY_CALLERS, identityKey, identityOf, lineOf, type Identity } from "./identity";
import type { FindingGroup, Report } from "./report";
import type { Finding } from "./schema";
import { counted } from "./wording";

/** Excuses one finding, or with `ANY_CALLERS` all that fit. */
export interface Excuse extends Identity {
  /** From a report: what tells it from other lines of the same functions, while it stays true. */
  readonly hint?: { readonly line: string; readonly message: string };
  /** From a report of format 1, which kept one stack for a line: how many callers it may have had. */
  readonly mostCallers?: number | undefined;
}

export type Baseline = readonly Excuse[];

interface Present extends Identity {
  readonly finding: Finding;
  readonly hint: NonNullable<Excuse["hint"]>;
}

// From the surest sign of which old finding a present one is, to none at all.
const LIKENESSES: readonly ((hint: Excuse["hint"]) => string)[] = [
  (hint) => `${hint?.line} ${hint?.message}`,
  (hint) => `${hint?.message}`,
  (hint) => `${hint?.line}`,
  () => "",
];

const present = (finding: Finding): Present => ({
  ...identityOf(finding),
  hint: { line: lineOf(finding), message: finding.message },
  finding,
});

export const excusesMany = ({ from, created }: Identity): boolean =>
  isOpenEnded(from) || isOpenEnded(created);

/** Format 1 has one finding for all the leaks at one call, with the creation of the first. */
export function recordedIdentityOf(finding: FindingGroup): Identity {
  const identity = identityOf(finding);
  const hasLostCreations = finding.mergesCallers && finding.count > 1 && identity.created;
  return hasLostCreations ? { ...identity, created: [ANY_CALLERS] } : identity;
}

export function baselineOf(findings: readonly FindingGroup[]): Baseline {
  return findings.map((finding) => ({
    ...recordedIdentityOf(finding),
    hint: present(finding).hint,
    mostCallers: finding.mergesCallers ? finding.count : undefined,
  }));
}

function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

const isSameMistake = (old: Identity, now: Identity): boolean =>
  old.id === now.id &&
  old.message === now.message &&
  (old.object === undefined || old.object === now.object) &&
  (old.call === undefined || now.call === undefined || old.call === now.call) &&
  mayBeSameCallers(old.created ?? [], now.created ?? []);

class Matching {
  readonly unused: Set<Excuse>;
  readonly unexcused: Set<Present>;
  /** Those that are excused only if a frame has come or gone. */
  readonly inexact: Present[] = [];
  private readonly byLine: Map<string, Present[]>;

  constructor(findings: readonly Finding[], baseline: Baseline) {
    // Copies, since an entry for several lines is listed several times.
    this.unused = new Set(baseline.map((excuse) => ({ ...excuse })));
    this.unexcused = new Set(findings.map(present));
    this.byLine = groupBy(this.unexcused, ({ hint }) => hint.line);
    const forMany = [...this.unused].filter(excusesMany);
    for (const likeness of LIKENESSES) this.matchExactly(likeness);
    for (const old of forMany) this.matchAll(old);
    this.matchLoosely((old, now) => mayBeSameCallers(old.from, now.from));
    // Format 1 promised no more than the innermost function.
    this.matchLoosely(
      (old, now) => old.mostCallers !== undefined && beginsWith(now.from, old.from.slice(0, 1)),
    );
  }

  private take(old: Excuse, now: Present): void {
    this.unused.delete(old);
    this.unexcused.delete(now);
    if (old.mostCallers === undefined) return;
    const others = this.byLine.get(now.hint.line)?.filter((other) => this.unexcused.has(other));
    for (const other of others?.slice(0, Math.max(0, old.mostCallers - 1)) ?? [])
      this.unexcused.delete(other);
  }

  private matchExactly(likeness: (hint: Excuse["hint"]) => string): void {
    const keyOf = (each: Excuse): string => identityKey(each) + likeness(each.hint);
    const candidates = groupBy(this.unused, keyOf);
    for (const now of this.unexcused) {
      const old = candidates.get(keyOf(now))?.shift();
      if (old) this.take(old, now);
    }
  }

  private matchAll(old: Excuse): void {
    const fits = ({ from }: Present): boolean =>
      isOpenEnded(old.from) ? beginsWith(from, named(old.from)) : mayBeSameCallers(old.from, from);
    for (const now of this.unexcused) if (isSameMistake(old, now) && fits(now)) this.take(old, now);
  }

  /** A finding may fit several excuses, so one that took another's only excuse moves over. */
  private matchLoosely(fits: (old: Excuse, now: Present) => boolean): void {
    const candidates = groupBy(this.unused, ({ id }) => id);
    const takers = new Map<Excuse, Present>();
    const seat = (now: Present, tried: Set<Excuse>): boolean => {
      const fitting = (candidates.get(now.id) ?? []).filter(
        (old) => !tried.has(old) && isSameMistake(old, now) && fits(old, now),
      );
      for (const old of fitting) tried.add(old);
      const chosen =
        fitting.find((old) => !takers.has(old)) ??
        fitting.find((old) => seat(takers.get(old) ?? now, tried));
      if (chosen) takers.set(chosen, now);
      return chosen !== undefined;
    };
    for (const now of this.unexcused) seat(now, new Set());
    for (const now of takers.values()) this.unexcused.delete(now);
    for (const [old, now] of takers) {
      if (old.mostCallers === undefined && old.from.length !== now.from.length)
        this.inexact.push(now);
      this.take(old, now);
    }
  }
}

export function countNew(findings: readonly Finding[], baseline: Baseline): number {
  return new Matching(findings, baseline).unexcused.size;
}

function describe({ id, from, created = [], message }: Identity): string {
  const origin = created.length > 0 ? `, created in ${created.join(" < ")}` : "";
  return message === undefined ? `${id} in ${from.join(" < ")}${origin}` : `${id}: ${message}`;
}

const AMBIGUOUS_NOTE =
  "the baseline knows this mistake on fewer lines of these same functions, and cannot tell which line is the new one";

function inexactRemark(inexact: readonly Identity[]): string[] {
  const [first] = inexact;
  if (!first) return [];
  return [
    `the baseline has other callers for ${counted(inexact.length, "known finding")}, as after a change of optimisation; if there was none, look at ${describe(first)}`,
  ];
}

/** Marks each finding as new or known, and lists what the baseline has beyond them. */
export function applyBaseline(report: Report, baseline: Baseline): Report {
  const { unused, unexcused, inexact } = new Matching(report.findings, baseline);
  const fresh = new Map([...unexcused].map((now) => [now.finding, identityKey(now)]));
  const withoutLines = new Set(baseline.filter(({ hint }) => !hint).map(identityKey));
  return {
    ...report,
    findings: report.findings.map((finding) => {
      const key = fresh.get(finding);
      const notes = finding.notes.filter((note) => note !== AMBIGUOUS_NOTE);
      if (key !== undefined && withoutLines.has(key)) notes.push(AMBIGUOUS_NOTE);
      return { ...finding, notes, baseline: key === undefined ? "known" : "new" };
    }),
    remarks: [...report.remarks, ...inexactRemark(inexact)],
    unusedBaseline: [...unused].map(describe),
  };
}
