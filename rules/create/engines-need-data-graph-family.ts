import { QueueFlag, defineRule } from "../../src";
import { describeFamily, useFamilyWith } from "../shared/families";
import { ENGINE_INFO } from "../shared/structures";
import { mayListEngines } from "../shared/preconditions";

export default defineRule({
  name: "engines-need-data-graph-family",
  ids: ["VUID-VkCommandPoolCreateInfo-pNext-09908"],
  summary: "processing engines for a queue family that does not run data graphs",
  explanation: "Only a family with VK_QUEUE_DATA_GRAPH_BIT_ARM has engines.",
  help: "use a data-graph family, or leave the engine list out",
  when: { vkCreateCommandPool: mayListEngines },
  vkCreateCommandPool({ device, createInfo }, report) {
    const family = createInfo?.engineList && device.families[createInfo.queueFamilyIndex];
    if (!family || family.flags & QueueFlag.DataGraph) return;
    report({
      at: "pCreateInfo->queueFamilyIndex",
      message: `pCreateInfo->pNext includes ${ENGINE_INFO}, but queue family ${family.index} lacks VK_QUEUE_DATA_GRAPH_BIT_ARM`,
      notes: [describeFamily(family)],
      help: `${useFamilyWith(device, QueueFlag.DataGraph)}, or leave the engine list out`,
    });
  },
});
