// Legal work that takes the checker long is no reason to end it. A rule that is stuck still is.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { Patience } from "../../src/checker/process/patience";
import {
  Actor,
  MISTAKE,
  TIMEOUT,
  expectValidated,
  nodeWrapper,
  ruleForThreads,
  writeScript,
} from "./actor";
import { until } from "./processes";

/** Variables for a checker that takes this long over each pool that is destroyed, on any machine. */
function slowOnPools(milliseconds: number, isBusy = false): NodeJS.ProcessEnv {
  const delay = writeScript(
    "delay.js",
    `const pause = new Int32Array(new SharedArrayBuffer(4));
    Object.defineProperty(Object.prototype, "destroyedBy", {
      set(call) {
        const end = call?.command === "vkDestroyCommandPool" ? Date.now() + ${milliseconds} : 0;
        while (Date.now() < end) Atomics.wait(pause, 0, 0, ${isBusy ? 0 : milliseconds});
        this.slowlyDestroyedBy = call;
      },
      get() { return this.slowlyDestroyedBy; },
    });`,
  );
  return nodeWrapper(`exec "$node" --require '${delay}' "$@"`);
}

/** A shorter run would mean that `slowOnPools` no longer takes hold. */
async function expectValidatedAfter(
  milliseconds: number,
  actor: Actor,
  counts: Record<string, number>,
): Promise<void> {
  const start = performance.now();
  await expectValidated(actor, counts);
  expect(performance.now() - start).toBeGreaterThan(milliseconds);
}

// These mostly wait, so they share their time.
describe("the checker is left to finish", () => {
  test.concurrent("a backlog, when the program exits", async () => {
    const actor = new Actor("open full-pools:200000", { environment: slowOnPools(10) });
    await expectValidatedAfter(2000, actor, {});
  });

  test.concurrent("a backlog that outlasts --wait", async () => {
    const environment = slowOnPools(20, true);
    const actor = new Actor("open full-pools:200000", { environment, flags: ["--wait", "2"] });
    await expectValidatedAfter(4000, actor, {});
  });

  test.concurrent("one long call, when the program exits", async () => {
    const actor = new Actor("open cycles", { environment: slowOnPools(2000) });
    await expectValidatedAfter(2000, actor, {});
  });

  test.concurrent("a backlog that outlasts the timeout, while the program waits", async () => {
    const environment = { ...slowOnPools(45), [TIMEOUT]: "4000" };
    const actor = new Actor("open full-pools:200 mistakes", { environment });
    await expectValidatedAfter(9000, actor, { [MISTAKE]: 1 });
  });

  test.concurrent("a call on a large model that outlasts the timeout", async () => {
    const environment = { ...slowOnPools(6000), [TIMEOUT]: "4000" };
    const actor = new Actor("open full-pool:200000", { environment });
    await expectValidatedAfter(6000, actor, {});
  });

  test.concurrent("but not a rule that is stuck when its program is killed", async () => {
    const environment = {
      ...ruleForThreads("Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);"),
      [TIMEOUT]: "4000",
    };
    const actor = new Actor("open pause cycles threads:10 join", { environment });
    await actor.paused();
    actor.resume();
    await until("the rule runs", () => existsSync(join(actor.folder, "rule-entered")));
    process.kill(actor.pid, "SIGKILL");
    await actor.end();
    expect(actor.report().problems).toEqual([expect.stringContaining("the checker process died")]);
  });
});

test("a rule file gets time for its length, but only while it loads", () => {
  const timeouts: number[] = [];
  const patience = new Patience({ beat: () => 0, setTimeout: (each) => timeouts.push(each) });
  patience.setTimeout(500);
  for (const characters of [2000, 2_000_000, 0]) patience.allowTranspiling(characters);
  expect(timeouts).toEqual([500, 500, 100_500, 500]);
});
