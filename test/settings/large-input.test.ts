// Settings that are large, endless or no text at all. The legal ones are sized so that work which grows
// with each item's distance to every name would outlast the checker's timeout.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { BUILT_IN_RULES } from "../../rules";
import { MOST_LINES } from "../../src/settings/file";
import { checkFilter } from "../../src/settings/filter-check";
import { loadSettings } from "../../src/settings/load";
import { editDistance, isTypoOf } from "../../src/settings/nearest";
import { MOST_PROBLEMS } from "../../src/settings/problems";
import { scratchFolder } from "../cli/scratch";
import { findingsIn, shell } from "../output/speaker";

const FILE = "vk_layer_settings.txt";
const LIMIT = "vkpool_validation.duplicate_message_limit = 2\n";
const MUTED = "VUID-vkResetCommandBuffer-commandBuffer-00046";

const repeat = (count: number, item: (index: number) => string): string[] =>
  Array.from({ length: count }, (_, index) => item(index));
const warningsIn = (text: string): string[] => text.match(/^warning\[settings\].*/gm) ?? [];

function load(environment: Record<string, string>, file?: string | Buffer) {
  const directory = scratchFolder();
  if (file !== undefined) writeFileSync(join(directory, FILE), file);
  return loadSettings({ directory, environment, api: [] });
}

describe("validation goes on with", () => {
  test.each([
    [
      "VUIDs",
      (index: number) => `VUID-VkImageViewCreateInfo-imageViewFormatSwizzle-${4e4 + index}`,
    ],
    ["other ids", (index: number) => `UNASSIGNED-CoreValidation-Shader-OutputNotConsumed${index}`],
  ])("a filter of 1000 of another layer's %s", (_, item) => {
    const filter = repeat(1000, item).join();
    expect(findingsIn(shell("$speaker start mistake", { message_id_filter: filter }).stderr)).toBe(
      1,
    );
    const { stderr } = shell("$speaker start mistake", { message_id_filter: `${filter},${MUTED}` });
    expect(findingsIn(stderr)).toBe(0);
    expect(stderr).not.toContain("validating");
  });

  test.each([
    ["100,000 unknown keys", repeat(100_000, (at) => `vkpool_validation.unknown_key_${at}=1\n`), 2],
    ["4 MB of other layers' keys", repeat(200_000, (at) => `lunarg_report${at}.a\n`.slice(-20)), 0],
  ])("a file of %s", (_, lines, warnings) => {
    const files = { [FILE]: lines.join("") + LIMIT };
    const { stderr } = shell("$speaker start mistake mistake mistake", {}, files);
    expect({ findings: findingsIn(stderr), warnings: warningsIn(stderr).length }).toEqual({
      findings: 2,
      warnings,
    });
  });
});

describe("a settings file is refused, and validation goes on", () => {
  test.each([
    ["/dev/zero", "it is a device"],
    ["$(mkfifo fifo; echo fifo)", "it is a named pipe or a socket"],
    ["/dev/fd/3 3< <(yes)", "it is larger than 4 MiB"],
    ["$(truncate -s 1G big; echo big)", "it is larger than 4 MiB"],
  ])("if it is %s", (path, reason) => {
    const { stderr } = shell(`VK_LAYER_SETTINGS_PATH=${path} $speaker start mistake`);
    expect(warningsIn(stderr)).toEqual([expect.stringContaining(`cannot be read: ${reason}`)]);
    expect(findingsIn(stderr)).toBe(1);
  });

  test("if it is a pipe that is never closed", () => {
    const line = "mkfifo fifo; VK_LAYER_SETTINGS_PATH=/dev/fd/3 $speaker start mistake 3<>fifo";
    const { stderr } = shell(line, { checker_timeout_ms: "60000" });
    expect(warningsIn(stderr)).toEqual([expect.stringContaining("has not closed within 8 s")]);
    expect(findingsIn(stderr)).toBe(1);
  });
});

test("/dev/null is a way to have no settings", () => {
  expect(load({ VK_LAYER_SETTINGS_PATH: "/dev/null" }).problems).toEqual([]);
});

test("a folder that holds a FIFO by the file's name is named", () => {
  const folder = scratchFolder();
  execFileSync("mkfifo", [join(folder, FILE)]);
  expect(load({ VK_LAYER_SETTINGS_PATH: folder }).problems).toMatchObject([
    { message: expect.stringContaining("named pipe") },
  ]);
});

test("a file is read up to its limit of lines, and refused past it", () => {
  const blanks = "\n".repeat(MOST_LINES - 1);
  expect(load({}, blanks + LIMIT).settings.duplicate_message_limit).toBe(2);
  expect(load({}, `\n${blanks}${LIMIT}`).problems).toMatchObject([
    { message: expect.stringContaining("more than 250000 lines") },
  ]);
});

test("problems past the first twenty are counted", () => {
  const { problems } = load({}, "vkpool_validation.nonsense = 1\n".repeat(MOST_PROBLEMS + 5));
  expect(problems.slice(MOST_PROBLEMS)).toMatchObject([
    { message: "more problems with the settings are not shown: 5" },
  ]);
});

test.each([
  ["a value", { VK_VKPOOL_VALIDATION_ALWAYS_ASK: "😀".repeat(1e6) }],
  ["a variable's name", { [`VK_VKPOOL_VALIDATION_${"A".repeat(1e6)}`]: "1" }],
  ["a path", { VK_LAYER_SETTINGS_PATH: "a/".repeat(1e6) }],
])("%s of megabytes is shown in part, and in whole characters", (_, environment) => {
  const { problems } = load(environment);
  expect(problems).toHaveLength(1);
  expect(JSON.stringify(problems).length).toBeLessThan(1200);
  expect(JSON.stringify(problems)).not.toContain("\\ud");
});

test("a log's path of 100 kB is shown in part", () => {
  const { stderr } = shell("$speaker start mistake", { log_filename: "a/".repeat(50_000) });
  expect(warningsIn(stderr)).toEqual([expect.stringMatching(/^.{0,1200}$/)]);
  expect(findingsIn(stderr)).toBe(1);
});

test("the quick test for a typo agrees with the edit distance", () => {
  const word = fc.string({ unit: fc.constantFrom("a", "b", "c"), maxLength: 7 });
  const agrees = (left: string, right: string): boolean =>
    isTypoOf(left, right) === editDistance(left, right) <= 2;
  fc.assert(fc.property(word, word, agrees), { seed: 1, numRuns: 5000 });
});

test.each([
  ["VUID-vkResetComandBuffer-commandBuffer-00046", MUTED],
  ["vkResetCommandBuffer-commandBuffer-00046", MUTED],
  ["vkResetComandBufer-comandBuffer-00046", MUTED],
  ["46", "00046"],
  ["not-recoding", "not-recording"],
])("among all ids and names, %s is taken for %s", (item, meant) => {
  expect(checkFilter([item], BUILT_IN_RULES, false)).toMatchObject([
    { help: expect.stringContaining(`did you mean ${meant}?`) },
  ]);
});
