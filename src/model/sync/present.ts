import type { Present } from "../api/semaphores";
import type { CallSite } from "../api/views";
import { isProven, type Point } from "../progress/sequence";
import type { TrackedQueue } from "./queue";

/**
 * A present, as the holder of the semaphores that it waits on. Later work on its queue does not show
 * that it is done with them, so this is apart from what is proven.
 */
export class TrackedPresent implements Present, Point {
  readonly sequence: Point["sequence"];
  readonly position: number;

  /** `isReleased` is set once one of its images is acquired again, or its swapchain is replaced. */
  constructor(
    readonly call: CallSite,
    readonly queue: TrackedQueue,
    readonly imageIndex: number,
    public isReleased: boolean,
  ) {
    this.sequence = queue.presents;
    this.position = queue.presents.last;
  }

  get isHolding(): boolean {
    return !this.isReleased && !(isProven(this) && this.position <= this.queue.watchedPresents);
  }
}
