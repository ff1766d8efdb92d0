// `when`, `budget` and the counting of repeats, in users' rules and through the real loader.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readEndMark } from "../../bench/asks";
import { RUN_DIRECTORY_VARIABLE } from "../../src/checker/run/marks";
import { scratchFolder } from "../cli/scratch";
import { MODES, runScripts } from "../harness/puppet";
import { repeat } from "../harness/script";

function runRule(members: string, script: string, environment: NodeJS.ProcessEnv = {}) {
  const path = join(scratchFolder(), "rule.ts");
  writeFileSync(path, `export default { name: "mine", summary: "s", help: "h", ${members} };`);
  const { outcomes, stderr, exit } = runScripts([script], {
    environment: { VK_VKPOOL_VALIDATION_RULES: path, ...environment },
  });
  expect(exit).toBe(0);
  const reported = outcomes.flat().flatMap(({ call, messages }) => messages.map(() => call));
  return { reported, stderr };
}

async function asksWith(members: string, script: string): Promise<number | undefined> {
  const folder = scratchFolder();
  expect(runRule(members, script, { [RUN_DIRECTORY_VARIABLE]: folder }).stderr).toBe("");
  return (await readEndMark(folder)).asks;
}

const frames = (count: number) => `pool p flags=2
  allocate p a
  ${repeat(count, () => "begin a\ncmd a vkCmdSetLineWidth\nend a\nsubmit q a\nidle q")}`;

const HANDLERS = `
  vkBeginCommandBuffer({ beginInfo }, report) { if (beginInfo.flags & 4) report({ message: "m" }); },
  vkCmd({ command }, report) { if (command.name === "vkCmdDispatch") report({ message: "m" }); },`;
const WHEN = `when: {
  vkBeginCommandBuffer: ({ beginInfo }) => (beginInfo.flags & 4) !== 0,
  vkCmd: ({ command }) => command.isAction,
},`;

test.each([
  ["with `when` asks nothing", HANDLERS + WHEN, 0],
  ["without it asks about each call that it handles", HANDLERS, 2],
  ["with `needsEveryCall` does too", `${HANDLERS}${WHEN} needsEveryCall: true`, 2],
])("in a steady frame, a rule %s", async (_, members, perFrame) => {
  const few = await asksWith(members, frames(3));
  expect(await asksWith(members, frames(13))).toBe(few! + 10 * perFrame);
});

test.each(Object.keys(MODES))("mistakes among cached calls are found, in the mode %s", (mode) => {
  const mistakes = ["begin a flags=4", "cmd a vkCmdDispatch"];
  const round = `${mistakes[0]}\nbegin a\n${mistakes[1]}\nend a`;
  const { reported } = runRule(HANDLERS + WHEN, `${frames(3)}\n${round}\n${round}`, MODES[mode]);
  expect(reported).toEqual([...mistakes, ...mistakes]);
});

const THREE_POOLS = "pool a\npool b\npool c";
const ON_POOLS = `vkCreateCommandPool(_, report) { report({ message: "m" }); },`;

test("a precondition holds for calls that the precomputed cache would let by", () => {
  const { reported } = runRule(
    `${ON_POOLS} when: { vkCreateCommandPool: () => true }`,
    THREE_POOLS,
  );
  expect(reported).toEqual(THREE_POOLS.split("\n"));
});

test("always_ask runs a handler whatever its precondition says", () => {
  const members = `${ON_POOLS} when: { vkCreateCommandPool: () => false }`;
  expect(runRule(members, THREE_POOLS).reported).toEqual([]);
  expect(runRule(members, THREE_POOLS, MODES["always ask"]).reported).toHaveLength(3);
});

test.each([
  ["throws", `when: { vkCmd() { throw new Error("oops"); } }`, /oops \(at .*rule\.ts:1\)/],
  ["is async", `when: { async vkCmd() { throw new Error("oops"); } }`, /`when` must not be async/],
  ["reads a command's name", "when: { vkCmd: (key) => key.command.name }", /reads command\.name,/],
  ["reads a buffer's name", "when: { vkCmd: (key) => key.buffer.name }", /reads buffer\.name,/],
  [
    "reads the call",
    "when: { vkCmd: (key) => key.objects }",
    /reads objects, which only a handler/,
  ],
  [
    "reads a scope's call",
    "when: { vkCmd: (key) => key.buffer.scopes.open }",
    /reads buffer\.scopes\.open,/,
  ],
  ["has a budget that throws", `budget() { throw new Error("oops"); }`, /oops/],
  ["has a budget that is no number", "budget() {}", /`budget` must return a number/],
])("a rule whose precondition %s is named once, and the others go on", (_, members, cause) => {
  const { reported, stderr } = runRule(`vkCmd() {}, ${members}`, `${frames(2)}\nend a`);
  expect(stderr).toMatch(/^vkpool: rule mine threw .*\n$/);
  expect(stderr).toMatch(cause);
  expect(reported).toEqual(["end a"]);
});

