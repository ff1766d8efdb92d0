// Baselines and reports that are huge, endless or made to be slow. The heap is too small to parse them.
import { truncateSync } from "node:fs";
import { finding, reportOf } from "../report/samples";
import { CLI, Sandbox } from "./sandbox";

const box = new Sandbox({ NODE_OPTIONS: "--max-old-space-size=96" });
const GOOD = box.write("good.json", JSON.stringify(reportOf([finding()])));
const ENTRY = { id: "a", from: ["f (a.c)"] };

const baseline = (findings: unknown): string => JSON.stringify({ baselineVersion: 2, findings });
const times = (length: number, item: unknown): unknown[] => Array.from({ length }, () => item);
const asBaseline = (path: string) => box.vkpool("report", GOOD, "--baseline", path);
const asReport = (path: string) => box.vkpool("report", path);
const inShell = (line: string) => box.execute("sh", ["-c", line, process.execPath, CLI]);

function expectRefusal({ status, stderr }: { status: number; stderr: string }, cause: string) {
  expect({ status, stderr: stderr.slice(0, 500) }).toEqual({
    status: 2,
    stderr: expect.stringMatching(/^vkpool: cannot read the .*\n$/),
  });
  expect(stderr).toContain(cause);
}

test.each([
  ["many entries of many lines", baseline(times(200, { ...ENTRY, lines: 100_000 })), "add up to"],
  ["a long version", `{"baselineVersion": "${"9".repeat(900_000)}"}`, 'is "999'],
  ["a long key", baseline([{ ...ENTRY, ["k".repeat(900_000)]: 1 }]), "Unrecognized key"],
  ["too many callers", baseline([{ ...ENTRY, from: times(65, "f") }]), "findings.0.from"],
])("a baseline with %s", (_, content, cause) => {
  expectRefusal(asBaseline(box.write("bad.json", content)), cause);
});

describe.each([
  ["baseline", asBaseline],
  ["report", asReport],
])("a %s", (_, read) => {
  test.each([
    ["an unclosed string of quotes", `{\n"a": x"${'\\"'.repeat(400_000)}`, "line 2"],
    ["an unclosed string of quotes alone", `{\n"a": "${'\\"'.repeat(100_000)}`, "line 2"],
    ["a version of 5 MB", `{"formatVersion": "${"9".repeat(5e6)}"}`, "line 1 has a string of more"],
    ["a version that is a list", `{"formatVersion": [${"9,".repeat(1e5)}9]}`, "is [9,9,"],
    ["deep nesting", `{"formatVersion": ${"[".repeat(5e6)}`, "32 levels of nesting"],
    ["a long list", `{"findings": [${"{},".repeat(3e6)}{}]}`, "200000 elements"],
    ["a fault in each finding", JSON.stringify(reportOf(times(190_000, {}) as [])), "findings.0."],
  ])("with %s", (_, content, cause) => expectRefusal(read(box.write("bad.json", content)), cause));

  test("that is a device", () => expectRefusal(read("/dev/zero"), 'does not begin with "{"'));

  test("that is huge", () => {
    truncateSync(box.write("huge.json", "{"), 2 ** 30);
    expectRefusal(read("huge.json"), "larger than 500 MiB");
  });

  test("that is a pipe without a writer", () => {
    inShell("rm -f pipe && mkfifo pipe");
    expectRefusal(read("pipe"), "nothing writes to");
  });
});

test("a pipe without end is refused, and a slow one is read", () => {
  expectRefusal(inShell(`yes '{' | "$0" "$1" report /dev/stdin`), "larger than 64 MiB");
  const slow = `(sleep 1; cat good.json) | "$0" "$1" report good.json --baseline /dev/stdin`;
  expect(inShell(slow).status).toBe(0);
});

test("an entry of many lines is listed once if it no longer occurs", () => {
  const { stderr } = asBaseline(box.write("known.json", baseline([{ ...ENTRY, lines: 100_000 }])));
  expect(stderr).toContain("1 finding of the baseline no longer occurred");
});
