// Long runs: memory stays flat, and no call is lost.
import { Limit } from "../../src/bridge/wire";
import { Actor, MISTAKE, THREAD_MISTAKE, expectValidated, nodeWrapper } from "./actor";
import { megabytesOf } from "./processes";

/** The checker's size swings by a few megabytes with garbage collection. */
const MARGIN_MB = { program: 4, checker: 16 };

// Left alone, V8 grows its heap with the rate of allocation, which would hide a leak or feign one.
const smallHeap = () =>
  nodeWrapper('exec "$node" --max-semi-space-size=1 --max-old-space-size=32 "$@"');

test.each([
  ["pool cycles", "cycles", 30_000, 0],
  ["submissions that nobody waits for", "submits", 60_000, 0],
  ["such submissions, chained by semaphores", "chained-submits", 40_000, 0],
  ["repeats of one finding", "mistakes", 4000, 40_000],
])("memory is flat after ten times as many %s", async (_, step, count, mistakes) => {
  // A mistake waits for the checker, which has then read the whole log.
  const actor = new Actor(
    `open ${step}:${count} mistakes pause ${step}:${9 * count} mistakes pause`,
    { environment: smallHeap() },
  );
  const measure = async () => {
    await actor.paused();
    const sizes = {
      // How much of the log is touched depends on how far the checker has ever been behind.
      program: megabytesOf(actor.pid) - megabytesOf(actor.pid, "RssShmem"),
      shared: megabytesOf(actor.pid, "RssShmem"),
      checker: megabytesOf(actor.checker()),
    };
    actor.resume();
    return sizes;
  };
  const [early, late] = [await measure(), await measure()];
  await expectValidated(actor, { [MISTAKE]: mistakes + 2 });
  expect(late.program - early.program).toBeLessThan(MARGIN_MB.program);
  expect(late.shared).toBeLessThan(Limit.LogBytes / 2 ** 20 + 1);
  expect(late.checker - early.checker).toBeLessThan(MARGIN_MB.checker);
});

test("eight threads make ten million calls, and exactly their 2000 mistakes are counted", async () => {
  const actor = new Actor("open threads:250000 join close");
  await expectValidated(actor, { [THREAD_MISTAKE]: 2000 });
  // Besides the rounds and the mistakes: a pool made and destroyed by each thread, the instance
  // and the device made and destroyed, and the queue fetched.
  expect(actor.report().checked.calls).toBe(10_000_000 + 2000 + 16 + 4 + 1);
});
