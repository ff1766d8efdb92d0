// Every built-in handler is right on its own. The scenarios show the same under always_ask.
import { BUILT_IN_RULES } from "../../rules";
import { PROGRAMS } from "../../scripts/precompute/programs";
import { PoolFlag, UsageFlag, checkRule, type Rule, type SimulatedDevice } from "../../src";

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

test("the rules find the same in each plain life of a buffer, right or wrong", () => {
  const findings = (rules: readonly Rule[]) =>
    PROGRAMS.map((program) =>
      checkRule(rules, program).map(({ id, message }) => `${id}: ${message}`),
    );
  const expected = findings(withPreconditions);
  expect(expected.flat().length).toBeGreaterThan(100);
  expect(findings(withoutPreconditions)).toEqual(expected);
});
