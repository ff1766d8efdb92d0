// Mistakes seen in real programs. Each finding must name what the programmer needs to mend it.
import { after, type Suite } from "../../harness/suite";
import { MISTAKES_SETUP } from "../../setups/mistakes";

export const MISTAKES: Suite = {
  anyDriver: {
    "waits on one frame's fence, and resets the other frame's pool": `
      pool p0
      pool p1
      allocate p0 a
      allocate p1 b
      fence f0,f1
      name f1 as=second-frame
      record a,b
      submit q a fence=f0
      submit q b fence=f1
      wait f0
      reset-pool p0
      reset-pool p1 => vkResetCommandPool-commandPool-00040 ~ second-frame`,
    ...after(MISTAKES_SETUP, {
      "waits on a fence that is older than the submission": `
        name f as=early-fence
        submit q b fence=f
        submit q a
        wait f
        reset a => vkResetCommandBuffer-commandBuffer-00045 ~ early-fence`,
      "begins again with no wait": `
        submit q a
        begin a => vkBeginCommandBuffer-commandBuffer-00049 ~ vkQueueSubmit`,
      "destroys the pool while its work is pending": `
        submit q a
        destroy p => vkDestroyCommandPool-commandPool-00041 ~ vkQueueSubmit`,
      "records again from a pool without the reset flag": `
        pool r
        allocate r c
        record c
        begin c => vkBeginCommandBuffer-commandBuffer-00050 ~ vkCreateCommandPool`,
      "submits a one-time buffer again": `
        record a flags=one-time
        submit2 q a
        idle q
        submit q a => vkQueueSubmit-pCommandBuffers-00070 ~ vkQueueSubmit2`,
      "records a secondary again under a recording primary": `
        allocate p s level=secondary
        name s as=overlay-pass
        record s
        begin a
        execute a s
        barrier a
        record s
        barrier a => vkCmdPipelineBarrier-commandBuffer-recording ~ overlay-pass`,
      "destroys with an allocator what was created without": `
        destroy p allocator=host => vkDestroyCommandPool-commandPool-00043 ~ vkCreateCommandPool`,
    }),
  },
  testDriver: after(MISTAKES_SETUP, {
    "submits to a queue of another family": `
      queue uploads family=transfer
      submit uploads a => vkQueueSubmit-pCommandBuffers-00074 ~ vkCreateCommandPool
      submit2 uploads a => vkQueueSubmit2-commandBuffer-03878`,
    "destroys the device with a pool alive": `
      destroy d => vkDestroyDevice-device-05137 ~ vkCreateCommandPool`,
    "frees on a clean-up thread while another records": `
      begin a
      worker: free p b hold
      barrier a => UNASSIGNED-Threading-MultipleThreads-Write ~ vkFreeCommandBuffers
      release`,
  }),
};
