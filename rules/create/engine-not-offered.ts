import { defineRule } from "../../src";
import { engineAt, enginesOf, sameEngine, showEngine } from "../shared/structures";
import { mayListEngines } from "../shared/preconditions";

export default defineRule({
  name: "engine-not-offered",
  ids: ["VUID-VkCommandPoolCreateInfo-pNext-09909"],
  summary: "a processing engine that the pool's queue family does not report",
  explanation:
    "Both `type` and `isForeign` must match an engine that the driver reports for the family.",
  help: "copy the engine from what vkGetPhysicalDeviceQueueFamilyDataGraphPropertiesARM reports for this family",
  when: { vkCreateCommandPool: mayListEngines },
  vkCreateCommandPool(call, report) {
    const family = call.createInfo && call.device.families[call.createInfo.queueFamilyIndex];
    const offered = family?.engines;
    if (!offered) return;
    enginesOf(call).forEach((engine, index) => {
      if (offered.some((known) => sameEngine(known, engine))) return;
      report({
        at: engineAt(index),
        message: `pProcessingEngines[${index}] is ${showEngine(engine)}, which queue family ${family.index} does not offer`,
        notes: [`it offers ${[...new Set(offered.map(showEngine))].join(", ") || "no engines"}`],
      });
    });
  },
});
