import { Deque } from "../basics/collections";
import type { Attempt } from "../progress/attempt";
import { mergePoints } from "../progress/landmarks";
import { isProven, type Point } from "../progress/sequence";
import type { TrackedPresent } from "./present";

interface Entry extends Point {
  readonly id: bigint;
  readonly present: TrackedPresent;
}

/** A swapchain's presents, by the ids of one kind that the program gave them. */
export class PresentIds {
  /** Each id so far was above the last, and so names one present. */
  areRising = true;
  private readonly entries = new Deque<Entry>();
  private mergeAt = 0;

  /** `id` is 0 if the present has none. */
  add(id: bigint, present: TrackedPresent, attempt: Attempt): void {
    const { entries } = this;
    if (id === 0n) return;
    if (id <= (entries.last?.id ?? 0n)) {
      this.areRising = false;
      return;
    }
    // The last that is proven stands for all before it.
    for (let next = entries.at(1); next && isProven(next); next = entries.at(1)) entries.shift();
    const { sequence, position } = present;
    if (entries.length >= this.mergeAt) this.mergeAt = mergePoints(entries, (_first, last) => last);
    entries.push({ id, present, sequence, position });
    attempt.onFailure(() => entries.last?.present === present && entries.pop());
  }

  /** The first with at least that id, or else the last. */
  find(id: bigint): TrackedPresent | undefined {
    const { entries } = this;
    return (entries.at(entries.search((known) => known.id >= id)) ?? entries.last)?.present;
  }
}
