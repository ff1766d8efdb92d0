import { defineRule, type Report } from "../../src";
import { ENGINE_LIST_AT } from "../shared/structures";
import { isEmpty, mayListEngines } from "../shared/preconditions";

const IDS = {
  engines: "VUID-VkDataGraphProcessingEngineCreateInfoARM-processingEngineCount-arraylength",
  allocate: "VUID-vkAllocateCommandBuffers-pAllocateInfo::commandBufferCount-arraylength",
  free: "VUID-vkFreeCommandBuffers-commandBufferCount-arraylength",
  execute: "VUID-vkCmdExecuteCommands-commandBufferCount-arraylength",
};

function check(id: string, at: string, count: number | undefined, report: Report): void {
  if (count === 0) report({ id, at, message: `${at} is 0, but must be at least 1` });
}

export default defineRule({
  name: "zero-count",
  ids: Object.values(IDS),
  summary: "an array that must not be empty has a count of 0",
  explanation: "Vulkan allows an empty array only where it says so.",
  help: "skip the call, or leave out the structure, when there is nothing to pass",
  when: {
    vkCreateCommandPool: mayListEngines,
    vkAllocateCommandBuffers: isEmpty,
    vkFreeCommandBuffers: isEmpty,
    vkCmdExecuteCommands: isEmpty,
  },
  vkCreateCommandPool: ({ createInfo }, report) =>
    check(
      IDS.engines,
      `${ENGINE_LIST_AT}.processingEngineCount`,
      createInfo?.engineList?.count,
      report,
    ),
  vkAllocateCommandBuffers: ({ allocateInfo }, report) =>
    check(
      IDS.allocate,
      "pAllocateInfo->commandBufferCount",
      allocateInfo?.commandBufferCount,
      report,
    ),
  vkFreeCommandBuffers: ({ count }, report) => check(IDS.free, "commandBufferCount", count, report),
  vkCmdExecuteCommands: ({ count }, report) =>
    check(IDS.execute, "commandBufferCount", count, report),
});
