import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { Limit } from "../bridge/wire";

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
const BATCHES_BETWEEN_LOOKS = 256;

/** Optimising costs as much as some 50,000 calls. It pays after those, or if the checker falls behind. */
const BUSY = { bytes: 8 << 20, batches: 4096, backlog: 512 << 10 };
const BUSY_FLAGS: typeof FLAGS = [["--turbofan", 24]];

function setFlags(flags: typeof FLAGS): void {
  const major = parseInt(process.versions.node, 10);
  for (const [flag, lastNode] of flags) if (major <= lastNode) setFlagsFromString(flag);
}

/**
 * Not on Node's command line: there, any flag makes V8 reject all cached bytecode, Node's too.
 * Returns a function to call with the size of each batch of records.
 */
export function tuneEngine(): (batchBytes: number) => void {
  setFlags(FLAGS);
  let [batches, bytes, backlog, isBusy] = [0, 0, 0, false];
  return (batchBytes) => {
    batches++;
    bytes += batchBytes;
    backlog = batchBytes < Limit.BatchBytes ? 0 : backlog + batchBytes;
    if (!isBusy && (bytes > BUSY.bytes || batches > BUSY.batches || backlog > BUSY.backlog)) {
      isBusy = true;
      setFlags(BUSY_FLAGS);
    }
    if (
      batches % BATCHES_BETWEEN_LOOKS === 0 &&
      getHeapStatistics().used_heap_size > LARGE_HEAP_BYTES
    )
      setFlags(LARGE_HEAP_FLAGS);
  };
}
