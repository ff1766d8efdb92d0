import type { Message } from "../bridge/reply";
import type { Violation } from "../engine/engine";
import { originOf } from "../report/identity";
import { plainText } from "../report/plain-text";
import type { Symboliser } from "../report/symbols";
import { symbolise, toFinding, type Offence } from "./finding";
import { notice, type Messages } from "./messages";
import type { Program } from "./program";
import { Repeats } from "./repeats";
import type { RunFolder } from "./run-folder";
import type { ReportedError } from "./suspects";

const WAITING_NOTICES = 1000;

/** Sends findings to the program, and to `vkpool run` if there is one. */
export class Reporter {
  lastError: ReportedError | undefined;
  readonly repeats = new Repeats();
  private notices: Message[] = [];
  private readonly problems = new Set<string>();

  constructor(
    private readonly program: Program,
    private readonly symboliser: Symboliser,
    private readonly run: RunFolder | undefined,
  ) {}

  /** `messages` is undefined if the program is no longer there to hear. */
  report(
    violations: readonly Violation[],
    offence: Offence,
    messages: Messages | undefined,
    hasCallbacks: boolean,
  ): Message[] {
    const error = violations.find(({ severity }) => severity === "error");
    if (error && offence.site.number > 0)
      this.lastError = { site: offence.site, stack: offence.stack, id: error.id };
    const place = (offence.stack ?? [offence.site.address]).join();
    const counted = violations.map((violation) => {
      // Findings about the setup have no stack, and differ only in their text.
      const text = offence.site.number === 0 ? violation.message : "";
      const origin = originOf(violation)?.call;
      const identity = `${violation.id} ${violation.severity} ${place} ${text} ${origin?.command ?? ""} ${origin?.address ?? ""}`;
      this.repeats.noteReported(violation, offence.site.number, identity);
      const isNew = this.run?.count(violation.id, identity) === "first";
      const admitted = messages?.admit(violation.id) ?? "no";
      return { violation, isNew, admitted };
    });
    const silent = counted
      .filter(({ admitted }) => admitted === "no")
      .flatMap(({ violation }) => messages?.composeSilent(violation, hasCallbacks) ?? []);
    const wanted = counted.filter(({ isNew, admitted }) => isNew || admitted !== "no");
    if (wanted.length === 0) return silent;

    this.program.refreshName(offence.site.thread);
    const found = wanted.map((entry) => ({
      ...entry,
      finding: toFinding(entry.violation, offence, this.program, entry.isNew),
    }));
    symbolise(
      found.map(({ finding }) => finding),
      this.symboliser,
    );
    this.run?.write(found.filter(({ isNew }) => isNew).map(({ finding }) => finding));
    const spoken = found.flatMap(({ violation, finding, admitted }) =>
      messages && admitted !== "no"
        ? messages.compose(violation, finding, admitted === "for the last time", hasCallbacks)
        : [],
    );
    return [...spoken, ...silent];
  }

  /** Counts those that only repeat an earlier finding with it, and returns the rest. */
  withoutRepeats(violations: readonly Violation[]): Violation[] {
    const originals = violations.map((violation) => this.repeats.originalOf(violation));
    for (const original of new Set(originals))
      if (original) this.run?.count(original.id, original.identity);
    return violations.filter((_, index) => !originals[index]);
  }

  /** Validation is incomplete. Said once, and fails the run. */
  problem(text: string): void {
    if (this.problems.has(text)) return;
    this.problems.add(text);
    this.run?.problems.push(text);
    this.print(`vkpool: ${plainText(text)}\n`);
  }

  /** Goes to the program's stderr with the next reply. */
  print(text: string): void {
    if (this.notices.length < WAITING_NOTICES) this.notices.push(notice(text));
  }

  takeNotices(): Message[] | undefined {
    return this.notices.length > 0 ? this.notices.splice(0) : undefined;
  }
}
