import { after, type Suite } from "../../harness/suite";
import { BUFFER_SETUP } from "../../setups/buffer";

export const SCRIPTS: Suite = {
  anyDriver: after(BUFFER_SETUP, {
    "inheriting queries without the features": `
      record a occlusion=1 queryFlags=precise statistics=1
      begin s occlusion=1 => VkCommandBufferInheritanceInfo-occlusionQueryEnable-00056
      begin s queryFlags=2 => VkCommandBufferInheritanceInfo-queryFlags-02788
      begin s queryFlags=precise => VkCommandBufferInheritanceInfo-queryFlags-02788 vkBeginCommandBuffer-commandBuffer-00052
      begin s statistics=1 => VkCommandBufferInheritanceInfo-pipelineStatistics-00058`,
  }),
};
