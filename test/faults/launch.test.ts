// Starting the checker: what it inherits, who can reach it, and what is said when it cannot start.
import { cpSync, existsSync, readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { DIST, ROOT } from "../../scripts/paths";
import {
  Actor,
  MISTAKE,
  NODE_PATH,
  buildActor,
  expectGivenUp,
  expectValidated,
  newFolder,
  nodeWrapper,
  writeScript,
} from "./actor";
import { descriptorsOf, environmentOf, readProcessFile } from "./processes";

const STEPS = "open mistakes close";

describe("with no checker, the program runs on and one line says why", () => {
  test("no Node on PATH", async () => {
    const actor = new Actor("instances:3", { environment: { PATH: newFolder() }, alone: true });
    expect(await actor.end()).toMatchObject({
      exit: 0,
      stderr: expect.stringMatching(/^vkpool: not validating: no Node was found on PATH;.*\n$/),
    });
  });

  const preload = (code: string) =>
    nodeWrapper(`exec "$node" --require '${writeScript("preload.js", code)}' "$@"`);

  test.each<[string, () => NodeJS.ProcessEnv, RegExp]>([
    ["node_path names nothing", () => ({ [NODE_PATH]: join(newFolder(), "node") }), /not name a/],
    ["Node is no program", () => ({ [NODE_PATH]: writeScript("node", "text") }), /could not start/],
    ["Node exits at once", () => nodeWrapper("exit 127"), /not validating: the checker .* died/],
    [
      "Node is too old",
      () => preload('Object.defineProperty(process.versions, "node", { value: "20.9.0" });'),
      /is Node 20\.9\.0, but vkpool needs Node 20\.11 or later$/,
    ],
    [
      "the checker is of another build",
      () => nodeWrapper('exec "$node" "$1" "$2" other "$4" "$5"'),
      /the layer \(build other\) and the checker \(build \S+\) do not match/,
    ],
  ])("%s", async (_, environment, notice) => {
    await expectGivenUp(new Actor(STEPS, { environment: environment() }), notice);
  });

  test.each([
    ["start-checker.js", /the checker is missing from/],
    ["checker.js", /the checker failed: .*no such file.*checker\.js/],
  ])("%s is not installed", async (missing, notice) => {
    const copy = newFolder();
    cpSync(join(ROOT, "manifest"), join(copy, "manifest"), { recursive: true });
    for (const name of ["libVkLayer_vkpool.so", "start-checker.js"])
      if (name !== missing) cpSync(join(DIST, name), join(copy, "dist", name));
    const environment = { VK_ADD_LAYER_PATH: join(copy, "manifest") };
    expect(await new Actor(STEPS, { environment, alone: true }).end()).toMatchObject({
      exit: 0,
      notices: [expect.stringMatching(notice)],
    });
  });

  test("a limit on file size forbids the shared memory", async () => {
    await expectGivenUp(new Actor(`limit-files:4096 ${STEPS}`), /could not create shared memory/);
  });

  test("in a setuid program the environment chooses no code to run, and no file to write", async () => {
    const marks = newFolder();
    const environment = { ...nodeWrapper(`: >'${marks}/ran'`), VKPOOL_RUN_DIRECTORY: marks };
    const program = buildActor("privileged-actor", ["-rdynamic"], ["privileged.c"]);
    expect(await new Actor(STEPS, { program, environment, alone: true }).end()).toMatchObject({
      exit: 0,
      notices: [expect.stringContaining("raised privileges")],
    });
    expect(readdirSync(marks)).toEqual([]);
  });
});

test("Node may be a version manager's script, which starts with ordinary signals", async () => {
  // With SIGCHLD blocked, a shell's `wait` never returns.
  const environment = nodeWrapper('sleep 0.1 & wait\n"$node" "$@"');
  const actor = new Actor(`ignore-children block-signals ${STEPS}`, { environment });
  await expectValidated(actor, { [MISTAKE]: 1 });
});

test("a wrapper inherits no blocked or ignored signal", async () => {
  const record = 'grep -E "^Sig(Blk|Ign)" /proc/self/status >"$TMPDIR/../signals"';
  const wrapper = writeScript("node", `#!/bin/bash\n${record}\nexec '${process.execPath}' "$@"\n`);
  const actor = new Actor(`ignore-children ${STEPS}`, { environment: { [NODE_PATH]: wrapper } });
  await expectValidated(actor, { [MISTAKE]: 1 });
  expect(readFileSync(join(actor.folder, "signals"), "utf8")).toMatch(/^(Sig\w+:\s0+\n){2}$/);
});

test("the checker inherits neither NODE_OPTIONS nor LD_PRELOAD", async () => {
  const hook = writeScript("hook.js", 'require("fs").writeFileSync(__filename + ".ran", "");');
  const environment = { NODE_OPTIONS: `--require ${hook}`, LD_PRELOAD: "libm.so.6" };
  const actor = new Actor("open mistakes pause close", { environment, alone: true });
  await actor.paused();
  const theirs = (pid: number) => environmentOf(pid).filter((entry) => /^(LD|NODE)_/.test(entry));
  expect(theirs(actor.pid)).toContain("LD_PRELOAD=libm.so.6");
  expect(theirs(actor.checker())).toEqual([]);
  actor.resume();
  expect((await actor.end()).stderr).toContain(MISTAKE);
  expect(existsSync(`${hook}.ran`)).toBe(false);
});

test("the channel has no name, and only the user can read or write the run's files", async () => {
  const actor = new Actor("open mistakes pause close");
  await actor.paused();
  const shared = readProcessFile(actor.pid, "maps").match(/ rw-s .*/g);
  expect(shared).toEqual([expect.stringMatching(/\/memfd:vkpool \(deleted\)$/)]);
  const unnamed = /^(\/dev\/null|\/memfd:vkpool|anon_inode:|pidfd:|pipe:)/;
  expect(descriptorsOf(actor.checker()).filter((target) => !unnamed.test(target))).toEqual([]);
  const temporary = join(actor.folder, "tmp");
  const files = readdirSync(temporary, { recursive: true, encoding: "utf8" });
  expect(files.length).toBeGreaterThan(1);
  expect(files.filter((name) => statSync(join(temporary, name)).mode & 0o077)).toEqual([]);
  actor.resume();
  await expectValidated(actor, { [MISTAKE]: 1 });
});

test.each([
  ["numbers that are not open are not tried", ""],
  ["those above a lowered limit are closed too", "limit-descriptors:200 "],
])("without close_range the checker inherits no descriptor, and %s", async (_, limit) => {
  const actor = new Actor(`descriptors:600 ${limit}no-close-range open mistakes pause close`);
  await actor.paused();
  expect(descriptorsOf(actor.pid)).toContain("/dev/zero");
  expect(descriptorsOf(actor.checker())).not.toContain("/dev/zero");
  actor.resume();
  await expectValidated(actor, { [MISTAKE]: 1 });
});

test("a program built with AddressSanitizer, which finds no fault or leak", async () => {
  const program = buildActor("asan-actor", ["-fsanitize=address"]);
  const actor = new Actor("open mistakes cycles:100 threads:1 join close", { program });
  await expectValidated(actor, { [MISTAKE]: 1 });
});

test("a program that is itself Node", async () => {
  const script = join(__dirname, "programs/in-node.js");
  const actor = new Actor(script, { program: process.execPath });
  await expectValidated(actor, { [MISTAKE]: 1 });
});
