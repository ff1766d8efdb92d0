// Forks and exits in the middle of a call, and children that use what they inherited.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Actor, MISTAKE, expectGivenUp, expectValidated, ruleForThreads } from "./actor";
import { statusOf, until } from "./processes";

const INHERITED = /^vkpool: not validating: a forked child uses an instance or device of its/;
/** In the order of programs/forks.c. */
const [QUITS, EXECS, EXITS, RETURNS] = [0, 1, 2, 3];

/** The children have said that they go unchecked, and the parent was checked to its end. */
async function expectUnchecked(actor: Actor, mistakes: number, children = 1): Promise<void> {
  const { exit, notices } = await actor.end();
  expect({ exit, notices, counts: actor.counts() }).toEqual({
    exit: 2,
    notices: Array(children).fill(expect.stringMatching(INHERITED)),
    counts: { [MISTAKE]: mistakes },
  });
  expect(actor.report()).toMatchObject({
    runs: [{ status: 0 }],
    problems: [expect.stringContaining("actor: a forked child uses")],
    crashes: [],
  });
}

describe("a forked child says once that it goes unchecked, and fails the run", () => {
  test.each([
    ["errs on its parent's device", "child mistakes:3 cycles:10"],
    ["makes only legal calls that the parent has made", "cycles:10 child cycles"],
    ["makes a device on its parent's instance", "child device"],
    ["destroys its parent's device", "child close"],
    [
      "only records commands into its parent's buffer",
      "pool allocate begin commands child commands",
    ],
    ["has cleared its environment", "child clear-environment mistakes"],
    ["was made without fork handlers", "raw-child mistakes:3"],
  ])("if it %s", async (_, steps) => {
    await expectUnchecked(new Actor(`open mistakes ${steps} end-child mistakes`), 2);
  });

  test("while its own instance is checked", async () => {
    const actor = new Actor("open child cycles open mistakes close end-child mistakes close");
    await expectUnchecked(actor, 2);
    expect(actor.report().checked.processes).toBe(2);
  });

  test("and so does its own child", async () => {
    await expectUnchecked(new Actor("open mistakes child cycles child cycles end-child"), 1, 2);
  });

  test("without `vkpool run` too", async () => {
    const actor = new Actor("open child mistakes:2 end-child close", { alone: true });
    expect(await actor.end()).toMatchObject({
      exit: 0,
      notices: [expect.stringMatching(INHERITED)],
    });
  });
});

test("the exit() of a child made without fork handlers does not hide its parent's crash", async () => {
  const actor = new Actor("open cycles raw-child end-child raise:9");
  await actor.end();
  expect(actor.report().crashes).toHaveLength(1);
});

describe("a signal arrives while its thread waits for the checker", () => {
  /** The step `pool` is held up in a rule until the signal has been taken. */
  async function interrupted(before: string, after = ""): Promise<Actor> {
    const environment = ruleForThreads(
      `while (!require("node:fs").existsSync(process.env.TMPDIR + "/../go"))
         Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);`,
    );
    const actor = new Actor(`open mistakes ${before} pause pool ${after}`.trim(), { environment });
    await actor.paused();
    actor.resume();
    await until("the rule runs", () => existsSync(join(actor.folder, "rule-entered")));
    process.kill(actor.pid, "SIGUSR1");
    await until("the signal is taken", () => {
      try {
        return /^0+$/.test(statusOf(actor.pid, "ShdPnd"));
      } catch {
        return true;
      }
    });
    writeFileSync(join(actor.folder, "go"), "");
    return actor;
  }

  test.each([
    ["calls _exit", QUITS],
    ["execs", EXECS],
    ["calls exit", EXITS],
  ])("the handler forks a child that %s", async (_, way) => {
    const actor = await interrupted(`fork-on-signal:${way}`, "mistakes");
    await expectValidated(actor, { [MISTAKE]: 2 });
  });

  test("the handler forks a child that returns into the call", async () => {
    await expectUnchecked(await interrupted(`fork-on-signal:${RETURNS}`, "mistakes:2"), 3);
  });

  test("that child goes on to make its own instance", async () => {
    await expectUnchecked(await interrupted(`fork-on-signal:${RETURNS}`, "instances"), 3);
  });

  test("the handler calls exit(), which is no crash", async () => {
    const actor = await interrupted("exit-on-signal");
    await expectValidated(actor, { [MISTAKE]: 1 });
    expect(actor.report().crashes).toEqual([]);
  });

  test.each([
    ["calls exit(), and a destructor calls Vulkan", "exit-on-signal late-mistakes", ""],
    ["calls exit(), which joins a thread that calls Vulkan", "exit-on-signal join-at-exit", ""],
    ["ends its thread, and another calls Vulkan", "end-thread-on-signal", "cycles"],
    ["jumps out, and its thread calls Vulkan", "jump-on-signal", "cycles"],
  ])("the handler %s", async (_, before, after) => {
    const actor = await interrupted(before, after);
    await expectGivenUp(actor, /stopped validating: a signal handler interrupted a Vulkan call/);
    expect(actor.counts()).toEqual({ [MISTAKE]: 1 });
  });
});

test.each(["ALWAYS_ASK=false", "ALWAYS_ASK=true", "FULL_STACKS=true"])(
  "a timer forks 500 children that return into any call, with %s",
  async (setting) => {
    const [name, value] = setting.split("=");
    const environment = { [`VK_VKPOOL_VALIDATION_${name}`]: value };
    const steps = "open mistakes storm:500 ride-storm mistakes end-child mistakes close";
    await expectUnchecked(new Actor(steps, { environment }), 3, 500);
  },
);

describe("a debug callback forks a child", () => {
  test("that exits", async () => {
    await expectValidated(new Actor(`open fork-on-finding:${EXITS} mistakes:2`), { [MISTAKE]: 2 });
  });

  test("that returns into the call", async () => {
    await expectUnchecked(new Actor(`open fork-on-finding:${RETURNS} mistakes cycles`), 1);
  });
});

describe.each([
  ["before", (step: string) => `${step} open`],
  ["after", (step: string) => `open ${step}`],
])("a fork handler registered %s the layer's", (_, register) => {
  const actorWith = (step: string) => new Actor(`${register(step)} fork-exit mistakes close`);

  test("calls Vulkan in the parent", async () => {
    await expectValidated(actorWith("err-around-forks"), { [MISTAKE]: 3 });
  });

  test("calls Vulkan in the child", async () => {
    await expectUnchecked(actorWith("err-in-children"), 1);
  });

  test("waits for a thread that calls Vulkan", async () => {
    await expectValidated(actorWith("await-thread-before-forks"), { [MISTAKE]: 2 });
  });
});
