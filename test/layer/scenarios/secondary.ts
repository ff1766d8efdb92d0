// vkCmdExecuteCommands, and what secondaries do to their primaries.
import { after, type Suite } from "../../harness/suite";
import { SECONDARY_SETUP } from "../../setups/secondary";

export const SECONDARY: Suite = {
  anyDriver: after(SECONDARY_SETUP, {
    "executing nothing": `
      begin a
      execute a s count=0 => vkCmdExecuteCommands-commandBufferCount-arraylength
      execute a s array=null => vkCmdExecuteCommands-pCommandBuffers-parameter`,
    "a secondary is pending with its primary, and not before": `
      record a executes=s
      reset s
      record s
      record a executes=s
      submit q a
      reset t
      reset s => vkResetCommandBuffer-commandBuffer-00045
      begin s => vkBeginCommandBuffer-commandBuffer-00049
      free p s => vkFreeCommandBuffers-pCommandBuffers-00047
      idle q
      reset s`,
    "a pending secondary holds its own pool": `
      pool r
      allocate r w level=secondary
      reset-pool r
      record w
      record a executes=w
      submit q a
      reset-pool r => vkResetCommandPool-commandPool-00040
      destroy r => vkDestroyCommandPool-commandPool-00041
      idle q
      reset-pool r
      submit q a => vkQueueSubmit-pCommandBuffers-00070 vkQueueSubmit-pCommandBuffers-00072 ~ vkResetCommandPool`,
  }),
  testDriver: after(
    `device d features=nestedCommandBuffer
       queue q
       ${SECONDARY_SETUP}`,
    {
      "pending and invalid states pass through nesting": `
        record t executes=s
        record a executes=t
        submit q a
        reset s => vkResetCommandBuffer-commandBuffer-00045
        idle q
        record s
        submit q a => vkQueueSubmit-pCommandBuffers-00070 vkQueueSubmit-pCommandBuffers-00072`,
    },
  ),
};
