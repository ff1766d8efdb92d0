import { after, type Suite } from "../../harness/suite";
import { BUFFER_SETUP } from "../../setups/buffer";
import { POOL_SETUP } from "../../setups/pool";

const statistics = (how: string, option: string) => ({
  [`pipeline statistics, enabled by ${how}`]: `
    device d features=pipelineStatisticsQuery ${option}
    ${BUFFER_SETUP}
    record s statistics=0x7ff
    record s statistics=0x40000000 => VkCommandBufferInheritanceInfo-pipelineStatistics-02789`,
});

export const SCRIPTS: Suite = {
  anyDriver: {
    "undefined pool flags": `
      pool p flags=transient|reset
      pool x flags=0x80 => VkCommandPoolCreateInfo-flags-parameter ~ 0x80`,
    ...after(POOL_SETUP, {
      "an undefined level": `
        allocate p s level=secondary
        allocate p x level=2 => VkCommandBufferAllocateInfo-level-parameter`,
      "undefined pool reset flags": `
        reset-pool p flags=release
        reset-pool p flags=0x10 => vkResetCommandPool-flags-parameter`,
      "trim flags": `
        trim p
        trim p khr
        trim p flags=1 => vkTrimCommandPool-flags-zerobitmask
        trim p flags=1 khr => vkTrimCommandPool-flags-zerobitmask`,
    }),
    ...after(BUFFER_SETUP, {
      "undefined buffer reset flags": `
        reset a flags=release
        reset a
        reset a flags=2 => vkResetCommandBuffer-flags-parameter`,
    }),
    ...statistics("pEnabledFeatures", ""),
    ...statistics("VkPhysicalDeviceFeatures2", "features2"),
  },
};
