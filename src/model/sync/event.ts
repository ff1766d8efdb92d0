// Events, as far as polling one proves that work has finished. Setting and resetting are alike here.
import type { Key, Site } from "../basics/tracked";
import type { MayHaveTwins } from "../basics/twins";
import type { Attempt } from "../progress/attempt";
import { presume, type OpenObservations } from "../progress/proof";
import { isObserved, isProven, type Dependency, type Point } from "../progress/sequence";

/** Past this many the oldest go, so a poll proves more than it should. */
const CHANGES_PER_EVENT = 64;

export type EventState = "set" | "reset";

/** A possible cause of what a poll sees. */
interface Change {
  readonly to: EventState;
  /** Where the buffer that makes it ends. Undefined for the host. */
  readonly end: Point | undefined;
  readonly proves: readonly Dependency[];
  isSeen: boolean;
  isUndone: boolean;
}

const OPPOSITE = { set: "reset", reset: "set" } as const;
const isKnownToHaveHappened = ({ end, isSeen }: Change): boolean =>
  !end || isSeen || isObserved(end);
const hasHappened = ({ end, isSeen }: Change): boolean => !end || isSeen || isProven(end);

export class TrackedEvent implements MayHaveTwins {
  twins = 0;
  isAmbiguous = false;
  private changes: Change[] = [
    { to: "reset", end: undefined, proves: [], isSeen: false, isUndone: false },
  ];
  private readonly changedByHostAt = { set: 0, reset: 0 };

  constructor(readonly key: Key) {}

  changeFromHost(to: EventState, attempt: Attempt): void {
    this.changedByHostAt[to] = attempt.site.order;
    this.change(to, undefined, [], attempt);
  }

  change(
    to: EventState,
    end: Point | undefined,
    proves: readonly Dependency[],
    attempt: Attempt,
  ): void {
    if (this.changes.length === CHANGES_PER_EVENT) this.dropSpent();
    if (this.changes.length === CHANGES_PER_EVENT) this.changes.shift();
    const change = { to, end, proves, isSeen: false, isUndone: false };
    this.changes.push(change);
    attempt.onFailure(() => (this.changes = this.changes.filter((other) => other !== change)));
  }

  /** `began` is the order at which the poll began. */
  see(state: EventState, began: number, site: Site, observations: OpenObservations): void {
    if (this.changedByHostAt[OPPOSITE[state]] > began && !this.isAmbiguous) return;
    this.dropSpent();
    // What would have left it otherwise for good has not run.
    const notRun = this.changes.slice(this.changes.findLastIndex(({ to }) => to === state) + 1);
    observations.ruleOut(
      notRun.flatMap(({ end }) => end ?? []),
      began,
      site,
    );
    const causes = this.changes.filter(({ to }) => to === state);
    const options = causes.map(({ proves }) => proves);
    if (this.isAmbiguous) presume(options.flat(), site);
    if (this.isAmbiguous || causes.some(isKnownToHaveHappened)) return;
    observations.proveAny(options, site);
    // Of several in one buffer, any may be the one that was seen.
    const firstEnds = new Map(causes.toReversed().map(({ end }) => [end?.sequence, end?.position]));
    for (const cause of causes)
      cause.isSeen = firstEnds.get(cause.end?.sequence) === cause.end?.position;
  }

  /**
   * A change that has happened, and was undone since, cannot be why the event is as it is now. If it
   * is made again after the undoing, the program may know by other means that the undoing has run.
   */
  private dropSpent(): void {
    const comesLater = { set: false, reset: false };
    const isUndoneLater = { set: false, reset: false };
    for (const change of this.changes.toReversed()) {
      const opposite = OPPOSITE[change.to];
      change.isUndone ||= isUndoneLater[change.to];
      isUndoneLater[opposite] ||= hasHappened(change) || comesLater[opposite];
      comesLater[change.to] = true;
    }
    this.changes = this.changes.filter((change) => !(change.isUndone && hasHappened(change)));
  }
}
