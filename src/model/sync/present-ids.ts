import { Deque } from "../basics/collections";
import type { Attempt } from "../progress/attempt";
import type { TrackedPresent } from "./present";

/** Past this many the oldest go, so a wait proves more than it should. */
const REMEMBERED_PRESENTS = 256;

/** A swapchain's presents, by the ids of one kind that the program gave them. */
export class PresentIds {
  /** Each id so far was above the last, and so names one present. */
  areRising = true;
  private readonly entries = new Deque<{ readonly id: bigint; readonly present: TrackedPresent }>();

  /** `id` is 0 if the present has none. */
  add(id: bigint, present: TrackedPresent, attempt: Attempt): void {
    const { entries } = this;
    if (id === 0n) return;
    if (id <= (entries.last?.id ?? 0n)) {
      this.areRising = false;
      return;
    }
    entries.push({ id, present });
    if (entries.length > REMEMBERED_PRESENTS) entries.shift();
    attempt.onFailure(() => entries.last?.present === present && entries.pop());
  }

  /** The first with at least that id, or else the last. */
  find(id: bigint): TrackedPresent | undefined {
    const { entries } = this;
    return (entries.at(entries.search((known) => known.id >= id)) ?? entries.last)?.present;
  }
}
