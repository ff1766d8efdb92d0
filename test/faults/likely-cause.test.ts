// A program crashes, and `vkpool run` says what probably did it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { lavapipe } from "../harness/programs";
import { Actor, MISTAKE, buildActor, writeScript, type Options } from "./actor";

const SEGFAULT = "raise:11";
const SOURCE = readFileSync(join(__dirname, "programs/stale.c"), "utf8").split("\n");

/** Matches the summary's line for the first call of `command` in programs/stale.c. */
function callOf(command: string): string {
  const line = SOURCE.findIndex((text) => text.includes(`${command}(`)) + 1;
  return ` +${command} +\\S*stale\\.c:${line} in \\w+`;
}

async function run(steps: string, options?: Options) {
  const actor = new Actor(`open pool allocate ${steps}`, options);
  const { exit, stderr } = await actor.end();
  const { crashes } = actor.report();
  return { exit, stderr, crashes, causes: crashes[0]?.suspects?.map(({ cause }) => cause) };
}

describe.each(["false", "true"])("a dead buffer crashes the loader, with always_ask=%s", (asks) => {
  const environment = {
    VK_ICD_FILENAMES: lavapipe(),
    VK_VKPOOL_VALIDATION_ALWAYS_ASK: asks,
    // Freed memory is overwritten at once, so that the crash is certain.
    GLIBC_TUNABLES: "glibc.malloc.tcache_count=0:glibc.malloc.perturb=165",
  };

  test.each([
    ["free", "command buffer #1 after it was freed", "vkFreeCommandBuffers"],
    [
      "destroy-pool",
      "command pool #1 or command buffer #1 after they were destroyed",
      "vkDestroyCommandPool",
    ],
  ])("after %s", async (step, cause, command) => {
    const { exit, stderr } = await run(`${step} begin`, { environment });
    expect(stderr).toMatch(
      new RegExp(
        `died of SIG(SEGV|BUS|ABRT)\\n  likely cause: a use of ${cause}\\n${callOf(command)}, the last call seen\\n`,
      ),
    );
    expect(stderr).toContain("vkpool: no findings, but 1 process died;");
    expect(exit).toBeGreaterThan(128);
  });
});

test("a destroyed device is named", async () => {
  const { stderr } = await run(`destroy-pool destroy-device ${SEGFAULT}`);
  expect(stderr).toMatch(
    new RegExp(`a use of a device after it was destroyed\\n${callOf("vkDestroyDevice")}`),
  );
});

test("a free is remembered after it has left the thread's last calls", async () => {
  const { stderr } = await run(`free reset-pool:20 ${SEGFAULT}`);
  expect(stderr).toMatch(new RegExp(`${callOf("vkFreeCommandBuffers")}, 20 calls before the last`));
});

test.each([
  ["the driver has reused the handle", "free allocate"],
  ["the free is long past", "free reset-pool:1001"],
])("nothing is blamed if %s", async (_, steps) => {
  const { stderr, causes } = await run(`${steps} ${SEGFAULT}`);
  expect(causes).toEqual([]);
  expect(stderr).toContain("likely cause: unknown;");
  expect(stderr).toContain("no findings, but 1 process died");
});

test("a line that frees in a loop is one suspect, and the newest suspect comes first", async () => {
  expect((await run(`free-each:5 free ${SEGFAULT}`)).causes).toEqual([
    "a use of command buffer #1 after it was freed",
    "a use of command buffer #6, command buffer #5, command buffer #4 or others after they were freed",
  ]);
});

test("an error is a suspect, also as a repeat past the message limit", async () => {
  const { crashes, stderr } = await run(`mistakes:600 ${SEGFAULT}`);
  expect(crashes[0]?.suspects).toContainEqual(
    expect.objectContaining({ cause: `the error ${MISTAKE}`, callsSince: 1 }),
  );
  expect(stderr).toContain("1 error, and 1 process died");
});

test("no free is blamed when the program is killed", async () => {
  const { stderr, causes } = await run("free raise:9");
  expect(causes).toBeUndefined();
  expect(stderr).toContain("died of SIGKILL\n  last calls");
});

test("a program that exits in order is no crash", async () => {
  expect(await run("free")).toMatchObject({
    crashes: [],
    stderr: expect.stringContaining("vkpool: no findings; checked"),
  });
});

test("below a test runner the signal is unknown, and the cause is still named", async () => {
  const program = writeScript("runner", `#!/bin/sh\n'${buildActor()}' "$@"\nexit 8\n`);
  const { exit, stderr } = await run(`free ${SEGFAULT}`, { program });
  expect(stderr).toContain("if it crashed, the likely cause: a use of command buffer #1 after");
  expect(stderr).toContain("no findings, but 1 process ended without exit()");
  expect(exit).toBe(8);
});

test("after an exec the signal belongs to the last image", async () => {
  const { crashes } = await run(`exec open pool allocate free ${SEGFAULT}`);
  expect(crashes).toMatchObject([{ signal: "SIGSEGV", suspects: [expect.anything()] }]);
});

test("a crash after the layer has seen exit() is still one", async () => {
  const { crashes, causes } = await run("free crash-last");
  expect(crashes).toMatchObject([{ signal: "SIGSEGV" }]);
  expect(causes).toEqual(["a use of command buffer #1 after it was freed"]);
});

test("a command that dies outside Vulkan does not just have no findings", async () => {
  const program = writeScript("runner", `#!/bin/sh\n'${buildActor()}' "$@"\nkill -SEGV $$\n`);
  expect((await run("free", { program })).stderr).toContain("no findings, but the command died");
});
