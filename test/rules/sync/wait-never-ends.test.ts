// A wait that never ends. The program has clocks of its own, so no test waits for real.
import { once } from "node:events";
import { CLI, Sandbox } from "../../cli/sandbox";
import { testDriver, testDriverLibrary } from "../../harness/programs";
import { MODES } from "../../harness/puppet";
import { buildProgram, marked, run } from "../../findings/programs";
import { NOT_STUCK, STUCK } from "./wait-never-ends";

const program = () => buildProgram("stalls.c", "stalls");
const stall = (name: string, environment = {}) =>
  run(program(), [name, testDriverLibrary()], {
    VK_VKPOOL_VALIDATION_DEBUG_ACTION: "log",
    ...environment,
  });

describe.each(Object.entries(MODES))("%s", (_, mode) => {
  test("the warning names the wait and the reset, and the wait goes on", () => {
    const { stdout, stderr } = stall("early_return", mode);
    expect(stdout).toBe("warning after 2000 ms\nsuccess in one call\n");
    expect(stderr.match(/^\w+\[.*/gm)).toEqual([
      'warning[wait-never-ends]: this wait may never end: fence "frame done" was reset and has not been submitted since',
    ]);
    expect(stderr).toContain(`${marked("stalls.c", "wait")}\n`);
    expect(stderr).toContain(`${marked("stalls.c", "reset")}\n`);
  });

  test.each(STUCK)("%s is warned of after %d ms", (name, milliseconds, words) => {
    const { stdout, stderr } = stall(name, mode);
    expect(stdout).toBe(`warning after ${milliseconds} ms\nsuccess in one call\n`);
    expect(stderr).toContain(words);
  });

  test.each(NOT_STUCK)("%s is silent for a minute", (name) => {
    expect(stall(name, mode)).toMatchObject({
      stdout: expect.stringMatching(/^success in [\w ]+\n$/),
      stderr: "",
    });
  });

  test("the program never sees a slice time out", () => {
    expect(stall("only_waits", mode).stdout).toBe("success in one call\n");
  });

  test("with debug_action=fail the wait returns", () => {
    const { stdout } = stall("early_return", {
      ...mode,
      VK_VKPOOL_VALIDATION_DEBUG_ACTION: "fail",
    });
    expect(stdout).toBe("warning after 2000 ms\nfailure in one call\n");
  });
});

test.each(["slow_work", "any_with_submitted", "finite_timeout"])("%s goes down whole", (name) => {
  expect(stall(name).stdout).toBe("success in many calls\n");
});

test.each(["SIGINT", "SIGTERM"] as const)(
  "the report has the warning when the hanging program is ended by %s",
  async (signal) => {
    const box = new Sandbox({ VK_ICD_FILENAMES: testDriver() });
    const command = [program(), "early_return", testDriverLibrary(), "hang"];
    const args = [CLI, "run", "--report", "json=report.json", "--", ...command];
    const child = await box.startUntilPaused(process.execPath, args);
    process.kill(-child.pid, signal);
    await once(child, "exit");
    expect(box.report().findings).toMatchObject([
      {
        id: "WARNING-vkpool-wait-never-ends",
        severity: "warning",
        related: [{ call: { command: "vkResetFences" } }],
      },
    ]);
  },
);
