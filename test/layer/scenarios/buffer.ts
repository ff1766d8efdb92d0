// Beginning, ending and resetting.
import { after, type Suite } from "../../harness/suite";

const SETUP = `
  pool p flags=reset
  allocate p a
  allocate p s level=secondary
  record a,s`;

const FIXED_POOL = `
  pool fixed
  allocate fixed b`;

/** Core features count whether they come by pEnabledFeatures or by VkPhysicalDeviceFeatures2. */
const queries = (how: string, option: string) => ({
  [`inherited queries, enabled by ${how}`]: `
    device d features=inheritedQueries,occlusionQueryPrecise ${option}
    ${SETUP}
    record s occlusion=1 queryFlags=precise
    record s occlusion=1 queryFlags=2 => VkCommandBufferInheritanceInfo-queryFlags-00057
    record s queryFlags=precise => vkBeginCommandBuffer-commandBuffer-00052
    device imprecise features=inheritedQueries ${option}
    ${SETUP}
    record s occlusion=1
    record s occlusion=1 queryFlags=precise => vkBeginCommandBuffer-commandBuffer-00052`,
});

const statistics = (how: string, option: string) => ({
  [`pipeline statistics, enabled by ${how}`]: `
    device d features=pipelineStatisticsQuery ${option}
    ${SETUP}
    record s statistics=0x7ff
    record s statistics=0x40000000 => VkCommandBufferInheritanceInfo-pipelineStatistics-02789`,
});

export const BUFFER: Suite = {
  anyDriver: {
    ...after(SETUP, {
      "beginning a pending buffer": `
        record a
        submit q a
        begin a => vkBeginCommandBuffer-commandBuffer-00049
        idle q
        begin a`,
      "beginning a pending buffer of a pool without the reset flag": `${FIXED_POOL}
        record b
        submit q b
        begin b => vkBeginCommandBuffer-commandBuffer-00049 vkBeginCommandBuffer-commandBuffer-00050`,
      "beginning twice without the reset flag": `${FIXED_POOL}
        begin b
        begin b => vkBeginCommandBuffer-commandBuffer-00049`,
      "beginning twice with the reset flag": `
        begin a
        begin a => WARNING-vkpool-begin-while-recording
        end a`,
      "recording again without the reset flag": `${FIXED_POOL}
        record a,b
        reset-pool fixed
        record b
        begin b => vkBeginCommandBuffer-commandBuffer-00050`,
      "beginning a spent one-time buffer without the reset flag": `${FIXED_POOL}
        record b flags=one-time
        submit q b
        idle q
        begin b => vkBeginCommandBuffer-commandBuffer-00050`,
      "a secondary with no inheritance": `
        record a inheritance=null
        begin s inheritance=null => vkBeginCommandBuffer-commandBuffer-00051`,
      "one-time and simultaneous together": `
        record a flags=one-time
        record a flags=simultaneous
        record s flags=one-time|simultaneous
        begin a flags=one-time|simultaneous => vkBeginCommandBuffer-commandBuffer-02840`,
      "no begin info": `
        begin a info=null => vkBeginCommandBuffer-pBeginInfo-parameter`,
      "a begin info's sType and flags": `
        begin a sType=0 => VkCommandBufferBeginInfo-sType-sType
        begin a flags=0x100 => VkCommandBufferBeginInfo-flags-parameter`,
      "a begin info's chain": `
        record a chain=device-group
        begin a chain=fence-info => VkCommandBufferBeginInfo-pNext-pNext
        begin a chain=device-group,device-group => VkCommandBufferBeginInfo-sType-unique`,
      "an inheritance info's sType and chain": `
        record s inheritanceChain=rendering
        begin s inheritanceType=0 => VkCommandBufferInheritanceInfo-sType-sType
        begin s inheritanceChain=device-group => VkCommandBufferInheritanceInfo-pNext-pNext
        begin s inheritanceChain=rendering,rendering => VkCommandBufferInheritanceInfo-sType-unique`,
      "inheriting queries without the features": `
        record a occlusion=1 queryFlags=precise statistics=1
        begin s occlusion=1 => VkCommandBufferInheritanceInfo-occlusionQueryEnable-00056
        begin s queryFlags=2 => VkCommandBufferInheritanceInfo-queryFlags-02788
        begin s queryFlags=precise => VkCommandBufferInheritanceInfo-queryFlags-02788 vkBeginCommandBuffer-commandBuffer-00052
        begin s statistics=1 => VkCommandBufferInheritanceInfo-pipelineStatistics-00058`,
      "resetting a pending buffer": `
        reset a
        record a
        submit q a
        reset a => vkResetCommandBuffer-commandBuffer-00045
        idle q
        reset a`,
      "resetting without the reset flag": `${FIXED_POOL}
        reset a
        reset a
        reset b => vkResetCommandBuffer-commandBuffer-00046
        record b
        submit q b
        reset b => vkResetCommandBuffer-commandBuffer-00045 vkResetCommandBuffer-commandBuffer-00046`,
      "undefined buffer reset flags": `
        reset a flags=release
        reset a
        reset a flags=2 => vkResetCommandBuffer-flags-parameter`,
      "ending a buffer that is not recording": `
        end a => vkEndCommandBuffer-commandBuffer-00059
        reset a
        end a => vkEndCommandBuffer-commandBuffer-00059
        begin a
        reset-pool p
        end a => vkEndCommandBuffer-commandBuffer-00059
        record a
        submit q a
        end a => vkEndCommandBuffer-commandBuffer-00059`,
      "a command after the recording has stopped, in each way": `
        begin a
        barrier a
        end a
        barrier a => vkCmdPipelineBarrier-commandBuffer-recording
        begin a
        barrier a
        reset a
        barrier a => vkCmdPipelineBarrier-commandBuffer-recording
        begin a
        barrier a
        reset-pool p
        barrier a => vkCmdPipelineBarrier-commandBuffer-recording
        begin a
        reset-pool p
        barrier a => vkCmdPipelineBarrier-commandBuffer-recording`,
    }),
    ...statistics("pEnabledFeatures", ""),
    ...statistics("VkPhysicalDeviceFeatures2", "features2"),
  },
  testDriver: {
    ...queries("pEnabledFeatures", ""),
    ...queries("VkPhysicalDeviceFeatures2", "features2"),
    "continuing a render pass without graphics": `${SETUP}
      render-pass pass
      record s flags=continue pass=pass
      pool r family=compute
      allocate r t level=secondary
      begin t flags=continue pass=pass => VkCommandBufferBeginInfo-flags-09123`,
    "a failed end makes the buffer invalid": `${SETUP}
      submit q a
      idle q
      begin a
      end a returns=OUT_OF_MEMORY
      submit q a => vkQueueSubmit-pCommandBuffers-00070 ~ vkEndCommandBuffer
      record a
      submit q a`,
    "a failed begin does not start the recording": `${SETUP}
      reset a
      begin a returns=OUT_OF_MEMORY
      barrier a => vkCmdPipelineBarrier-commandBuffer-recording
      record a`,
  },
};
