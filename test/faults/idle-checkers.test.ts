// Under `vkpool run`, a checker goes on from one program to the next.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  Actor,
  MISTAKE,
  buildActor,
  expectValidated,
  newFolder,
  nodeWrapper,
  writeScript,
} from "./actor";
import { until } from "./processes";

const AWAIT_OFFER =
  'until ls "$VKPOOL_RUN_DIRECTORY"/idle-*.0 >/dev/null 2>&1; do sleep 0.02; done';
const AWAIT_END = 'until ls "$VKPOOL_RUN_DIRECTORY"/*.end >/dev/null 2>&1; do sleep 0.02; done';

/** Runs the lines as a shell script in which `actor` is a command. Each start of Node is counted. */
function suite(...lines: string[]): Actor {
  const preload =
    'if [ -n "$VKPOOL_TEST_PRELOAD" ]; then set -- LD_PRELOAD="$VKPOOL_TEST_PRELOAD" "$@"; fi';
  const script = `#!/bin/sh\nactor() { set -- '${buildActor()}' "$@"; ${preload}; env "$@"; }\n${lines.join("\n")}\n`;
  const environment = {
    ...nodeWrapper('echo >>"$TMPDIR/../starts"; exec "$node" "$@"'),
    // A sanitizer's runtime is for the actor, not for the shell.
    LD_PRELOAD: "",
    VKPOOL_TEST_PRELOAD: process.env.VKPOOL_TEST_PRELOAD,
  };
  return new Actor("", { program: writeScript("suite", script), environment });
}

const startsOf = ({ folder }: Actor): number => readFileSync(join(folder, "starts")).length;

test("one checker serves three programs, and keeps nothing of one for the next", async () => {
  const actor = suite(
    "export VK_VKPOOL_VALIDATION_DUPLICATE_MESSAGE_LIMIT=11",
    ...["actor open mistakes:12 cycles:5", AWAIT_OFFER, "actor open cycles:5 close", AWAIT_OFFER],
    "actor open mistakes:12 close",
  );
  await expectValidated(actor, { [MISTAKE]: 24 });
  expect(startsOf(actor)).toBe(1);
  expect(actor.report()).toMatchObject({ checked: { processes: 3, pools: 34 }, crashes: [] });
  // Each has its own limit of messages.
  const { stderr } = await actor.end();
  expect(stderr.match(/has now been reported 11 times/g)).toHaveLength(2);
});

test("the next program has its own settings, and its rules see its environment", async () => {
  const rule = writeScript(
    "rule.ts",
    `import { defineRule } from "vkpool";
    export default defineRule({
      name: "echo", summary: "repeats a variable", help: "none", severity: "warning",
      vkDestroyDevice: (_, report) => report({ message: String(process.env.WORD) }),
    });`,
  );
  const actor = suite(
    ...[
      "WORD=first VK_VKPOOL_VALIDATION_MESSAGE_ID_FILTER=01937 actor open mistakes close",
      AWAIT_OFFER,
    ],
    `WORD=second VK_VKPOOL_VALIDATION_RULES='${rule}' actor open mistakes close`,
  );
  await expectValidated(actor, { [MISTAKE]: 1, echo: 1 });
  expect(actor.report().findings.map(({ message }) => message)).toContain("second");
  expect(startsOf(actor)).toBe(1);
});

test("a checker that has run a user's rules serves nobody else", async () => {
  const rule = writeScript(
    "rule.ts",
    'import { defineRule } from "vkpool";\nexport default defineRule({ name: "none", summary: "none", help: "none", vkDestroyDevice() {} });',
  );
  const actor = suite(
    `VK_VKPOOL_VALIDATION_RULES='${rule}' actor open close`,
    AWAIT_END,
    "sleep 0.3",
    "actor open close",
  );
  await expectValidated(actor, {});
  expect(startsOf(actor)).toBe(2);
});

test("nor does one that was started with another PATH", async () => {
  const actor = suite(
    "actor open close",
    AWAIT_OFFER,
    `PATH="$PATH:${dirname(newFolder())}" actor open mistakes close`,
  );
  await expectValidated(actor, { [MISTAKE]: 1 });
  expect(startsOf(actor)).toBe(2);
});

test.each(["ulimit -n 200", "umask 027"])("nor one that was started under %s", async (change) => {
  const actor = suite(`(${change}; actor open close)`, AWAIT_OFFER, "actor open mistakes close");
  await expectValidated(actor, { [MISTAKE]: 1 });
  expect(startsOf(actor)).toBe(2);
});

test.each([
  ["has a limit on processor time", "ulimit -t 600; actor open close"],
  ["is traced", "strace -f -e trace=none -o /dev/null sh -c 'ACTOR open close'"],
  ["is awaited by a subreaper", "tini -s -- sh -c 'ACTOR open close; AWAIT'"],
])("one that %s makes no offer", async (_, line) => {
  const awaitExit =
    'while grep -qs "^State:.[^Z]" /proc/$(cat "$VKPOOL_RUN_DIRECTORY"/*.checker)/status; do sleep 0.05; done';
  const actor = suite(
    line.replace("ACTOR", buildActor()).replace("AWAIT", () => awaitExit),
    awaitExit,
    '! ls "$VKPOOL_RUN_DIRECTORY"/idle-* 2>/dev/null',
  );
  await expectValidated(actor, {});
});

const KILL_CHECKER = 'kill -9 $(cat "$VKPOOL_RUN_DIRECTORY"/*.checker) && sleep 0.3';

test("the offer of a checker that has died is passed over", async () => {
  const actor = suite("actor open close", AWAIT_OFFER, KILL_CHECKER, "actor open mistakes close");
  await expectValidated(actor, { [MISTAKE]: 1 });
  expect(startsOf(actor)).toBe(2);
});

test("a reused checker that dies fails the run", async () => {
  const actor = suite("actor open close", AWAIT_OFFER, "actor open cycles pause mistakes close");
  await actor.paused();
  process.kill(actor.checker(), "SIGKILL");
  actor.resume();
  expect(await actor.end()).toMatchObject({ exit: 2, notices: [expect.stringContaining("died")] });
});

test("a program that is killed under a reused checker is reported as a crash", async () => {
  const actor = suite("actor open close", AWAIT_OFFER, "actor open mistakes pause");
  await actor.paused();
  process.kill(actor.pid, "SIGKILL");
  await actor.end();
  expect(actor.report()).toMatchObject({ problems: [], crashes: [{ pid: actor.pid }] });
});

test("programs that start together each get a checker", async () => {
  const worker = "(for n in 1 2 3 4 5 6; do actor open mistakes close; done) &";
  await expectValidated(suite(worker, worker, worker, worker, "wait"), { [MISTAKE]: 24 });
});

test("a log that nobody read fails the run, although the program never waited", async () => {
  const environment = nodeWrapper('while kill -0 "$4"; do sleep 0.1; done');
  const actor = new Actor("open submits:3", { environment });
  expect((await actor.end()).exit).toBe(2);
  expect(actor.report().problems).toEqual([expect.stringContaining("the checker process died")]);
});

test("outside a run, a checker that was never asked ends with its program", async () => {
  const environment = nodeWrapper("exec sleep 600");
  const actor = new Actor("open pause close", { environment, alone: true });
  await actor.paused();
  await until("it has started", () => actor.processes().length === 2);
  actor.resume();
  expect(await actor.end()).toMatchObject({ exit: 0, stderr: "" });
});
