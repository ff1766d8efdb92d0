// Each setting changes what a real program sees, from each of the three sources.
import { SETTING_KEYS, type SettingKey } from "../../src/settings/schema";
import { ERROR_ID, MISTAKES, Sandbox, signalChecker, type Result } from "../cli/sandbox";

type Observe = (result: Result, box: Sandbox) => unknown;

interface Effect {
  value: string;
  words: string[];
  environment?: NodeJS.ProcessEnv;
  observe: Observe;
  /** What is observed by default, and with the setting. */
  change: [unknown, unknown];
}

// Stderr is shared with the summary, which takes over what the program does not print there.
const OWN_LOG = { VK_VKPOOL_VALIDATION_LOG_FILENAME: "stdout" };
const inOwnLog: Observe = ({ stdout }) => stdout.split("this call:").length - 1;
const found: Observe = (_, box) => box.report().findings.length;
const timedOut: Observe = (_, box) => box.report().problems.join().includes("within 2500 ms");
const twelveErrors = Array<string>(12).fill("error");

const EFFECTS: Record<Exclude<SettingKey, "node_path">, Effect> = {
  debug_action: {
    value: "VK_DBG_LAYER_ACTION_FAIL",
    words: ["error"],
    observe: ({ stdout }) => stdout.includes("result -1000011001"),
    change: [false, true],
  },
  log_filename: {
    value: "stdout",
    words: ["error"],
    observe: ({ stdout }) => stdout.includes(ERROR_ID),
    change: [false, true],
  },
  report_flags: {
    value: "error",
    words: ["error", "warning"],
    environment: OWN_LOG,
    observe: inOwnLog,
    change: [2, 1],
  },
  message_id_filter: { value: "00059", words: ["error"], observe: found, change: [1, 0] },
  enable_message_limit: {
    value: "false",
    words: twelveErrors,
    environment: OWN_LOG,
    observe: inOwnLog,
    change: [10, 12],
  },
  duplicate_message_limit: {
    value: "3",
    words: twelveErrors,
    environment: OWN_LOG,
    observe: (result, box) => [inOwnLog(result, box), box.report().findings[0]?.count],
    change: [
      [10, 12],
      [3, 12],
    ],
  },
  message_format_json: {
    value: "true",
    words: ["error"],
    observe: ({ stderr }) => stderr.startsWith("{"),
    change: [false, true],
  },
  error_exit_code: {
    value: "42",
    words: ["error"],
    observe: ({ status }) => status,
    change: [1, 42],
  },
  thread_safety: { value: "false", words: ["overlap"], observe: found, change: [1, 0] },
  race_hunt: {
    value: "true",
    // A call that lingers leaves its stack. One hand-over that is quick enough for that will do.
    words: Array<string>(8).fill("overlap-after-hand-over"),
    observe: ({ stderr }) =>
      /other thread's call: .*\n.*\n.* \| .*\n +overlap_threads /.test(stderr),
    change: [false, true],
  },
  full_stacks: {
    value: "true",
    words: ["warning"],
    observe: (_, box) =>
      box.report().findings[0]?.related[0]?.call.stack.some((frame) => frame.function === "main"),
    change: [false, true],
  },
  pool_advice: {
    value: "true",
    words: ["churn=200"],
    observe: (_, box) => box.report().findings.some(({ severity }) => severity === "performance"),
    change: [false, true],
  },
  growth_threshold: { value: "50", words: ["leak=200"], observe: found, change: [0, 1] },
  always_ask: {
    value: "true",
    // Only a call that asks can notice that the checker has stopped.
    words: ["record", signalChecker("STOP"), "record", `${signalChecker("CONT")} || true`],
    environment: { VK_VKPOOL_VALIDATION_CHECKER_TIMEOUT_MS: "2500" },
    observe: timedOut,
    change: [false, true],
  },
  checker_timeout_ms: {
    value: "2500",
    words: ["record", signalChecker("STOP"), "error"],
    observe: timedOut,
    change: [false, true],
  },
  rules: {
    value: "house.ts",
    words: ["record"],
    observe: ({ stderr }) => stderr.includes("house rules ran"),
    change: [false, true],
  },
};

/** Each gives a sandbox the setting, and returns words for the program. */
const SOURCES: Record<string, (box: Sandbox, key: string, value: string) => string[]> = {
  environment(box, key, value) {
    box.environment[`VK_VKPOOL_VALIDATION_${key.toUpperCase()}`] = value;
    return [];
  },
  file(box, key, value) {
    box.environment.VK_LAYER_SETTINGS_PATH = box.write(
      "mine.txt",
      `vkpool_validation.${key} = ${value}\n`,
    );
    return [];
  },
  api: (_, key, value) => [`set:${key}=${value}`],
};

function observe(effect: Effect, prepare: (box: Sandbox) => string[]): unknown {
  const box = new Sandbox(effect.environment);
  box.write("house.ts", 'throw new Error("house rules ran");');
  return effect.observe(box.run([MISTAKES, ...prepare(box), ...effect.words]), box);
}

test("every setting but node_path, which the shim reads, is in the table", () => {
  expect([...Object.keys(EFFECTS), "node_path"]).toEqual(SETTING_KEYS);
});

describe.each(Object.entries(EFFECTS))("%s", (key, effect) => {
  test("by default", () => expect(observe(effect, () => [])).toEqual(effect.change[0]));
  test.each(Object.entries(SOURCES))("from the %s", (_, give) => {
    expect(observe(effect, (box) => give(box, key, effect.value))).toEqual(effect.change[1]);
  });
});

/** What the program itself prints on stderr, apart from the summary. */
const logged = (box: Sandbox, ...words: string[]): string =>
  box.run(["sh", "-c", '"$0" "$@" 2>&1 >/dev/null', MISTAKES, ...words]).stdout;

test("a callback silences the log, unless debug_action leaves out default", () => {
  const box = new Sandbox();
  expect(logged(box, "messenger", "error")).toBe("");
  expect(logged(box, "set:debug_action=log", "messenger", "error")).toContain("this call:");
});

test("break raises SIGTRAP", () => {
  expect(new Sandbox().run([MISTAKES, "set:debug_action=break", "error"])).toMatchObject({
    status: 133,
    stdout: "",
  });
});

test("a log file is emptied, and takes the place of stderr", () => {
  const box = new Sandbox({ VK_VKPOOL_VALIDATION_LOG_FILENAME: "vkpool.log" });
  box.write("vkpool.log", "stale");
  expect(logged(box, "error")).toBe("");
  expect(box.read("vkpool.log")).toMatch(/^error\[[^]*00059/);
});

test("each wrong line is a warning of its own, and a found file runs no code", () => {
  const box = new Sandbox();
  box.write("house.ts", 'throw new Error("house rules ran");');
  box.write(
    "vk_layer_settings.txt",
    "vkpool_validation.rules = house.ts\nvkpool_validation.full_stack = on\n",
  );
  expect(box.run([MISTAKES, "record"]).stderr).not.toContain("house rules ran");
  expect(box.report().findings).toMatchObject([
    {
      id: "VALIDATION-SETTINGS",
      severity: "warning",
      message: expect.stringContaining("txt:1: rules is ignored"),
    },
    { id: "VALIDATION-SETTINGS", help: "did you mean full_stacks?" },
  ]);
});
