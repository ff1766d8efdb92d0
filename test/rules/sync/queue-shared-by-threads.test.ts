// Two threads in one queue. The first is held inside the driver, so nothing depends on luck.
import { testDriverLibrary } from "../../harness/programs";
import { MODES } from "../../harness/puppet";
import { buildExceptions, buildProgram, run } from "../../findings/programs";

const COMMANDS = {
  submit: "vkQueueSubmit",
  submit2: "vkQueueSubmit2",
  bind_sparse: "vkQueueBindSparse",
  present: "vkQueuePresentKHR",
  begin_label: "vkQueueBeginDebugUtilsLabelEXT",
  insert_label: "vkQueueInsertDebugUtilsLabelEXT",
  end_label: "vkQueueEndDebugUtilsLabelEXT",
  queue_idle: "vkQueueWaitIdle",
  device_idle: "vkDeviceWaitIdle",
};
const CALLS = Object.keys(COMMANDS);
const pairsOf = (firsts: string[], seconds = firsts) =>
  firsts.flatMap((first) => seconds.map((second) => [first, second]));
const bothWays = (one: string, others: string[]) => [
  ...pairsOf([one], others),
  ...pairsOf(others, [one]),
];
const ALL_PAIRS = pairsOf(CALLS);
const ON_ONE_QUEUE = CALLS.filter((call) => call !== "device_idle");
const HEARD = "heard UNASSIGNED-Threading-MultipleThreads-Write\n";

/** For each pair: what became of the second call, and what was said. */
function race(way: string, pairs: string[][], environment = {}) {
  const flags = ["-g", "-fexceptions", buildExceptions()];
  const { stdout, stderr } = run(
    buildProgram("queue-races.c", "queue-races", flags),
    [testDriverLibrary(), way, ...pairs.map((pair) => pair.join(":"))],
    { VK_VKPOOL_VALIDATION_ENABLE_MESSAGE_LIMIT: "false", ...environment },
  );
  const [before, ...texts] = stderr.split(/^== .*\n/m);
  expect(before).toBe("");
  expect(texts).toHaveLength(pairs.length);
  const outcomes = stdout.split("\n");
  return pairs.map(([first, second], index) => ({
    first,
    second,
    outcome: outcomes[index],
    text: texts[index],
  }));
}

function expectSilence(way: string, pairs: string[][], environment = {}) {
  const results = race(way, pairs, environment);
  expect(results.filter(({ outcome, text }) => outcome !== "went down" || text)).toEqual([]);
}

const functionsUnder = (heading: string, text: string) =>
  new RegExp(`^  ${heading}: .*\\n((?: {6}.*\\n)*)`, "m").exec(text)[1].match(/(?<=^ {6})\w+/gm);

describe.each(Object.entries(MODES))("%s", (_, mode) => {
  test("any two calls clash, in either order, and both stacks are shown", () => {
    for (const { first, second, outcome, text } of race("overlap", ALL_PAIRS, mode)) {
      expect(text.match(/^\w+\[.*/gm)).toEqual([
        expect.stringMatching(
          `^error\\[queue-shared-by-threads\\]: queue "\\w+" used by two threads at once: ${COMMANDS[second]} on thread \\d+.* and ${COMMANDS[first]} on thread 1 `,
        ),
      ]);
      expect(functionsUnder("this call", text).slice(0, 2)).toEqual([second, "make_second"]);
      expect(functionsUnder("other thread's call", text).slice(0, 2)).toEqual([
        first,
        "make_first",
      ]);
      expect(text.includes("needs all their locks")).toBe([first, second].includes("device_idle"));
      expect(outcome).toBe("went down");
    }
  });

  test("a device's idle wait clashes with each of its queues", () => {
    for (const { text } of race("overlap", bothWays("device_idle", ["submit_elsewhere"]), mode))
      expect(text).toContain('queue "compute" used by two threads at once');
  });

  test("a refused call stays from the driver, and leaves no mark", () => {
    for (const { second, outcome, text } of race("refuse", ALL_PAIRS, mode))
      expect([outcome, text]).toEqual([second.endsWith("label") ? "dropped" : "refused", HEARD]);
  });

  test("a callback that throws leaves no mark, and removes none", () => {
    const pairs = [...ALL_PAIRS, ["submit_elsewhere", "submit"]];
    const results = race("throw", pairs, mode).map(({ outcome, text }) => [outcome, text]);
    expect(results).toEqual([...ALL_PAIRS.map(() => ["threw", HEARD]), ["went down", ""]]);
  });

  test("an exception from below leaves no mark", () =>
    expectSilence("throw-below", ALL_PAIRS, mode));

  test("a queue may be handed from thread to thread", () =>
    expectSilence("in-turn", ALL_PAIRS, mode));

  test("an internally synchronised queue may be shared", () =>
    expectSilence(
      "synchronised",
      [...pairsOf(ON_ONE_QUEUE), ...bothWays("device_idle", ON_ONE_QUEUE)],
      mode,
    ));

  test.each([
    ["two queues", bothWays("submit_elsewhere", ON_ONE_QUEUE)],
    ["waits and polls on one fence", pairsOf(["wait_fence", "poll_fence"])],
    ["a fence wait and a queue's calls", bothWays("wait_fence", CALLS)],
    ["a present wait and an acquire", bothWays("wait_present", ["acquire"])],
  ])("%s may overlap", (_, pairs) => expectSilence("overlap", pairs, mode));
});

test("nothing is said with thread_safety off", () =>
  expectSilence("overlap", ALL_PAIRS, { VK_VKPOOL_VALIDATION_THREAD_SAFETY: "false" }));

test("a thread that has long had the queue to itself is still shown by its line", () => {
  const pairs = pairsOf(
    CALLS.filter((call) => call !== "end_label"),
    ["submit"],
  );
  for (const { first, text } of race("after-long-run", pairs))
    expect([first, functionsUnder("other thread's call", text)?.[0]]).toEqual([first, first]);
});
