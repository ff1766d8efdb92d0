// Bad handles and pointers, and what follows an error that the program lets through.
import { repeat } from "../../harness/script";
import { after, type Suite } from "../../harness/suite";
import { BAD_INPUT_SETUP } from "../../setups/bad-input";

export const BAD_HANDLES: Suite = {
  testDriver: after(BAD_INPUT_SETUP, {
    "a handle given out again starts afresh": `
      submit q a
      idle q
      free p a
      allocate p x
      submit q x => vkQueueSubmit-pCommandBuffers-00070
      reset x
      destroy p
      pool r
      allocate r y
      reset y => vkResetCommandBuffer-commandBuffer-00046`,
  }),
};

export const BAD_POINTERS: Suite = {
  testDriver: after(BAD_INPUT_SETUP, {
    "bad input that is let through goes down as it is": `
      pool x info=null allow => vkCreateCommandPool-pCreateInfo-parameter
      pool x out=null allow => vkCreateCommandPool-pCommandPool-parameter
      pool x chain=garbage allow => VkCommandPoolCreateInfo-pNext-pNext
      allocate p y out=null allow => vkAllocateCommandBuffers-pCommandBuffers-parameter
      free p a array=null allow => vkFreeCommandBuffers-pCommandBuffers-00048
      begin a info=null allow => vkBeginCommandBuffer-pBeginInfo-parameter
      submit q b info=null allow => vkQueueSubmit-pSubmits-parameter
      submit q garbage allow => VkSubmitInfo-pCommandBuffers-parameter
      reset-pool garbage allow => vkResetCommandPool-commandPool-parameter
      destroy garbage allow => vkDestroyCommandPool-commandPool-parameter`,
  }),
};

export const LET_THROUGH: Suite = {
  testDriver: after(BAD_INPUT_SETUP, {
    "a pool with bad flags still works": `
      pool r flags=reset|protected|0x80 allow => VkCommandPoolCreateInfo-flags-02860 VkCommandPoolCreateInfo-flags-parameter
      allocate r c
      record c
      reset c`,
    "a pool of an unknown family is not judged by its capabilities": `
      pool r family=40 allow => vkCreateCommandPool-queueFamilyIndex-01937
      allocate r c level=secondary
      begin c
      cmd c vkCmdSetLineWidth
      end c`,
    "a pending buffer that is begun is recording": `
      submit q a fence=f
      begin a allow => vkBeginCommandBuffer-commandBuffer-00049
      barrier a
      end a
      submit q a`,
    "a pending buffer that is reset is initial": `
      record a flags=one-time
      submit q a fence=f
      reset a allow => vkResetCommandBuffer-commandBuffer-00045
      record a
      wait f
      submit q a`,
    "a pool reset while pending has only initial buffers": `
      submit q a,b
      reset-pool p allow => vkResetCommandPool-commandPool-00040
      record a,b
      destroy p`,
    "a pending buffer that is freed no longer holds its pool": `
      submit q a
      free p a allow => vkFreeCommandBuffers-pCommandBuffers-00047
      reset-pool p`,
    "a pool destroyed while pending is gone": `
      submit q a fence=f
      destroy p allow => vkDestroyCommandPool-commandPool-00041
      wait f
      destroy f
      destroy d`,
    "a buffer begun without the reset flag is recording": `
      pool r
      allocate r c
      record c
      begin c allow => vkBeginCommandBuffer-commandBuffer-00050
      barrier c
      end c
      submit q c`,
    "a forgotten begin is reported once": `
      reset a
      barrier a allow => vkCmdPipelineBarrier-commandBuffer-recording
      ${repeat(3, () => "cmd a vkCmdDraw")}
      end a
      submit q a
      idle q
      reset a
      barrier a => vkCmdPipelineBarrier-commandBuffer-recording`,
    "a fence reset while in use can be submitted again": `
      submit q a fence=f
      reset-fence f allow => vkResetFences-pFences-01123
      submit q b fence=f
      wait f
      reset-pool p`,
    "a fence submitted while signalled proves its new submission": `
      fence g signaled
      submit q a fence=g allow => vkQueueSubmit-fence-00063
      wait g
      reset a`,
    "a refused call changes nothing": `
      submit q a
      reset a => vkResetCommandBuffer-commandBuffer-00045
      free p a => vkFreeCommandBuffers-pCommandBuffers-00047
      reset-pool p => vkResetCommandPool-commandPool-00040
      submit q b,s fence=f => VkSubmitInfo-pCommandBuffers-00075
      submit q b fence=f
      wait f
      submit q a`,
  }),
};
