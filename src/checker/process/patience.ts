// How long the checker may be silent before it counts as stuck. `checker_timeout_ms` is for a call of
// ordinary size; work that grows with the user's job gets time that grows with it.
import { getHeapStatistics } from "node:v8";
import type { CheckerEnd } from "../../bridge/checker-end";
import { DEFAULT_SETTINGS } from "../../settings/defaults";

/** One call can touch all that the model holds, as when a device is destroyed. */
const HEAP = { ordinaryBytes: 32 << 20, bytesPerSecond: 8 << 20 };
/** About what the model grows by for each byte of a record: a handle becomes a command buffer. */
const HEAP_BYTES_PER_LOGGED_BYTE = 64;
/** So the heap is measured before it has doubled, and not for every call. */
const BYTES_BETWEEN_LOOKS = HEAP.ordinaryBytes / HEAP_BYTES_PER_LOGGED_BYTE / 2;
const TRANSPILED_CHARACTERS_PER_SECOND = 20_000;
const LONGEST_TIMEOUT = 2 ** 31 - 1;

export class Patience {
  /** The setting. */
  timeout = DEFAULT_SETTINGS.checker_timeout_ms;
  private loggedBytes = 0;
  private modelSeconds = 0;
  private transpilingSeconds = 0;

  constructor(private readonly channel: Pick<CheckerEnd, "beat" | "setTimeout">) {}

  beat(): void {
    this.channel.beat();
  }

  setTimeout(milliseconds: number): void {
    this.timeout = milliseconds;
    this.publish();
  }

  beforeRecord(bytes: number): void {
    this.channel.beat();
    this.loggedBytes += bytes;
    if (this.loggedBytes >= BYTES_BETWEEN_LOOKS) this.allowForModel(bytes);
  }

  allowTranspiling(characters: number): void {
    this.transpilingSeconds = Math.floor(characters / TRANSPILED_CHARACTERS_PER_SECOND);
    this.publish();
  }

  private allowForModel(recordBytes: number): void {
    this.loggedBytes = 0;
    const heap = getHeapStatistics().used_heap_size + recordBytes * HEAP_BYTES_PER_LOGGED_BYTE;
    const seconds = Math.max(0, Math.floor((heap - HEAP.ordinaryBytes) / HEAP.bytesPerSecond));
    if (seconds === this.modelSeconds) return;
    this.modelSeconds = seconds;
    this.publish();
  }

  private publish(): void {
    const allowance = 1000 * (this.modelSeconds + this.transpilingSeconds);
    this.channel.beat();
    this.channel.setTimeout(Math.min(this.timeout + allowance, LONGEST_TIMEOUT));
  }
}
