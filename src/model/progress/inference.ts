// What an observation proves: the work without which it could not have been made.
//
// Usually each dependency has one possible source, and following them gives the answer. A wait-any,
// or a timeline value that several queues could have signalled, has more. Then a sequence's work is
// proven as far as that sequence must run while all the others run as far as they can.
//
// The program may know more than the layer: that a signal from outside is missing, or that work which
// is only presumed finished cannot have run. What would follow from that is presumed too.
import {
  isKnownMet,
  isObserved,
  isPoint,
  isProven,
  type Dependency,
  type Need,
  type Point,
  type Sequence,
} from "./sequence";

/** The part of a sequence that may have been needed, as it stood at the observation. */
interface Stretch {
  readonly observedThen: number;
  /** It begins with work that is only presumed finished. */
  readonly isPresumed: boolean;
  end: number;
  /** The first position that is known not to have been reached then. */
  ceiling: number;
  readonly prerequisites: { readonly position: number; readonly needs: readonly Need[] }[];
  /** Every position in it that some need names. */
  readonly named: number[];
}

const needOf = (dependency: Dependency): Need =>
  isPoint(dependency) ? { points: [dependency], anyOf: false } : dependency.need();

const isMet = ({ points, anyOf, unexplained }: Need, isDone: (point: Point) => boolean): boolean =>
  !unexplained && (anyOf ? points.some(isDone) : points.every(isDone));

const areAlike = <T>(a: readonly T[], b: readonly T[], isSame: (a: T, b: T) => boolean): boolean =>
  a.length === b.length && a.every((item, index) => isSame(item, b[index] as T));

/** The program saw that all dependencies of at least one option were met. */
export class Observation {
  private readonly options: readonly (readonly Need[])[];
  private readonly stretches = new Map<Sequence, Stretch>();
  private isAmbiguous: boolean;
  private hasUnknowns = false;

  /** `order` is its place in the log. */
  constructor(
    options: readonly (readonly Dependency[])[],
    readonly order: number,
  ) {
    this.options = options.map((option) => option.map(needOf));
    this.isAmbiguous = options.length > 1;
    const todo = this.options.flat();
    for (let need = todo.pop(); need; need = todo.pop()) {
      this.isAmbiguous ||= need.anyOf;
      this.hasUnknowns ||= need.unknowable === true;
      for (const point of need.points) if (!isObserved(point)) this.reach(point, todo);
    }
  }

  /** Whether a later miss could yet rule out some of its explanations. */
  get isOpen(): boolean {
    const explains = (point: Point): boolean => isObserved(point) && this.isBelowCeiling(point);
    return (
      this.isAmbiguous &&
      !this.options.some((needs) =>
        needs.every((need) => !need.unknowable && isMet(need, explains)),
      ) &&
      !this.everythingPossible().every(isProven)
    );
  }

  /** Whether both are of a wait for the very same things. */
  repeats({ options }: Observation): boolean {
    const isSameNeed = (a: Need, b: Need): boolean =>
      a.anyOf === b.anyOf &&
      a.unknowable === b.unknowable &&
      areAlike(a.points, b.points, Object.is);
    return areAlike(this.options, options, (a, b) => areAlike(a, b, isSameNeed));
  }

  observed(): Point[] {
    return this.isAmbiguous ? this.simulate(false) : this.everythingPossible();
  }

  /** Beyond what is observed. */
  presumed(): Point[] {
    return this.isAmbiguous && this.hasUnknowns ? this.simulate(true) : [];
  }

  everythingPossible(): Point[] {
    return Array.from(this.stretches, ([sequence, { end }]) => ({ sequence, position: end }));
  }

  /** The point had not been reached even later. Returns whether that is news. */
  ruleOut({ sequence, position }: Point): boolean {
    const stretch = this.stretches.get(sequence);
    if (!stretch || position > stretch.end || position >= stretch.ceiling) return false;
    stretch.ceiling = position;
    return true;
  }

  private reach({ sequence, position }: Point, todo: Need[]): void {
    const stretch = this.stretches.get(sequence) ?? this.startStretch(sequence);
    stretch.named.push(position);
    stretch.end = Math.max(stretch.end, position);
    for (;;) {
      const next = sequence.prerequisites.at(stretch.prerequisites.length);
      if (!next || next.position > position) return;
      const needs = next.dependencies.map(needOf);
      stretch.prerequisites.push({ position: next.position, needs });
      for (const need of needs) todo.push(need);
    }
  }

  private startStretch(sequence: Sequence): Stretch {
    const { observed, proven, prerequisites } = sequence;
    // A sequence that is never proven would be walked from its start at every wait.
    while (prerequisites.at(0)?.dependencies.every(isKnownMet)) prerequisites.shift();
    const isPresumed = observed < proven;
    this.hasUnknowns ||= isPresumed;
    const stretch = {
      observedThen: observed,
      isPresumed,
      end: observed,
      ceiling: Infinity,
      prerequisites: [],
      named: [],
    };
    this.stretches.set(sequence, stretch);
    return stretch;
  }

  private isBelowCeiling({ sequence, position }: Point): boolean {
    return position < (this.stretches.get(sequence)?.ceiling ?? Infinity);
  }

  private simulate(unknownsBlock: boolean): Point[] {
    return Array.from(this.stretches, ([sequence, stretch]) => ({
      sequence,
      position: this.leastPosition(stretch, unknownsBlock),
    }));
  }

  private leastPosition(held: Stretch, unknownsBlock: boolean): number {
    const passed = new Map<Stretch, number>();
    let limit = held.observedThen;
    const nextOf = (stretch: Stretch): Stretch["prerequisites"][number] | undefined =>
      stretch.prerequisites[passed.get(stretch) ?? 0];
    const isDone = ({ sequence, position }: Point): boolean => {
      const stretch = this.stretches.get(sequence);
      if (!stretch || position <= stretch.observedThen) return true;
      if (unknownsBlock && stretch.isPresumed) return false;
      const blockedAt = Math.min(stretch.ceiling, nextOf(stretch)?.position ?? Infinity);
      return position < blockedAt && (stretch !== held || position <= limit);
    };
    const areMet = (needs: readonly Need[]): boolean =>
      needs.every((need) => !(unknownsBlock && need.unknowable) && isMet(need, isDone));
    const passOne = (stretch: Stretch): boolean => {
      const next = nextOf(stretch);
      if (!next || !areMet(next.needs)) return false;
      passed.set(stretch, (passed.get(stretch) ?? 0) + 1);
      return true;
    };

    const all = [...this.stretches.values()];
    for (limit of [held.observedThen, ...held.named].sort((a, b) => a - b)) {
      while (all.some(passOne));
      if (this.options.some(areMet)) break;
    }
    // If no limit explains the observation, the last one stands, which errs towards silence.
    return limit;
  }
}
