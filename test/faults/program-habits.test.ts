// Whatever a program does to its own process, it is validated and cannot tell.
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { Actor, MISTAKE, THREAD_MISTAKE, expectValidated, writeScript } from "./actor";
import { descriptorsOf, readProcessFile, statusOf, until } from "./processes";

test.each([
  ["forks children that exit", "open mistakes fork-exit:5 mistakes close"],
  ["forks children that exec", "open mistakes fork-exec:5 mistakes close"],
  ["calls wait() and catches SIGCHLD", "watch-children open no-children mistakes:2 no-children"],
  ["is a subreaper", "subreaper watch-children open mistakes:2 close no-children"],
  ["ignores SIGCHLD", "ignore-children open mistakes:2 close"],
  ["blocks every signal", "block-signals open mistakes:2 close"],
  ["is interrupted by a timer", "timer:1000 open mistakes cycles:20000 mistakes close"],
  ["closes unknown descriptors", "open close-from:3 mistakes close-from:3 mistakes close"],
  ["has no standard streams", "close-from:0 open mistakes:2 close"],
  ["exits with its instance alive", "open mistakes:2 cycles:10"],
  ["calls Vulkan from a static destructor", "open mistakes late-mistakes"],
])("a program that %s", async (_, steps) => {
  const actor = new Actor(steps);
  await expectValidated(actor, { [MISTAKE]: 2 });
  expect(actor.report()).toMatchObject({ checked: { processes: 1 }, crashes: [] });
});

test.each([
  ["forks a child that makes its own instance", "open mistakes fork-open mistakes close"],
  ["execs a program that uses Vulkan too", "open mistakes:2 exec open mistakes close"],
])("a program that %s has two checkers", async (_, steps) => {
  const actor = new Actor(steps);
  await expectValidated(actor, { [MISTAKE]: 3 });
  expect(actor.report().checked.processes).toBe(2);
});

test("a program that forks while eight threads make calls", async () => {
  const actor = new Actor("open cycles threads:5000 fork-exec:20 join close");
  await expectValidated(actor, { [THREAD_MISTAKE]: 40 });
});

test("a program that exits while eight threads make calls has not crashed", async () => {
  const actor = new Actor("open cycles threads:100000000 pause");
  await actor.paused();
  actor.resume();
  await actor.end();
  expect(actor.report()).toMatchObject({ runs: [{ status: 0 }], problems: [], crashes: [] });
});

test("a child that outlives its parent keeps neither the checker nor its memory", async () => {
  const actor = new Actor("open cycles daemon pause", { alone: true });
  // Node closes the input of a process that has ended, which would end the pause.
  actor.child.stdin.destroy = () => actor.child.stdin;
  await actor.paused();
  await until("the checker is gone", () => actor.checkers().length === 0);
  expect(readProcessFile(actor.pid, "maps")).toContain("libVkLayer_vkpool.so");
  expect(readProcessFile(actor.pid, "maps")).not.toContain("memfd:vkpool");
  actor.resume();
  expect(await actor.end()).toMatchObject({ exit: 0, stderr: "" });
});

test("a program that changes directory keeps its relative log file", async () => {
  const environment = { VK_VKPOOL_VALIDATION_LOG_FILENAME: "findings.log" };
  const actor = new Actor("open chdir mistakes close", { environment });
  await expectValidated(actor, { [MISTAKE]: 1 });
  expect(readFileSync(join(actor.folder, "findings.log"), "utf8")).toContain(MISTAKE);
});

test("the program gains no thread, signal handler, descriptor, file or output", async () => {
  const actor = new Actor("pause open cycles:100 pause close", { alone: true });
  const observe = async () => {
    await actor.paused();
    const status = ["Threads", "SigCgt", "SigIgn", "SigBlk"].map((field) =>
      statusOf(actor.pid, field),
    );
    return { status, descriptors: descriptorsOf(actor.pid), files: readdirSync(actor.folder) };
  };
  const before = await observe();
  actor.resume();
  expect(await observe()).toEqual(before);
  expect(actor.checkers()).toHaveLength(1);
  actor.resume();
  expect(await actor.end()).toMatchObject({ exit: 0, stdout: "", stderr: "" });
});

test("one checker serves 200 instances in a row", async () => {
  const actor = new Actor("instances pause instances:199 pause");
  await actor.paused();
  const checker = actor.checker();
  actor.resume();
  await actor.paused();
  expect(actor.checkers()).toEqual([checker]);
  actor.resume();
  await expectValidated(actor, { [MISTAKE]: 200 });
});

test("the symboliser inherits no way into the channel", async () => {
  const tool = writeScript("addr2line", '#!/bin/sh\nls -l /proc/$$/fd/ >"$TMPDIR/../open"\n');
  const environment = { PATH: `${dirname(tool)}:${process.env.PATH}` };
  const actor = new Actor("open mistakes close", { environment });
  await expectValidated(actor, { [MISTAKE]: 1 });
  const open = readFileSync(join(actor.folder, "open"), "utf8");
  expect(open).toContain(tool);
  expect(open).not.toMatch(/memfd|pidfd/);
});
