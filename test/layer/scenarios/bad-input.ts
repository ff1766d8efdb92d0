// Bad handles and pointers, and what follows an error that the program lets through.
import { repeat } from "../../harness/script";
import { after, type Suite } from "../../harness/suite";

const SETUP = `
  pool p flags=reset
  allocate p a,b
  allocate p s level=secondary
  fence f
  record a,b,s`;

export const BAD_HANDLES: Suite = {
  anyDriver: after(SETUP, {
    "a buffer freed twice": `
      free p a
      free p a => vkFreeCommandBuffers-pCommandBuffers-00048`,
    "a pool after its destruction": `
      reset-pool p
      trim p
      destroy p
      destroy p => vkDestroyCommandPool-commandPool-parameter
      reset-pool p => vkResetCommandPool-commandPool-parameter
      trim p => vkTrimCommandPool-commandPool-parameter
      allocate p x => VkCommandBufferAllocateInfo-commandPool-parameter
      free p null => vkFreeCommandBuffers-commandPool-parameter`,
    "a buffer after its pool's destruction": `
      submit q a
      idle q
      destroy p
      submit q a => VkSubmitInfo-pCommandBuffers-parameter`,
  }),
  testDriver: {
    ...after(SETUP, {
      "a freed buffer as the first parameter": `
        reset a
        begin a
        barrier a
        free p a
        barrier a => vkCmdPipelineBarrier-commandBuffer-parameter
        execute a s => vkCmdExecuteCommands-commandBuffer-parameter
        end a => vkEndCommandBuffer-commandBuffer-parameter
        begin a => vkBeginCommandBuffer-commandBuffer-parameter
        reset a => vkResetCommandBuffer-commandBuffer-parameter`,
      "a recording buffer after its pool's destruction": `
        begin a
        barrier a
        destroy p
        barrier a => vkCmdPipelineBarrier-commandBuffer-parameter`,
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
      "a fence's handle given out again proves nothing old": `
        submit q a fence=f
        wait f
        destroy f
        fence g signaled
        submit q a
        wait g
        reset a => vkResetCommandBuffer-commandBuffer-00045`,
      "handles that never were": `
        free p garbage => vkFreeCommandBuffers-pCommandBuffers-00048
        begin a
        execute a garbage => vkCmdExecuteCommands-pCommandBuffers-parameter
        execute a null => vkCmdExecuteCommands-pCommandBuffers-parameter`,
    }),
    "a buffer of another device, in another instance": `
      instance first
      device one
      ${SETUP}
      instance second
      device two
      queue q
      pool r
      submit q a => VkSubmitInfo-pCommandBuffers-parameter
      free r a => vkFreeCommandBuffers-pCommandBuffers-parent
      reset-pool p device=two => vkResetCommandPool-commandPool-parent`,
    "one device's idleness proves nothing of another": `
      device one
      queue q
      ${SETUP}
      submit q a
      device two
      idle two
      destroy two
      reset a => vkResetCommandBuffer-commandBuffer-00045`,
  },
};

export const BAD_POINTERS: Suite = {
  anyDriver: after(SETUP, {
    "a primary's inheritance info is never read": `
      record a inheritance=garbage
      record a inheritanceType=0 inheritanceChain=garbage`,
  }),
  testDriver: after(SETUP, {
    "unreadable structures": `
      pool x info=garbage => vkCreateCommandPool-pCreateInfo-parameter
      allocate p x info=garbage => vkAllocateCommandBuffers-pAllocateInfo-parameter
      begin a info=garbage => vkBeginCommandBuffer-pBeginInfo-parameter
      begin s inheritance=garbage => vkBeginCommandBuffer-commandBuffer-00051`,
    "unreadable chains": `
      pool x chain=garbage => VkCommandPoolCreateInfo-pNext-pNext
      allocate p x chain=garbage => VkCommandBufferAllocateInfo-pNext-pNext
      begin a chain=garbage => VkCommandBufferBeginInfo-pNext-pNext
      begin a chain=device-group,garbage => VkCommandBufferBeginInfo-pNext-pNext
      begin s inheritanceChain=garbage => VkCommandBufferInheritanceInfo-pNext-pNext`,
    "cyclic chains": `
      pool x chain=fence-info,cycle => VkCommandPoolCreateInfo-pNext-pNext
      begin a chain=device-group,cycle => VkCommandBufferBeginInfo-pNext-pNext
      begin s inheritanceChain=conditional,rendering,cycle => VkCommandBufferInheritanceInfo-pNext-pNext`,
    "unreadable arrays and absurd counts": `
      free p a array=garbage => vkFreeCommandBuffers-pCommandBuffers-00048
      free p a count=0xffffffff => vkFreeCommandBuffers-pCommandBuffers-00048
      allocate p x count=0xffffffff => vkAllocateCommandBuffers-pCommandBuffers-parameter
      begin a
      execute a s array=garbage => vkCmdExecuteCommands-pCommandBuffers-parameter
      execute a s count=0xffffffff => vkCmdExecuteCommands-pCommandBuffers-parameter`,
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
  testDriver: after(SETUP, {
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
