// Which programs the property tests try. VKPOOL_TEST_SEED picks others than the usual ones, and
// VKPOOL_TEST_SECONDS makes each property go on with fresh seeds for that long.
import { randomInt } from "node:crypto";
import type { Run } from "../../harness/puppet";

const { VKPOOL_TEST_SEED, VKPOOL_TEST_SECONDS } = process.env;

const SEED = Number(VKPOOL_TEST_SEED ?? 1);

/** `check` throws if the property fails, and otherwise returns one run of each program. */
export function forEachSeed(property: string, check: (seed: number) => Run): void {
  if (VKPOOL_TEST_SECONDS === undefined) {
    check(SEED);
    return;
  }
  const end = Date.now() + 1000 * Number(VKPOOL_TEST_SECONDS);
  let programs = 0;
  let calls = 0;
  try {
    do {
      const { outcomes } = check(randomInt(2 ** 31));
      programs += outcomes.length;
      // A line may make several calls, and the driver's trace misses those that were refused.
      for (const { reached = [], messages } of outcomes.flat())
        calls += reached.length || Number(messages.length > 0);
    } while (Date.now() < end);
  } finally {
    process.stderr.write(`${property}: ${programs} programs and ${calls} calls passed\n`);
  }
}
