// The program stands in for the clock and for the layer's sleep, so nothing depends on timing.
import { Sandbox } from "../cli/sandbox";
import { testDriver } from "../harness/programs";
import { buildProgram, run } from "./programs";

const HUNTING = { VK_VKPOOL_VALIDATION_RACE_HUNT: "true" };
const program = () => buildProgram("hunted.c", "hunted");
const sum = (delays: number[]) => delays.reduce((total, delay) => total + delay, 0);

/** `delays` has a list for each part of the run. */
function hunt(name: string, subject: string, environment: object = HUNTING) {
  const { stdout, stderr } = run(program(), [name, subject], environment);
  const delays = stdout.split("\n").map((line) => (line.match(/\d+/g) ?? []).map(Number));
  return { delays, stderr };
}

describe.each([
  ["record", "pool", "record_shadows", "record_lights"],
  ["allocate", "pool", "allocate", "record_lights"],
  ["submit", "queue", "submit", "submit"],
  ["idle", "queue", "idle", "submit"],
])("%s", (subject, object, lingerer, intruder) => {
  test("a thread that walks in on a lingering call is reported, with both stacks", () => {
    const { stderr } = hunt("unlocked", subject);
    expect(stderr.match(/^\w+\[.*?\]/gm)).toEqual([`error[${object}-shared-by-threads]`]);
    const frames = stderr.replace(/^ +\d+ \| .*\n/gm, "");
    expect(frames).toMatch(new RegExp(`this call: .*\\n +${intruder} .*\\n +other_thread `));
    expect(frames).toMatch(
      new RegExp(`other thread's call: .*\\n +${lingerer} .*\\n +hand_over .*\\n +unlocked `),
    );
  });

  test("a thread that waits for a lock meanwhile is not", () => {
    const { delays, stderr } = hunt("locked", subject);
    expect(delays[0][0]).toBe(5);
    expect(stderr).toBe("");
  });

  test("delays fade, and sooner where the other thread waits for them", () => {
    const [close, waiting] = ["close_turns", "waiting_turns"].map((name) => hunt(name, subject));
    for (const result of [close, waiting])
      expect(result).toEqual({ delays: [expect.arrayContaining([5]), []], stderr: "" });
    expect(sum(close.delays[0])).toBeLessThanOrEqual(190);
    expect(waiting.delays[0].length).toBeLessThan(close.delays[0].length);
  });

  test.each(["distant_turns", "one_thread"])("%s has no delay", (name) => {
    expect(hunt(name, subject).delays.flat()).toEqual([]);
  });

  test.each([
    ["by default", {}],
    ["with thread_safety off", { ...HUNTING, VK_VKPOOL_VALIDATION_THREAD_SAFETY: "false" }],
  ])("nothing lingers %s", (_, environment) => {
    expect(hunt("unlocked", subject, environment)).toEqual({ delays: [[]], stderr: "" });
  });
});

test("all delays together take a second, and a tenth of the time since the first", () => {
  const [first, later] = hunt("many_sites", "submit").delays.map(sum);
  // Only the delays and the pause move the clock.
  expect(first).toBeGreaterThan(1000);
  expect(first).toBeLessThanOrEqual(1000 + first / 10);
  expect(later).toBeGreaterThan(1000);
  expect(first + later).toBeLessThanOrEqual(1000 + (first + 10_000 + later) / 10);
});

test.each([
  [["--race-hunt"], 1, ["queue-shared-by-threads"]],
  [[], 0, []],
])("vkpool run %j", (options, status, rules) => {
  const box = new Sandbox({ VK_ICD_FILENAMES: testDriver() });
  expect(box.run([program(), "unlocked", "submit"], ...options).status).toBe(status);
  expect(box.report().findings.map(({ rule }) => rule)).toEqual(rules);
});
