import type { CallSite } from "../api/views";
import { noteLimitReached } from "../basics/limits";
import type { Site } from "../basics/tracked";
import { Observation } from "./inference";
import { finishesSomething } from "./landmarks";
import { isPoint, isProven, latestPoints, type Dependency, type Point } from "./sequence";

/** Past this many, only what the oldest might have proven is kept of it. */
const OPEN_OBSERVATIONS = 64;

function assumeMet(dependencies: readonly Dependency[]): void {
  for (const dependency of dependencies) if (!isPoint(dependency)) dependency.assumeMet();
}

function retire({ sequence, position }: Point, by: CallSite): void {
  const { prerequisites } = sequence;
  sequence.proven = Math.max(sequence.proven, position);
  for (
    let next = prerequisites.at(0);
    next && next.position <= position;
    next = prerequisites.at(0)
  ) {
    assumeMet(next.dependencies);
    prerequisites.shift();
  }
  while (sequence.firstWork && sequence.firstWork.position <= position)
    sequence.firstWork.finish(by);
}

function observe(points: readonly Point[], by: CallSite): void {
  for (const point of points) {
    point.sequence.observed = Math.max(point.sequence.observed, point.position);
    retire(point, by);
  }
  for (const point of points) presumeMerged(point, by);
}

function presumePoints(points: readonly Point[], by: CallSite): void {
  for (const point of points) retire(point, by);
  for (const point of points) presumeMerged(point, by);
}

function conclude(observation: Observation, by: CallSite): void {
  observe(observation.observed(), by);
  presumePoints(observation.presumed(), by);
}

/** All that would count as finished if all dependencies of at least one option were met. */
export function consequencesOf(options: readonly (readonly Dependency[])[]): Point[] {
  const observation = new Observation(options, 0);
  return [...observation.observed(), ...observation.presumed()];
}

/** For what may have been proven by something that is forgotten. */
function presumeAtLimit(dependencies: readonly Dependency[], by: CallSite, limit: string): void {
  const points = consequencesOf([dependencies]);
  if (points.some(finishesSomething)) noteLimitReached(limit);
  presumePoints(points, by);
}

/** A proof that ends among merged prerequisites may have needed any of them. */
function presumeMerged({ sequence, position }: Point, by: CallSite): void {
  const next = sequence.prerequisites.at(0);
  if (next?.mergedFrom === undefined || next.mergedFrom > position) return;
  next.mergedFrom = undefined;
  presumeAtLimit(
    next.dependencies,
    by,
    "a wait ended thousands of semaphore waits behind its queue",
  );
}

/** The common case, which needs no inference: work that waits on nothing. */
const isSelfContained = (dependency: Dependency): dependency is Point =>
  isPoint(dependency) &&
  (dependency.sequence.prerequisites.at(0)?.position ?? Infinity) > dependency.position;

/** The call `by` showed that all the dependencies were met. */
export function prove(dependencies: readonly Dependency[], by: CallSite): void {
  if (dependencies.every(isSelfContained)) observe(dependencies, by);
  else conclude(new Observation([dependencies], 0), by);
}

/** From the call `by` on, they may be met unseen, and so count as met. */
export function presume(dependencies: readonly Dependency[], by: CallSite): void {
  presumePoints(consequencesOf([dependencies]), by);
}

/** Waits that several things could have ended. A later miss may show which it was. */
export class OpenObservations {
  private open: Observation[] = [];
  /** All that the ones which were dropped might yet prove. */
  private forgotten: Point[] = [];

  /** The call `by` showed that all dependencies of at least one option were met. */
  proveAny(options: readonly (readonly Dependency[])[], by: Site): void {
    const only = options.length === 1 ? options[0] : undefined;
    if (only?.every(isSelfContained)) {
      observe(only, by);
      return;
    }
    const observation = new Observation(options, by.order);
    conclude(observation, by);
    if (!observation.isOpen || this.open.some((other) => other.repeats(observation))) return;
    this.open = [...this.open.filter(({ isOpen }) => isOpen), observation];
    const oldest = this.open.length > OPEN_OBSERVATIONS ? this.open.shift() : undefined;
    if (oldest) this.forgotten = latestPoints([...this.forgotten, ...oldest.everythingPossible()]);
  }

  get isEmpty(): boolean {
    return this.open.length === 0 && this.forgotten.every(isProven);
  }

  /** The call `by`, which began at that order, showed that none of the points had been reached. */
  ruleOut(points: readonly Point[], began: number, by: CallSite): void {
    for (const observation of this.open) {
      const news =
        observation.order <= began ? points.filter((point) => observation.ruleOut(point)) : [];
      if (news.length > 0) conclude(observation, by);
    }
    this.open = this.open.filter(({ isOpen }) => isOpen);
    const isForgotten = (missed: Point): boolean =>
      !isProven(missed) &&
      this.forgotten.some(
        ({ sequence, position }) => sequence === missed.sequence && position >= missed.position,
      );
    if (points.some(isForgotten))
      presumeAtLimit(
        this.forgotten.splice(0),
        by,
        `more than ${OPEN_OBSERVATIONS} waits for any of several things were unsettled`,
      );
  }
}
