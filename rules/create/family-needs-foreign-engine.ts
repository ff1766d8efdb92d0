import { QueueFlag, defineRule } from "../../src";
import { ENGINE_INFO, engineAt, enginesOf, isQcom, showEngine } from "../shared/structures";

export default defineRule({
  name: "family-needs-foreign-engine",
  ids: ["VUID-VkCommandPoolCreateInfo-queueFamilyIndex-11830"],
  summary: "a pool on a family with a foreign QCOM engine does not name foreign engines only",
  explanation: "Such a family's work runs outside the GPU, and the pool must say so.",
  help: "chain a VkDataGraphProcessingEngineCreateInfoARM whose engines all have isForeign set to VK_TRUE",
  when: {
    vkCreateCommandPool: ({ device, createInfo }) =>
      device.families[createInfo?.queueFamilyIndex ?? 0]?.engines?.some(
        ({ isForeign }) => isForeign,
      ) ?? false,
  },
  vkCreateCommandPool(call, report) {
    const { createInfo } = call;
    const family = createInfo && call.device.families[createInfo.queueFamilyIndex];
    const foreign = family?.engines?.find((engine) => engine.isForeign && isQcom(engine));
    if (!family || !foreign || !(family.flags & QueueFlag.DataGraph)) return;
    const because = `queue family ${family.index} has the foreign engine ${showEngine(foreign)}`;
    // The list may lie in the part of the chain that was not read.
    if (!createInfo.engineList && createInfo.chainBreak?.reason !== "too long") {
      report({
        at: "pCreateInfo->pNext",
        message: `pCreateInfo->pNext has no ${ENGINE_INFO}, but ${because}`,
      });
    }
    enginesOf(call).forEach((engine, index) => {
      if (engine.isForeign) return;
      report({
        at: `${engineAt(index)}.isForeign`,
        message: `pProcessingEngines[${index}].isForeign is VK_FALSE, but ${because}`,
      });
    });
  },
});
