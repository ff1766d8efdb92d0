import { type Suite } from "../../harness/suite";
import { BUFFER_SETUP } from "../../setups/buffer";

/** Core features count whether they come by pEnabledFeatures or by VkPhysicalDeviceFeatures2. */
const queries = (how: string, option: string) => ({
  [`inherited queries, enabled by ${how}`]: `
    device d features=inheritedQueries,occlusionQueryPrecise ${option}
    ${BUFFER_SETUP}
    record s occlusion=1 queryFlags=precise
    record s occlusion=1 queryFlags=2 => VkCommandBufferInheritanceInfo-queryFlags-00057
    record s queryFlags=precise => vkBeginCommandBuffer-commandBuffer-00052
    device imprecise features=inheritedQueries ${option}
    ${BUFFER_SETUP}
    record s occlusion=1
    record s occlusion=1 queryFlags=precise => vkBeginCommandBuffer-commandBuffer-00052`,
});

export const SCRIPTS: Suite = {
  testDriver: {
    ...queries("pEnabledFeatures", ""),
    ...queries("VkPhysicalDeviceFeatures2", "features2"),
  },
};
