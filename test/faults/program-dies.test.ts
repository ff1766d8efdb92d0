// The program dies: the checker writes what it has, and nothing is left behind.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { Actor, MISTAKE, THREAD_MISTAKE, ruleForThreads, writeScript } from "./actor";
import { until } from "./processes";

const KILLED = 128 + 9;
const DELAYS = fc.sample(fc.noBias(fc.integer({ min: 0, max: 300 })), { seed: 7, numRuns: 6 });

test.each(DELAYS)("killed %d ms into the work of eight threads", async (delay) => {
  const actor = new Actor("open mistakes:3 pause threads:100000000 join");
  await actor.paused();
  actor.resume();
  await sleep(delay);
  process.kill(actor.pid, "SIGKILL");
  expect(await actor.end()).toMatchObject({ exit: KILLED, notices: [] });
  expect(actor.report()).toMatchObject({ problems: [], crashes: [{ pid: actor.pid }] });
  expect({ ...actor.counts(), [THREAD_MISTAKE]: undefined }).toEqual({ [MISTAKE]: 3 });
});

test("killed before Node has started", async () => {
  const actor = new Actor("open pause");
  await actor.paused();
  process.kill(actor.pid, "SIGKILL");
  expect((await actor.end()).exit).toBe(KILLED);
  expect(actor.report()).toMatchObject({ problems: [], checked: { processes: 1 } });
});

test("killed while a slow symboliser holds up its finding", async () => {
  const tool = writeScript("addr2line", '#!/bin/sh\n: >"$TMPDIR/../asked"\nsleep 2\nexit 1\n');
  const environment = { PATH: `${dirname(tool)}:${process.env.PATH}` };
  const actor = new Actor("open pause mistakes", { environment });
  await actor.paused();
  actor.resume();
  await until("the symboliser runs", () => existsSync(join(actor.folder, "asked")));
  process.kill(actor.pid, "SIGKILL");
  await actor.end();
  expect(actor.report().problems).toEqual([]);
  expect(actor.counts()).toEqual({ [MISTAKE]: 1 });
});

test("killed while the checker is stuck in a rule, with no `vkpool run` to clean up", async () => {
  const environment = {
    ...ruleForThreads("for (;;);"),
    // Far longer than the test waits for the checker to go.
    VK_VKPOOL_VALIDATION_CHECKER_TIMEOUT_MS: "600000",
  };
  const actor = new Actor("open cycles threads:10 join", { environment, alone: true });
  await until("the rule runs", () => existsSync(join(actor.folder, "rule-entered")));
  actor.child.kill("SIGKILL");
  expect(await actor.end()).toMatchObject({ exit: "SIGKILL", stderr: "" });
});

test("Ctrl-C on `vkpool run` still gives the report", async () => {
  const actor = new Actor("open mistakes:2 pause");
  await actor.paused();
  // A terminal signals the whole foreground group.
  process.kill(-Number(actor.child.pid), "SIGINT");
  expect((await actor.end()).exit).toBe(128 + 2);
  expect(actor.report().problems).toEqual([]);
  expect(actor.counts()).toEqual({ [MISTAKE]: 2 });
});
