// What callbacks are given, and what becomes of calls past the message limit.
import { MODES, runScript, runScripts } from "../harness/puppet";
import { findingsIn, mistakes, shell } from "./speaker";

const times = (count: number, line: string): string[] => Array<string>(count).fill(line);

describe.each(["false", "true"])("past the message limit, with always_ask=%s", (always_ask) => {
  const results = (words: string): string[] =>
    shell(`$speaker start ${words}`, { always_ask, duplicate_message_limit: "2" }).lines.filter(
      (line) => !line.startsWith("heard"),
    );

  test("fail still refuses", () => {
    const { lines, stderr } = shell(`$speaker start ${mistakes(25)}`, {
      always_ask,
      debug_action: "log,fail",
    });
    expect([lines, findingsIn(stderr)]).toEqual([times(25, "refused"), 10]);
  });

  test("fail still spares the severities that report_flags leaves out", () => {
    const settings = { always_ask, debug_action: "fail", report_flags: "warn" };
    expect(shell(`$speaker start ${mistakes(12)}`, settings).lines).toEqual(times(12, "passed"));
  });

  test("break still breaks", () => {
    const line = `$speaker catch-traps start ${mistakes(25)} traps`;
    expect(shell(line, { always_ask, debug_action: "break" }).lines.at(-1)).toBe("traps 25");
  });

  test("a callback's last refusal stands", () => {
    expect(results(`messenger allow mistake refuse ${mistakes(3)}`)).toEqual([
      "passed",
      ...times(3, "refused"),
    ]);
  });

  test("so does its last consent", () => {
    expect(results(`messenger refuse mistake allow ${mistakes(3)}`)).toEqual([
      "refused",
      ...times(3, "passed"),
    ]);
  });

  test("a refusal ends with its messenger", () => {
    const words = `messenger refuse ${mistakes(3)} destroy-messenger messenger mistake`;
    expect(results(words)).toEqual([...times(3, "refused"), "passed"]);
  });
});

test.each(Object.entries(MODES))(
  "a report callback's verdict stands for its id alone (%s)",
  (_, mode) => {
    const environment = {
      ...mode,
      VK_VKPOOL_VALIDATION_ENABLE_MESSAGE_LIMIT: "true",
      VK_VKPOOL_VALIDATION_DUPLICATE_MESSAGE_LIMIT: "1",
    };
    const script = `instance i deaf
    reporter r
    pool a family=40
    pool b flags=protected allow
    pool c family=40
    pool e flags=protected`;
    const pools = runScript(script, { environment }).filter(({ call }) => call.startsWith("pool"));
    expect(pools.map(({ reached }) => reached?.length)).toEqual([0, 1, 0, 1]);
  },
);

test("an array with no elements is NULL", () => {
  const { lines } = shell("$speaker start messenger mistake");
  expect(lines).toEqual(["heard objects", "passed"]);
  const alone = shell("$speaker start-bare messenger finish", { misspelt: "1" });
  expect(alone.lines).toEqual(["heard"]);
});

test("DebugRegion lists labels oldest first", () => {
  const script = `instance i deaf
    pool p
    allocate p a
    begin a
    label a begin=frame
    label a begin=shadows
    reset a`;
  const environment = { VK_VKPOOL_VALIDATION_MESSAGE_FORMAT_JSON: "true" };
  expect(runScripts([script], { environment }).stderr).toContain('"DebugRegion": "frame::shadows"');
});

test("a messenger without a function counts as none", () => {
  expect(findingsIn(shell("$speaker start null-messenger mistake").stderr)).toBe(1);
});

test("so does a report callback", () => {
  const { stderr } = shell("$speaker start-bare null-reporter finish", { misspelt: "1" });
  expect(stderr).toContain("VALIDATION-SETTINGS");
});
