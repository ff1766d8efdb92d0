// Mistakes seen in real programs. Each finding must name what the programmer needs to mend it.
import { repeat } from "../../harness/script";
import { after, type Suite } from "../../harness/suite";

const SETUP = `
  pool p flags=reset
  allocate p a,b
  fence f
  record a,b
  submit q a fence=f
  wait f
  reset-fence f
  reset a
  record a`;

// The 34th round of 60 is the first to pass 2000 buffers.
const growing = (endRound: string) =>
  repeat(
    40,
    (round) => `
    allocate p x unnamed=59 ${round === 33 ? "=> WARNING-vkpool-pool-keeps-growing" : ""}
    record x
    submit q x
    idle q
    ${endRound}`,
  );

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
    ...after(SETUP, {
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
  testDriver: after(SETUP, {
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
    "resets the pool and allocates anew each frame": growing("reset-pool p"),
    "allocates each frame, and never resets or frees": growing(""),
    "no mistake: allocates and frees each frame": repeat(
      2100,
      () => `
      allocate p x
      record x
      submit q x
      idle q
      free p x`,
    ),
    "no mistake: allocates many buffers at the start": `
      ${repeat(50, () => "allocate p - unnamed=60")}
      ${repeat(40, () => "reset-pool p")}`,
  }),
};
