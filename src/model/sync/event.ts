// Events, as far as polling one proves that work has finished. Setting and resetting are alike here.
import { noteLimitReached } from "../basics/limits";
import type { Key, Site } from "../basics/tracked";
import type { MayHaveTwins } from "../basics/twins";
import type { Attempt } from "../progress/attempt";
import { finishesSomething } from "../progress/landmarks";
import { consequencesOf, presume, type OpenObservations } from "../progress/proof";
import { isObserved, isProven, type Dependency, type Point } from "../progress/sequence";

/** How many of the newest changes are all kept: more, the more command buffers there are. */
const RECENT_CHANGES = { fewest: 32, perLiveObject: 4, most: 2048 };

export type EventState = "set" | "reset";

/** A possible cause of what a poll sees. */
interface Change {
  readonly to: EventState;
  /** Where the buffer that makes it ends. Undefined for the host. */
  readonly end: Point | undefined;
  readonly proves: readonly Dependency[];
  isSeen: boolean;
  isUndone: boolean;
  /** Others like it were dropped just before it. */
  followsGap?: true;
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
  private tidyAt = 2 * RECENT_CHANGES.fewest;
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
    if (this.changes.length >= this.tidyAt) this.tidy();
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
    const firsts = new Map(causes.toReversed().map((cause) => [cause.end?.sequence, cause]));
    const mayBeDropped = [...firsts.values()].some(({ followsGap }) => followsGap);
    if (mayBeDropped && consequencesOf(options).some(finishesSomething))
      noteLimitReached("an event was polled far behind the changes that were submitted for it");
    observations.proveAny(options, site);
    // Of several in one buffer, any may be the one that was seen.
    for (const cause of causes)
      cause.isSeen = firsts.get(cause.end?.sequence)?.end?.position === cause.end?.position;
  }

  /** Of the older changes to one state in one sequence, the first and the last stay. */
  private tidy(): void {
    this.dropSpent();
    const { fewest, perLiveObject, most } = RECENT_CHANGES;
    const live = this.changes.findLast(({ end }) => end)?.end?.sequence.owner?.liveCount ?? 0;
    const old = this.changes.slice(0, -Math.min(most, fewest + perLiveObject * live));
    const dropped = new Set<Change>();
    for (const sequence of new Set(old.map(({ end }) => end?.sequence)))
      for (const state of Object.values(OPPOSITE)) {
        const later = old
          .filter(({ to, end }) => to === state && end?.sequence === sequence)
          .slice(1);
        const last = later.pop();
        if (last && later.length > 0) last.followsGap = true;
        for (const change of later) dropped.add(change);
      }
    this.changes = this.changes.filter((change) => !dropped.has(change));
    this.tidyAt = 2 * Math.max(fewest, this.changes.length);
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
