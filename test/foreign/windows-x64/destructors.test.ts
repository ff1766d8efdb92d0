// Calls from a library's destructors, which Windows runs under a lock, and after ending other threads.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../../scripts/paths";
import { buildProgram, inProject, machine, rulesBroken, vkpool, withLayer } from "../chosen";
import { SHARED_PROGRAMS } from "./habits";

const run = (habit: string, options: string[] = [], environment = {}) =>
  vkpool(["run", ...options, "--", "game", habit], { environment });

beforeAll(() => {
  const sources = [join(__dirname, "programs/engine.c"), join(SHARED_PROGRAMS, "app.c")];
  const includes = [SHARED_PROGRAMS, join(ROOT, "test/driver")].map((path) => `-I${path}`);
  const library = buildProgram("engine", sources, ["-g", "-shared", ...includes], ".dll");
  const main = "void run_engine(const char *); int main(int n, char **w) { run_engine(w[1]); }";
  writeFileSync(inProject("game.c"), main);
  buildProgram("game", [inProject("game.c")], [library]);
});

test.each(["false", "true"])("threads may end with a call, with full_stacks %s", (value) => {
  expect(run("short-threads", [], { VK_VKPOOL_VALIDATION_FULL_STACKS: value }).status).toBe(0);
});

test("a mistake in a destructor still changes the exit code", () => {
  const environment = withLayer({ VK_VKPOOL_VALIDATION_ERROR_EXIT_CODE: "42" });
  const { status, stderr } = machine.run(inProject("game.exe"), ["late-mistake"], { environment });
  expect([status, rulesBroken(stderr)]).toEqual([42, ["not-recording"]]);
});

test("a thread that the exit has ended inside a queue is no rival", () => {
  expect(run("thread-in-queue")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("no findings"),
  });
});

test("one that it has ended inside the layer fails no run", () => {
  const marker = JSON.stringify(machine.pathOf(inProject("in-rule")));
  writeFileSync(
    inProject("slow.js"),
    `import { writeFileSync } from "node:fs";
    export default { name: "slow", summary: "", help: "", vkTrimCommandPool() {
      writeFileSync(${marker}, "");
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
    } };`,
  );
  const { status, stderr } = run("thread-in-layer", ["--rules", "slow.js"]);
  expect(existsSync(inProject("in-rule"))).toBe(false);
  expect(stderr).toContain("checked 1 process");
  expect(status).toBe(0);
});
