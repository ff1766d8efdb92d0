import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { Limit } from "../../bridge/wire";

/** Each flag, and the last major version of Node known to have it. V8 drops flags without notice. */
const FLAGS: readonly (readonly [flag: string, lastNode: number])[] = [
  // Nearly everything that the checker allocates dies at once. Left to grow, the young generation
  // would double the process's memory for no gain, and helper threads would take the program's cores.
  ["--semi-space-growth-factor=1", 24],
  ["--no-parallel-scavenge", 24],
  // Most runs are short: optimise late, and cheaply.
  ["--no-turbofan", 24],
  ["--max-inlined-bytecode-size-cumulative=450", 24],
  // Callers go first, which spares compiling many small functions on their own.
  ["--max-bytecode-size-for-early-opt=0", 20],
  ["--bytecode-size-allowance-per-tick=10000", 20],
];

/** A scavenge visits every page of the heap. Beside this much, a larger young generation pays. */
const LARGE_HEAP_BYTES = 48 << 20;
const LARGE_HEAP_FLAGS: typeof FLAGS = [["--semi-space-growth-factor=2", 24]];
/** Few, since one batch may stand for a call that makes thousands of objects. */
const BATCHES_BETWEEN_LOOKS = 32;

/** Optimising costs as much as some 50,000 calls. It pays after those, or if they come fast. */
const BUSY = { bytes: 8 << 20, batches: 4096, burstBytes: 192 << 10, burstMilliseconds: 12 };
const BUSY_FLAGS: typeof FLAGS = [["--turbofan", 24]];

function setFlags(flags: typeof FLAGS): void {
  const major = parseInt(process.versions.node, 10);
  for (const [flag, lastNode] of flags) if (major <= lastNode) setFlagsFromString(flag);
}

class Load {
  batches = 0;
  private bytes = 0;
  private backlog = 0;
  private burstEnd = BUSY.burstBytes;
  // The first burst is what has piled up while Node started.
  private burstBegan = -Infinity;
  private hasBeenFast = false;

  add(batchBytes: number): void {
    this.batches++;
    this.bytes += batchBytes;
    this.backlog = batchBytes < Limit.BatchBytes ? 0 : this.backlog + batchBytes;
    this.hasBeenFast ||= this.backlog > BUSY.burstBytes;
    if (this.bytes < this.burstEnd) return;
    const now = Date.now();
    this.hasBeenFast ||= now - this.burstBegan < BUSY.burstMilliseconds;
    this.burstBegan = now;
    this.burstEnd = this.bytes + BUSY.burstBytes;
  }

  get isHeavy(): boolean {
    return this.hasBeenFast || this.bytes > BUSY.bytes || this.batches > BUSY.batches;
  }
}

/**
 * Not on Node's command line: there, any flag makes V8 reject all cached bytecode, Node's too.
 * Returns a function to call with the size of each batch of records.
 */
export function tuneEngine(): (batchBytes: number) => void {
  setFlags(FLAGS);
  const load = new Load();
  let isOptimising = false;
  let isHeapLarge = false;
  return (batchBytes) => {
    load.add(batchBytes);
    if (!isHeapLarge && load.batches % BATCHES_BETWEEN_LOOKS === 0) {
      isHeapLarge = getHeapStatistics().used_heap_size > LARGE_HEAP_BYTES;
      if (isHeapLarge) setFlags(LARGE_HEAP_FLAGS);
    }
    if (!isOptimising && (load.isHeavy || isHeapLarge)) {
      isOptimising = true;
      setFlags(BUSY_FLAGS);
    }
  };
}
