import type { Message } from "../bridge/reply";
import { listenForLimits } from "../model/basics/limits";
import { originOf } from "../report/identity";
import { plainText } from "../report/plain-text";
import type { RunTerms } from "../report/run-marks";
import type { Finding } from "../report/schema";
import type { Symboliser } from "../report/symbols";
import { fails } from "../report/verdict";
import { toFinding, type Accusation, type Offence } from "./finding";
import { Locator } from "./locator";
import { exitWith, notice, type Admission, type Messages } from "./messages";
import type { Program } from "./program";
import { Repeats } from "./repeats";
import type { RunFolder } from "./run-folder";
import { KnownFindings, readTerms } from "./run-terms";
import type { ReportedError } from "./suspects";

const WAITING_NOTICES = 1000;

interface Occurrence {
  readonly violation: Accusation;
  /** The first of its kind in this program, under `vkpool run`. */
  readonly isNew: boolean;
  readonly admitted: Admission;
}

function identify(violation: Accusation, { site, stack }: Offence): string {
  // Findings about the setup have no stack, and differ only in their text.
  const text = stack === undefined && site.number === 0 ? violation.message : "";
  const origin = originOf(violation)?.call;
  const places = [stack ?? site.address, origin?.command, origin?.stack ?? origin?.address];
  return `${violation.id} ${violation.severity} ${places.join(" ")} ${text}`;
}

/** Sends findings to the program, and to `vkpool run` if there is one. */
export class Reporter {
  lastError: ReportedError | undefined;
  readonly repeats = new Repeats();
  private notices: Message[] = [];
  private readonly problems = new Set<string>();
  private readonly locator: Locator;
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
    const counted = this.count(violations, offence, messages);
    const silent = counted
      .filter(({ admitted }) => admitted === "no")
      .flatMap(({ violation }) => messages?.composeSilent(violation, hasCallbacks) ?? []);
    const wanted = counted.filter(({ isNew, admitted }) => isNew || admitted !== "no");
    if (wanted.length === 0) return silent;

    const found = this.describe(wanted, offence, messages?.directory);
    const known = (this.known ??= new KnownFindings(this.terms));
    const sharesStderr =
      this.terms.stderr !== undefined && this.terms.stderr === this.program.stderrId();
    const told = found.map(({ violation, finding, isNew, admitted }) => {
      const isKnown = known.has(finding);
      const hearing = { admitted, hasCallbacks, sharesStderr, isKnown, isRepeat: !isNew };
      return { finding, isNew, isKnown, ...messages?.compose(violation, finding, hearing) };
    });
    this.mark(told.filter(({ isNew }) => isNew));
    const failing = told.some(
      ({ finding, isKnown }) => !isKnown && fails(finding, this.terms.failOn),
    );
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
      if (original) this.run?.count(original.id, original.identity);
    return violations.filter((_, index) => !originals[index]);
  }

  /** Validation is incomplete. Said once, and fails the run. */
  problem(text: string, isLeftToSummary = false): void {
    if (this.problems.has(text)) return;
    this.problems.add(text);
    this.run?.problems.push(text);
    if (!isLeftToSummary) this.notices.push(notice(`vkpool: ${plainText(text)}\n`));
  }

  /** Goes to the program's stderr with the next reply. */
  print(text: string): void {
    if (this.notices.length < WAITING_NOTICES) this.notices.push(notice(text));
  }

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
    return violations.map((violation) => {
      const identity = identify(violation, offence);
      if (!violation.layer) this.repeats.noteReported(violation, site.number, identity);
      const isNew = this.run?.count(violation.id, identity) === "first";
      return { violation, isNew, admitted: messages?.admit(violation.id) ?? "no" };
    });
  }

  private describe(
    occurrences: readonly Occurrence[],
    offence: Offence,
    directory = "/",
  ): (Occurrence & { finding: Finding })[] {
    this.program.refreshName(offence.site.thread);
    const found = occurrences.map((occurrence) => ({
      ...occurrence,
      finding: toFinding(occurrence.violation, offence, this.program, occurrence.isNew),
    }));
    const findings = found.map(({ finding }) => finding);
    this.locator.locate(findings, offence, [this.terms.sourceRoot, directory]);
    return found;
  }

  private mark(firsts: readonly { finding: Finding; isPrinted?: boolean }[]): void {
    this.run?.write(
      firsts.map(({ finding, isPrinted = false }) => ({
        ...finding,
        isPrinted,
        commandLine: this.program.commandLine(),
      })),
    );
  }
}
