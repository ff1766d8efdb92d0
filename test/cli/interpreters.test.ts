// Under an interpreter all mistakes have one native stack, so a baseline counts them.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { Sandbox } from "./sandbox";

// Not a version manager's script, which would start many processes.
const PYTHON = execFileSync("python3", ["-c", "import sys; print(sys.executable, end='')"], {
  encoding: "utf8",
});
const SCRIPT = join(__dirname, "programs/script.py");

describe.each(["end", "leak"])("two functions with the same %s", (mistake) => {
  const box = new Sandbox();
  const run = (functions: string[], ...options: string[]) =>
    box.run([PYTHON, SCRIPT, ...functions.map((age) => `${age}_${mistake}`)], ...options);
  // More than the message limit.
  const known = Array.from({ length: 12 }, () => "old");
  beforeAll(() => run(known, "--write-baseline=known.json", "--report=json=whole.json"));

  test("as many occurrences as were recorded pass", () => {
    expect(run(known, "--baseline=known.json", "--error-exit-code=66")).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^\nvkpool: no new findings/),
    });
  });

  test("one more fails, by a baseline or a report, and the summary says why", () => {
    const why = /occurred 13 times, and the baseline excuses 12: no frame of the stack is your own/;
    const failure = { status: 1, stderr: expect.stringMatching(why) };
    expect(run([...known, "new"], "--baseline=known.json")).toMatchObject(failure);
    expect(box.vkpool("report", "report.json", "--baseline=whole.json")).toMatchObject(failure);
  });

  test("it fails the test itself", () => {
    expect(run([...known, "new"], "--baseline=known.json", "--error-exit-code=66").status).toBe(66);
  });

  test("the occurrences of shards add up", () => {
    run(["new"]);
    const shards = ["whole.json", "report.json"];
    expect(box.vkpool("report", ...shards, "--baseline=known.json").status).toBe(1);
  });

  test("an entry without a count, from an earlier release, still excuses and draws a remark", () => {
    box.write("older.json", box.read("known.json").replace(/,"occurrences":\d+/g, ""));
    expect(box.vkpool("report", "whole.json", "--baseline=older.json")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("the baseline has no count for"),
    });
  });
});
