// The oracle: a GPU that may finish work in any legal order. It keeps every state of progress that
// agrees with what the host has seen, and shares no reasoning with the layer's model.

export interface Point {
  timeline: number;
  value: number;
}

/** A batch, or the signalling of a fence. Each queue finishes its own in order. */
export interface Work {
  queue: number;
  position: number;
  /** The signallers of the binary semaphores that it waits on. */
  after: Work[];
  waits: Point[];
  signals: Point[];
}

/** How much work each queue has finished. */
export type Progress = readonly number[];

export const isDone = (work: Work, progress: Progress) =>
  (progress[work.queue] ?? 0) > work.position;

export class Gpu {
  private readonly queues: Work[][];
  private readonly hostSignals: Point[] = [];
  private states: Progress[];

  constructor(queueCount: number) {
    this.queues = Array.from({ length: queueCount }, () => []);
    this.states = [this.queues.map(() => 0)];
  }

  /** Whether something that the host might signal later could let the work finish. */
  couldFinish(description: Omit<Work, "position">): boolean {
    const queue = this.queues[description.queue] ?? [];
    queue.push({ ...description, position: queue.length });
    const deadlocks = this.deadlocks();
    queue.pop();
    return !deadlocks;
  }

  /** Adds the work, if it could finish. */
  enqueue(description: Omit<Work, "position">): Work | undefined {
    if (!this.couldFinish(description)) return undefined;
    const queue = this.queues[description.queue] ?? [];
    const work = { ...description, position: queue.length };
    queue.push(work);
    this.runOn();
    return work;
  }

  signalFromHost(point: Point): void {
    this.hostSignals.push(point);
    this.runOn();
  }

  counter(timeline: number, progress: Progress): number {
    const done = this.queues.flatMap((queue, index) => queue.slice(0, progress[index]));
    const points = [...this.hostSignals, ...done.flatMap((work) => work.signals)];
    return Math.max(
      0,
      ...points.filter((point) => point.timeline === timeline).map(({ value }) => value),
    );
  }

  isIdle(queue: number, progress: Progress): boolean {
    return progress[queue] === this.queues[queue]?.length;
  }

  certainly(holds: (progress: Progress) => boolean): boolean {
    return this.states.every(holds);
  }

  possibly(holds: (progress: Progress) => boolean): boolean {
    return this.states.some(holds);
  }

  /** The host waits until `holds`. Returns false, having learnt nothing, if it would wait for ever. */
  observe(holds: (progress: Progress) => boolean): boolean {
    if (!this.possibly(holds)) return false;
    this.states = this.states.filter(holds);
    return true;
  }

  /**
   * Whether seeing `sight`, which also bounds progress from above, is possible and teaches exactly
   * `lesson`. The layer draws only the direct conclusions from work that has not finished.
   */
  teachesOnly(
    sight: (progress: Progress) => boolean,
    lesson: (progress: Progress) => boolean,
  ): boolean {
    const seen = this.states.filter(sight);
    const follows = (later: Progress) =>
      seen.some((earlier) => earlier.every((done, queue) => done <= (later[queue] ?? 0)));
    return seen.length > 0 && this.states.every((state) => follows(state) === lesson(state));
  }

  private successors(progress: Progress, reached: (point: Point) => boolean): Progress[] {
    return this.queues.flatMap((queue, index) => {
      const next = queue[progress[index] ?? 0];
      if (!next?.after.every((work) => isDone(work, progress)) || !next.waits.every(reached))
        return [];
      return [progress.with(index, next.position + 1)];
    });
  }

  private runOn(): void {
    const found = new Map(this.states.map((state) => [state.join(), state]));
    for (const state of found.values()) {
      const reached = ({ timeline, value }: Point) => this.counter(timeline, state) >= value;
      for (const next of this.successors(state, reached)) found.set(next.join(), next);
    }
    this.states = [...found.values()];
  }

  /** The host may signal a timeline only once no queued signal of it is left. */
  private deadlocks(): boolean {
    let progress: Progress = this.states[0] ?? [];
    const hostMaySignal = (timeline: number) =>
      this.queues
        .flat()
        .every(
          (work) =>
            isDone(work, progress) || work.signals.every((point) => point.timeline !== timeline),
        );
    const reached = ({ timeline, value }: Point) =>
      this.counter(timeline, progress) >= value || hostMaySignal(timeline);
    for (;;) {
      const [next] = this.successors(progress, reached);
      if (next === undefined) return !this.queues.every((_, queue) => this.isIdle(queue, progress));
      progress = next;
    }
  }
}
