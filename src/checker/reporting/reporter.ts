import type { Message } from "../../bridge/reply";
import { listenForLimits } from "../../model/basics/limits";
import { originOf } from "../../findings/identity";
import { Optimisation } from "../../symbols/optimisation";
import { plainText } from "../../findings/plain-text";
import type { RunTerms } from "../run/marks";
import type { Finding } from "../../findings/schema";
import type { Symboliser } from "../../symbols/symbols";
import { fails } from "../../findings/verdict";
import { toFinding, type Accusation, type Offence } from "./finding";
import { keyOf } from "./finding-key";
import { Leaks } from "./leaks";
import { Locator } from "./locator";
import { exitWith, notice, type Admission, type Messages } from "../output/messages";
import type { Program } from "../program";
import { Repeats } from "./repeats";
import type { RunFolder } from "../run/folder";
import { KnownFindings, readTerms } from "../run/terms";
import type { ReportedError } from "./suspects";

interface Occurrence {
  readonly violation: Accusation;
  /** Under `vkpool run`: the number of its finding, and whether it is the first of that. */
  readonly number: number | undefined;
  readonly isNew: boolean;
  /** For a leak, how many objects it stands for. Otherwise 1. */
  readonly times: number;
  readonly admitted: Admission;
}

/** Sends findings to the program, and to `vkpool run` if there is one. */
export class Reporter {
  lastError: ReportedError | undefined;
  readonly repeats = new Repeats();
  private notices: Message[] = [];
  private readonly problems = new Set<string>();
  private readonly locator: Locator;
  private readonly optimisation = new Optimisation();
  private readTerms: RunTerms | undefined;
  private known: KnownFindings | undefined;

  constructor(
    private readonly program: Program,
    symboliser: Symboliser,
    private readonly run: RunFolder | undefined,
  ) {
    this.locator = new Locator(program, symboliser);
    listenForLimits((text) => this.problem(text, run !== undefined));
  }

  get terms(): RunTerms {
    return (this.readTerms ??= readTerms(this.run?.stem));
  }

  /** `messages` is undefined if the program is no longer there to hear. */
  report(
    violations: readonly Accusation[],
    offence: Offence,
    messages: Messages | undefined,
    hasCallbacks: boolean,
  ): Message[] {
    if (violations.length === 0) return [];
    const counted = this.count(violations, offence, messages);
    const silent = counted
      .filter(({ admitted }) => admitted === "no")
      .flatMap(({ violation }) => messages?.composeSilent(violation, hasCallbacks) ?? []);
    const wanted = counted.filter(({ isNew, admitted }) => isNew || admitted !== "no");
    const found = this.describe(wanted, offence, messages?.directory);
    const known = (this.known ??= new KnownFindings(this.terms));
    for (const [{ number, isNew }, finding] of found) if (isNew) known.add(number, finding);
    const fresh = new Set(counted.filter(({ number, times }) => !known.excuses(number, times)));
    const sharesStderr =
      found.size > 0 &&
      this.terms.stderr !== undefined &&
      this.terms.stderr === this.program.stderrId();
    const told = [...found].map(([occurrence, finding]) => {
      const { violation, isNew, admitted } = occurrence;
      const isKnown = !fresh.has(occurrence);
      const hearing = { admitted, hasCallbacks, sharesStderr, isKnown, isRepeat: !isNew };
      return { finding, isNew, ...messages?.compose(violation, finding, hearing) };
    });
    this.mark(told.filter(({ isNew }) => isNew));
    const failing = [...fresh].some(({ violation }) => fails(violation, this.terms.failOn));
    const exitCode = failing ? (this.terms.errorExitCode ?? messages?.errorExitCode) : 0;
    return [
      ...(exitCode ? [exitWith(exitCode)] : []),
      ...told.flatMap(({ message }) => message ?? []),
      ...silent,
    ];
  }

  /** Counts those that only repeat an earlier finding with it, and returns the rest. */
  withoutRepeats(violations: readonly Accusation[]): Accusation[] {
    const originals = violations.map((violation) => this.repeats.originalOf(violation));
    for (const original of new Set(originals))
      if (original?.finding !== undefined) this.run?.countAgain(original.finding);
    return violations.filter((_, index) => !originals[index]);
  }

  /** Validation is incomplete. Said once, and fails the run. */
  problem(text: string, isLeftToSummary = false): void {
    if (this.problems.has(text)) return;
    this.problems.add(text);
    this.run?.problems.push(text);
    if (!isLeftToSummary) this.notices.push(notice(`vkpool: ${plainText(text)}\n`));
  }

  /** They go to the program's stderr with the next reply. */
  takeNotices(): Message[] | undefined {
    return this.notices.length > 0 ? this.notices.splice(0) : undefined;
  }

  private count(
    violations: readonly Accusation[],
    offence: Offence,
    messages: Messages | undefined,
  ): Occurrence[] {
    const { site, stack } = offence;
    const error = violations.find(({ severity }) => severity === "error");
    if (error && (site.number > 0 || error.layer))
      this.lastError = { site, stack, id: error.id, since: this.program.latestCall };
    const leaks = new Leaks(offence.device);
    return violations.map((violation) => {
      const origin = this.run && originOf(violation);
      const leaked = origin && leaks.take(origin.call);
      const { finding: number, isNew = false } =
        this.run?.count(keyOf(violation, offence), leaked) ?? {};
      if (!violation.layer) this.repeats.noteReported(violation, site.number, number);
      const admitted = messages?.admit(violation.id) ?? "no";
      return { violation, number, isNew, times: leaked ?? 1, admitted };
    });
  }

  private describe(
    occurrences: readonly Occurrence[],
    offence: Offence,
    directory = "/",
  ): Map<Occurrence, Finding> {
    const found = new Map<Occurrence, Finding>();
    if (occurrences.length === 0) return found;
    this.program.refreshName(offence.site.thread);
    for (const occurrence of occurrences) {
      const { violation, number = 0, isNew } = occurrence;
      const withTimeline = isNew && this.run?.isDetailed(number) === true;
      found.set(occurrence, toFinding(violation, offence, this.program, withTimeline));
    }
    this.locator.locate([...found.values()], offence, [this.terms.sourceRoot, directory]);
    for (const [{ isNew }, finding] of found)
      if (isNew && this.optimisation.isAbsentFrom(finding)) finding.isUnoptimised = true;
    return found;
  }

  private mark(firsts: readonly { finding: Finding; isPrinted?: boolean }[]): void {
    if (firsts.length === 0) return;
    const commandLine = this.program.commandLine();
    this.run?.write(
      firsts.map(({ finding, isPrinted = false }) => ({ ...finding, isPrinted, commandLine })),
    );
  }
}
