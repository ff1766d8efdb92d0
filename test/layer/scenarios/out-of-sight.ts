// Calls whose effects the shim does not follow, and after which it must not clear others by habit.
import { after, type Suite } from "../../harness/suite";

const STILL_RECORDING = "=> WARNING-vkpool-begin-while-recording";

const SETUP = `
  pool p flags=reset
  allocate p a,b
  allocate p s level=secondary
  record s
  record a executes=s
  record s
  begin a`;

export const OUT_OF_SIGHT: Suite = {
  testDriver: {
    "a pool is destroyed through another device": `
      device one
      pool p flags=reset
      reset-pool p
      trim p
      allocate p a
      device two
      destroy p device=two allow => vkDestroyCommandPool-commandPool-parent
      reset-pool p => vkResetCommandPool-commandPool-parameter
      trim p => vkTrimCommandPool-commandPool-parameter
      allocate p b => VkCommandBufferAllocateInfo-commandPool-parameter`,
    ...after(SETUP, {
      "an unrecorded secondary of a twin pool is executed": `
        pool r flags=reset
        pool x flags=reset twin=r
        allocate r other level=secondary
        execute a other
        begin other
        begin a ${STILL_RECORDING}`,
      "a recording primary's one-time secondary is submitted by another": `
        record s flags=one-time|simultaneous
        record b executes=s
        execute a s
        barrier a
        submit q b
        barrier a
        begin a ${STILL_RECORDING}`,
      "and then finishes": `
        record s flags=one-time|simultaneous
        record b executes=s
        execute a s
        submit q b
        barrier a
        idle q
        barrier a => vkCmdPipelineBarrier-commandBuffer-recording`,
    }),
  },
};
