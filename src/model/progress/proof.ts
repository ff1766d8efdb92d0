import type { CallSite } from "../api/views";
import type { Site } from "../basics/tracked";
import { Observation } from "./inference";
import { isPoint, type Dependency, type Point } from "./sequence";

/** Past this many, the oldest proves all that it might have. */
const OPEN_OBSERVATIONS = 64;

export function assumeMet(dependencies: readonly Dependency[]): void {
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
}

function conclude(observation: Observation, by: CallSite): void {
  observe(observation.observed(), by);
  for (const point of observation.presumed()) retire(point, by);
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
  const observation = new Observation([dependencies], 0);
  for (const point of [...observation.observed(), ...observation.presumed()]) retire(point, by);
}

/** Waits that several things could have ended. A later miss may show which it was. */
export class OpenObservations {
  private open: Observation[] = [];

  /** The call `by` showed that all dependencies of at least one option were met. */
  proveAny(options: readonly (readonly Dependency[])[], by: Site): void {
    const only = options.length === 1 ? options[0] : undefined;
    if (only?.every(isSelfContained)) {
      observe(only, by);
      return;
    }
    const observation = new Observation(options, by.order);
    conclude(observation, by);
    if (!observation.isOpen) return;
    this.open = [...this.open.filter(({ isOpen }) => isOpen), observation];
    if (this.open.length > OPEN_OBSERVATIONS)
      presume(this.open.shift()?.everythingPossible() ?? [], by);
  }

  get isEmpty(): boolean {
    return this.open.length === 0;
  }

  /** The call `by`, which began at that order, showed that none of the points had been reached. */
  ruleOut(points: readonly Point[], began: number, by: CallSite): void {
    for (const observation of this.open) {
      const news =
        observation.order <= began ? points.filter((point) => observation.ruleOut(point)) : [];
      if (news.length > 0) conclude(observation, by);
    }
    this.open = this.open.filter(({ isOpen }) => isOpen);
  }
}
