import { Deque } from "./collections";
import type { TrackedDevice } from "./device";
import { isProven, type Point } from "./lane";
import type { Key } from "./tracked";

/** Past this many the oldest go, so a present wait proves more than it should. */
const REMEMBERED_PRESENTS = 256;

export class Swapchain {
  /** By image index: what the semaphores of its last present prove. */
  readonly presented = new Map<number, readonly Point[]>();
  private readonly presents = new Deque<{ readonly id: bigint; readonly point: Point }>();

  addPresent(id: bigint, point: Point): void {
    if (id <= (this.presents.last?.id ?? 0n)) return;
    if (this.presents.length === REMEMBERED_PRESENTS) this.presents.shift();
    this.presents.push({ id, point });
  }

  /** What a successful wait for that present id proves. */
  proofOf(id: bigint): Point[] {
    const present =
      this.presents.at(this.presents.search((known) => known.id >= id)) ?? this.presents.last;
    return present && !isProven(present.point) ? [present.point] : [];
  }
}

export function swapchainOf(device: TrackedDevice, key: Key): Swapchain {
  let swapchain = device.swapchains.get(key);
  if (!swapchain) device.swapchains.set(key, (swapchain = new Swapchain()));
  return swapchain;
}
