// Every built-in handler is right on its own. The scenarios show the same under always_ask.
import { BUILT_IN_RULES } from "../../rules";
import { PROGRAMS, type Program } from "../../scripts/precompute/programs";
import {
  PoolFlag,
  UsageFlag,
  checkRule,
  type CommandBuffer,
  type Rule,
  type SimulatedDevice,
} from "../../src";

const withPreconditions = BUILT_IN_RULES.filter(({ when }) => when);
const withoutPreconditions = withPreconditions.map((rule) => ({ ...rule, when: undefined }));

function legalFrame(vk: SimulatedDevice): void {
  const pool = vk.createPool(PoolFlag.ResetCommandBuffer);
  const [primary, secondary] = [vk.allocate(pool), vk.allocate(pool, "secondary")];
  const [image, fence] = [vk.createObject("VkImage"), vk.createFence()];
  vk.begin(secondary, UsageFlag.SimultaneousUse);
  vk.record(secondary, "vkCmdBeginDebugUtilsLabelEXT");
  vk.record(secondary, "vkCmdClearColorImage", image);
  vk.record(secondary, "vkCmdEndDebugUtilsLabelEXT");
  vk.end(secondary);
  vk.begin(primary, UsageFlag.OneTimeSubmit);
  for (const command of ["BeginDebugUtilsLabelEXT", "PipelineBarrier", "BeginRendering", "Draw"])
    vk.record(primary, `vkCmd${command}`);
  vk.record(primary, "vkCmdEndRendering");
  vk.execute(primary, secondary);
  vk.end(primary);
  vk.submit([primary], { fence });
  vk.wait(fence);
  vk.resetFence(fence);
  vk.reset(primary);
  vk.resetPool(pool);
  vk.free(primary);
  vk.destroyObject(image);
  vk.destroyFence(fence);
  vk.destroyPool(pool);
  vk.destroyDevice();
}

test.each(withoutPreconditions)("$name says nothing of a legal frame", (rule) => {
  expect(checkRule(rule, legalFrame)).toEqual([]);
});

const findings = (rules: readonly Rule[], programs: readonly Program[]) =>
  programs.map((program) =>
    checkRule(rules, program).map(({ id, message }) => `${id}: ${message}`),
  );

test("the rules find the same in each plain life of a buffer, right or wrong", () => {
  const expected = findings(withPreconditions, PROGRAMS);
  expect(expected.flat().length).toBeGreaterThan(100);
  expect(findings(withoutPreconditions, PROGRAMS)).toEqual(expected);
});

type Made = Record<"older" | "secondary", CommandBuffer>;

describe.each([
  ["with", withPreconditions],
  ["without", withoutPreconditions],
])("%s preconditions, where a key shows less than the call", (_, rules) => {
  function idsAfterSubmit(usage: number, mistake: (vk: SimulatedDevice, made: Made) => void) {
    return checkRule(rules, (vk) => {
      const pool = vk.createPool(PoolFlag.ResetCommandBuffer);
      const [older, submitted] = [vk.allocate(pool), vk.allocate(pool)];
      const secondary = vk.allocate(pool, "secondary");
      for (const primary of [older, submitted]) {
        vk.begin(secondary, usage);
        vk.end(secondary);
        vk.begin(primary);
        vk.execute(primary, secondary);
        vk.end(primary);
      }
      vk.submit([submitted]);
      mistake(vk, { older, secondary });
    }).map(({ id }) => id);
  }

  test("a primary is not blamed for the new work of a secondary that has left it", () => {
    expect(idsAfterSubmit(0, (vk, { older }) => vk.submit([older]))).toEqual([
      "VUID-vkQueueSubmit-pCommandBuffers-00070",
    ]);
  });

  test("a pending one-time secondary is compared with the pass that executes it", () => {
    const ids = idsAfterSubmit(UsageFlag.OneTimeSubmit, (vk, { older, secondary }) => {
      vk.begin(older);
      vk.record(older, "vkCmdBeginRendering");
      vk.execute(older, secondary);
    });
    expect(ids).toEqual([
      "VUID-vkCmdExecuteCommands-pCommandBuffers-00091",
      "VUID-vkCmdExecuteCommands-pCommandBuffers-00096",
    ]);
  });
});
