// The built-in rules are users' rules: copied out of the package, they compile and find the same.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BUILT_IN_RULES } from "../../rules";
import { ROOT } from "../../scripts/paths";
import { scratchFolder } from "../cli/scratch";
import { mismatches } from "../harness/mismatches";
import { MODES, runFailure, runScripts } from "../harness/puppet";

let project: string;

beforeAll(() => {
  project = scratchFolder();
  mkdirSync(join(project, "node_modules"));
  symlinkSync(ROOT, join(project, "node_modules/vkpool"));
  const rules = join(project, "rules");
  cpSync(join(ROOT, "rules"), rules, { recursive: true });
  for (const name of readdirSync(rules, { recursive: true, encoding: "utf8" })) {
    if (!name.endsWith(".ts")) continue;
    const source = readFileSync(join(rules, name), "utf8");
    writeFileSync(join(rules, name), source.replace(/from "(\.\.\/)+src"/, 'from "vkpool"'));
  }
  // Under other names, so that the originals can be muted.
  writeFileSync(
    join(project, "copies.ts"),
    `import { BUILT_IN_RULES } from "./rules";
    export default BUILT_IN_RULES.map((rule) => ({ ...rule, name: "copy-" + rule.name }));`,
  );
});

test("they type-check against the built package's types", () => {
  const options = "--noEmit --strict --module node16 --target es2023 --lib es2023".split(" ");
  const { stdout, status } = spawnSync(
    join(ROOT, "node_modules/.bin/tsc"),
    [...options, "copies.ts"],
    { cwd: project, encoding: "utf8" },
  );
  expect([stdout, status]).toEqual(["", 0]);
});

const SCRIPTS = [
  `pool p flags=2
  allocate p a
  record a
  submit q a
  reset a => vkResetCommandBuffer-commandBuffer-00045 ~ reset while still pending
  idle q
  reset a`,
  `pool p
  allocate p a
  cmd a vkCmdDispatch => vkCmdDispatch-commandBuffer-recording
  begin a
  cmd a vkCmdDispatch
  cmd a vkCmdDraw => vkCmdDraw-renderpass
  end a
  begin a => vkBeginCommandBuffer-commandBuffer-00050`,
  `pool p flags=64 => VkCommandPoolCreateInfo-flags-parameter`,
  `queue other index=1
  semaphore s
  submit q - wait=s => vkQueueSubmit-pWaitSemaphores-03238
  submit q - signal=s
  submit q - wait=s
  submit other - wait=s => vkQueueSubmit-pWaitSemaphores-00068
  idle q`,
];

test.each(Object.keys(MODES))("they stand in for the originals, in the mode %s", (mode) => {
  const run = runScripts(SCRIPTS, {
    environment: {
      ...MODES[mode],
      VK_VKPOOL_VALIDATION_RULES: join(project, "copies.ts"),
      VK_VKPOOL_VALIDATION_MESSAGE_ID_FILTER: BUILT_IN_RULES.map(({ name }) => name).join(),
    },
  });
  expect(runFailure(run)).toBeUndefined();
  expect(run.outcomes.flatMap(mismatches)).toEqual([]);
  expect(run.outcomes.flat().flatMap(({ messages }) => messages)).toHaveLength(7);
});

test("one of them loads as a rule file as it stands", () => {
  const run = runScripts(SCRIPTS.slice(0, 1), {
    environment: {
      VK_VKPOOL_VALIDATION_RULES: join(project, "rules/buffer/reset-while-pending.ts"),
    },
  });
  expect(runFailure(run)).toBeUndefined();
  const [original, copy, ...more] = run.outcomes.flat().flatMap(({ messages }) => messages);
  expect(original?.id).toBe("VUID-vkResetCommandBuffer-commandBuffer-00045");
  expect([copy, more]).toEqual([original, []]);
});