test.each([
  ["a text", `"on Mondays"`, "expected preconditions"],
  ["one function", "() => true", "expected preconditions"],
  ["a misspelt handler", "{ vkCreateComandPool: () => true }", "vkCreateComandPool"],
  ["no function", "{ vkCreateCommandPool: true }", "expected a function"],
])("a file whose `when` is %s is refused with the cause", (_, when, cause) => {
  const { stderr } = runRule(`${ON_POOLS} when: ${when}`, "pool p");
  expect(stderr).toMatch(/^vkpool: could not load the rules in .* at when.*\n$/);
  expect(stderr).toContain(cause);
});

test("a precondition on a pass's attachments holds for a pass that the shim takes for plain", () => {
  const members = `severity: "warning",
    when: { scopeCommand: ({ pass }) => pass?.rendering?.colorCount > 1 },
    scopeCommand({ pass }, report) { if (pass?.rendering?.colorCount > 1) report({ message: "m" }); }`;
  const script = `device d features=dynamicRendering
    pool p
    allocate p c
    image i,j
    view a i
    view b j
    begin c
    begin-rendering c a
    end-rendering c
    begin-rendering c a,b allow
    end-rendering c
    end c`;
  expect(runRule(members, script).reported).toEqual(["begin-rendering c a,b allow"]);
});

test("a precondition on a buffer's state holds for one that the shim takes for invalid", () => {
  const members = `when: { vkBeginCommandBuffer: ({ buffer }) => buffer.state === "executable" },
    vkBeginCommandBuffer({ buffer }, report) { if (buffer.state === "executable") report({ message: "m" }); }`;
  const script = `pool p flags=reset
    allocate p c
    buffer gone,used,unused
    set-layout bindings storage,storage
    pipeline-layout layout bindings
    descriptor-pool sets
    allocate-sets sets s layout=bindings
    write s 0:storage used
    write s 1:storage unused
    shader code uses=0:storage
    pipeline compute code layout=layout
    begin c
    clear c gone
    end c
    destroy gone
    begin c
    bind-pipeline c compute
    bind-sets c layout s
    dispatch c
    end c
    destroy unused
    begin c allow`;
  expect(runRule(members, script).reported).toEqual(["begin c allow"]);
});

test("a budget lets allocations go unasked up to its count", async () => {
  const members = `budget: () => 20,
    when: { vkAllocateCommandBuffers: ({ isOverBudget }) => isOverBudget },
    vkAllocateCommandBuffers({ pool }, report) { if (pool.buffers.size >= 20) report({ message: "m" }); }`;
  const allocations = (count: number) => `pool p\n${repeat(count, (n) => `allocate p b${n}`)}`;
  expect(runRule(members, allocations(21)).reported).toEqual(["allocate p b20"]);
  expect(await asksWith(members, allocations(20))).toBe(await asksWith(members, allocations(2)));
});

const LET_THROUGH = `severity: "warning",`;

test("a finding of a user's rule costs its own asks, and leaves the cache as it is", async () => {
  const handler = `${LET_THROUGH} vkEndCommandBuffer(_, report) { report({ message: "m" }); },`;
  const script = frames(10);
  expect(await asksWith(`${handler} when: { vkEndCommandBuffer: () => true }`, script)).toBe(
    await asksWith(handler, script),
  );
});

test("`oncePer` reports the first problem of each recording", () => {
  const members = `${LET_THROUGH} vkCmd({ buffer }, report) { report({ message: "m", oncePer: buffer.begunBy }); }`;
  const recording = "begin a\ncmd a vkCmdSetLineWidth\ncmd a vkCmdDispatch\nend a";
  const script = `pool p flags=2\nallocate p a\n${recording}\n${recording}`;
  expect(runRule(members, script).reported).toEqual(Array(2).fill("cmd a vkCmdSetLineWidth"));
});

test("`oncePer` counts in createObjects, which no callback can refuse", () => {
  const members = `createObjects({ device }, report) { report({ message: "m", oncePer: device.createdBy }); }`;
  expect(runRule(members, "sampler a\nsampler b").reported).toEqual(["sampler a"]);
});
