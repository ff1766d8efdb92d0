// Findings, and what rules print, past the limits on their size.
import { Sandbox } from "../cli/sandbox";
import { runScripts } from "../harness/puppet";

const LONGEST = 64 << 10;
const REFUSED = -1000011001;

function createPoolUnder(body: string, settings: Record<string, string> = {}) {
  const rules = new Sandbox().write(
    "rules.cjs",
    `module.exports = { name: "long", summary: "s", help: "h",
       vkCreateCommandPool({ site }, report) { ${body} } };`,
  );
  const variables = Object.entries({ rules, ...settings }).map(([key, value]) => [
    `VK_VKPOOL_VALIDATION_${key.toUpperCase()}`,
    value,
  ]);
  const { outcomes, stderr } = runScripts(["pool p"], {
    environment: Object.fromEntries(variables),
  });
  const { messages, result } = outcomes.flat().find(({ call }) => call.startsWith("pool"));
  return { texts: messages.map(({ text }) => text), result, stderr };
}

const LONG_PROBLEMS = [
  ["plain text", `{ message: "x".repeat(1e5) }`],
  ["escapes", `{ message: '"\\\\\\u0001'.repeat(1e5), help: "\\u0001".repeat(1e5) }`],
  ["characters of four bytes", `{ message: "a" + "😀".repeat(1e5) }`],
  ["many notes", `{ message: "m", notes: Array(5000).fill("\\u2028".repeat(200)) }`],
  ["many calls", `{ message: "m", related: Array(2000).fill({ label: "l", call: site }) }`],
];

describe.each(LONG_PROBLEMS)("a finding that is too long by %s", (_, problem) => {
  test("is whole JSON, for callbacks and in the log", () => {
    const { texts, stderr } = createPoolUnder(`report(${problem});`, {
      message_format_json: "true",
      debug_action: "log",
    });
    expect(`${texts[0]}\n`).toBe(stderr);
    expect(Buffer.byteLength(texts[0])).toBeLessThanOrEqual(LONGEST);
    expect(stderr).not.toMatch(/\\ud[89a-f]|\ufffd/);
    const { VUID, Finding } = JSON.parse(stderr);
    expect([VUID, Finding.notes.at(-1)]).toEqual(["long", expect.stringContaining("shortened")]);
  });

  test("keeps its last lines as text", () => {
    const { stderr } = createPoolUnder(`report(${problem});`, { debug_action: "log" });
    expect(Buffer.byteLength(stderr.trimEnd())).toBeLessThanOrEqual(LONGEST);
    expect(stderr.slice(-20_000)).toMatch(/\n {2}id: long\n\n$/);
    expect(stderr).toContain("note: this message is shortened");
  });
});

test("a finding just within the limit is left as it is", () => {
  const { texts } = createPoolUnder(`report({ message: "x".repeat(60000) });`);
  expect(texts[0]).toContain("x".repeat(60_000));
});

test("messages that do not fit into a reply are counted, and still stop the call", () => {
  const body = `for (let at = 0; at < 89; at++) report({ message: "x".repeat(60000), severity: "performance" });
    report({ message: "the only error" });`;
  const { texts, result, stderr } = createPoolUnder(body, {
    enable_message_limit: "false",
    debug_action: "fail",
    report_flags: "error",
  });
  expect(stderr).toBe(
    `vkpool: the messages of one call are too long together, so its last ${90 - texts.length} are not delivered\n`,
  );
  expect(result).toBe(REFUSED);
});

describe("what a rule prints", () => {
  test.each([
    ["5000 lines", `for (let at = 0; at < 5000; at++) console.log("a");`, "a\n".repeat(5000)],
    ["a line of 200 kB", `console.log("é".repeat(1e5));`, `${"é".repeat(1e5)}\n`],
  ])("arrives whole: %s", (_, body, printed) => {
    expect(createPoolUnder(body).stderr === printed).toBe(true);
  });

  test("is dropped past 1 MiB, which is said, and crowds out no finding", () => {
    const body = `for (let at = 0; at < 1024; at++) console.log("x".repeat(16383)); report({ message: "m" });`;
    const { texts, stderr } = createPoolUnder(body);
    expect(stderr.slice(1 << 20)).toBe(
      `vkpool: rules printed more than 1 MiB in one call; the last ${15 << 20} bytes are dropped\n`,
    );
    expect(texts).toHaveLength(1);
  });
});
