// The checker dies or hangs: the program runs on, one line says so, and `vkpool run` exits 2.
import { setTimeout as sleep } from "node:timers/promises";
import {
  Actor,
  MISTAKE,
  THREAD_MISTAKE,
  TIMEOUT,
  expectGivenUp,
  expectValidated,
  nodeWrapper,
  ruleForThreads,
} from "./actor";
import { descriptorsOf } from "./processes";

const DIED = /^vkpool: stopped validating: the checker process died$/;
// Starting Node counts against the timeout too, so it cannot be much shorter on a busy machine.
const SHORT = { [TIMEOUT]: "4000" };
const SILENT = /^vkpool: stopped validating: the checker did not answer within 4000 ms/;

async function signalChecker(actor: Actor, signal: NodeJS.Signals): Promise<Actor> {
  await actor.paused();
  process.kill(actor.checker(), signal);
  actor.resume();
  return actor;
}

test.each([
  ["with eight threads about to ask", "threads:2000 join close"],
  ["while every call is cleared, until the log is full", "cycles:20000"],
])("killed %s", async (_, steps) => {
  const actor = new Actor(`open mistakes cycles:3 pause ${steps}`);
  await expectGivenUp(await signalChecker(actor, "SIGKILL"), DIED);
  expect(actor.counts()).toEqual({ [MISTAKE]: 1 });
});

test.each([
  ["after the program's last call", ""],
  ["when only cleared calls are left", "cycles:3 close"],
])("killed %s", async (_, steps) => {
  const actor = new Actor(`open cycles pause ${steps}`.trim());
  await actor.paused();
  process.kill(actor.checker(), "SIGKILL");
  await sleep(500);
  actor.resume();
  await expectGivenUp(actor, DIED);
});

test.each([0, 7, 40])("killed %d ms into the work of eight threads", async (delay) => {
  const actor = new Actor("open cycles pause threads:20000 join pause close");
  await actor.paused();
  const checker = actor.checker();
  actor.resume();
  await sleep(delay);
  process.kill(checker, "SIGKILL");
  actor.resume();
  await expectGivenUp(actor, DIED);
  expect(Object.keys(actor.counts()).filter((id) => id !== THREAD_MISTAKE)).toEqual([]);
});

test("out of memory", async () => {
  const environment = {
    ...nodeWrapper('ulimit -c 0; exec "$node" --max-old-space-size=64 "$@"'),
    ...ruleForThreads("for (const kept = []; ; ) kept.push(new Array(100_000).fill(0));"),
  };
  await expectGivenUp(new Actor("open cycles threads:10 join close", { environment }), DIED);
});

test("ended by a rule that calls process.exit(0)", async () => {
  const environment = ruleForThreads("process.exit(0);");
  await expectGivenUp(new Actor("open cycles threads:10 join close", { environment }), DIED);
});

test("the line raises no SIGPIPE, and nor does a finding", async () => {
  const actor = new Actor("break-stderr open mistakes pause mistakes close");
  const { exit } = await (await signalChecker(actor, "SIGKILL")).end();
  expect({ exit, status: actor.report().runs[0]?.status }).toEqual({ exit: 2, status: 0 });
});

test("without `vkpool run`, the line is all that the program prints", async () => {
  const actor = new Actor("open cycles pause mistakes close instances:2", { alone: true });
  expect(await (await signalChecker(actor, "SIGKILL")).end()).toMatchObject({
    exit: 0,
    stdout: "",
    stderr: "vkpool: stopped validating: the checker process died\n",
  });
});

test("SIGUSR1 does not open Node's inspector", async () => {
  const actor = new Actor("open mistakes pause mistakes pause close");
  await (await signalChecker(actor, "SIGUSR1")).paused();
  await sleep(300);
  expect(descriptorsOf(actor.checker()).join()).not.toContain("socket:");
  actor.resume();
  await expectValidated(actor, { [MISTAKE]: 2 });
});

// These mostly wait, so they share their time.
describe("timeouts", () => {
  test.concurrent.each([
    ["eight threads waiting for verdicts", "threads:2000 join close"],
    ["a full log, and a timer that interrupts the wait", "timer:2000 cycles:200000"],
  ])("stopped, with %s", async (_, steps) => {
    const actor = new Actor(`open cycles:3 pause ${steps}`, { environment: SHORT });
    await expectGivenUp(await signalChecker(actor, "SIGSTOP"), SILENT);
  });

  test.concurrent("a program that is stopped while it waits does not time out", async () => {
    const actor = new Actor("open cycles pause mistakes close", { environment: SHORT });
    await signalChecker(actor, "SIGSTOP");
    await sleep(200);
    process.kill(actor.pid, "SIGSTOP");
    await sleep(5000);
    process.kill(actor.pid, "SIGCONT");
    await sleep(200);
    process.kill(actor.checker(), "SIGCONT");
    await expectValidated(actor, { [MISTAKE]: 1 });
  });

  test.concurrent("stuck in a user's rule, for the default timeout", async () => {
    const environment = ruleForThreads(
      "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);",
    );
    const actor = new Actor("open cycles threads:10 join close", { environment });
    await expectGivenUp(actor, /stopped validating: the checker did not answer within 10000 ms/);
  });
});
